"""Writes the tables of rules and of corrections into the manual."""

import re
from pathlib import Path

from buckets.domain.rules import RULES
from buckets.store.corrections import CORRECTIONS

DOCS = Path(__file__).parents[1] / "docs"


def _with_table(page: str, marker: str, headings: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (headings, *rows)]
    table = "\n".join([f"<!-- {marker} -->", lines[0], "|---" * len(headings) + "|", *lines[1:], f"<!-- /{marker} -->"])
    return re.sub(f"(?s)<!-- {marker} -->.*<!-- /{marker} -->", lambda _: table, (DOCS / page).read_text("utf-8"))


def updated_pages() -> dict[Path, str]:
    rules = [[f"`{n}`", r.text, r.source + ("" if r.confirmed else "; **unconfirmed**")] for n, r in RULES.items()]
    corrections = [[f"`{c.rule}`", c.version, c.before] for c in CORRECTIONS]
    return {
        DOCS / "rules.md": _with_table("rules.md", "rules", ["Name", "Rule", "Source"], rules),
        DOCS / "upgrading.md": _with_table(
            "upgrading.md", "corrections", ["Rule", "Corrected in", "Before"], corrections
        ),
    }


if __name__ == "__main__":
    for page, text in updated_pages().items():
        page.write_text(text, "utf-8")
