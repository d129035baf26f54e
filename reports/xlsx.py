"""A run as a workbook, with real numbers and dates."""

import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import Any

import xlsxwriter

from buckets.results.schema.run import ManifestData, Results
from reports import text
from reports.run_report import Rows, run_footer
from reports.sections.front import provisional, subtitle

MOST_ROWS = 1_000_000
_DIGITS = 15  # all that Excel keeps; a longer amount is written as text, so that it stays exact
_FORMATS = {"text": "@", "price": "0.000###", "count": "#,##0", "date": "d mmm yyyy", "amount": "#,##0.00#"}


class _Book:
    def __init__(self, target: io.BytesIO, banner: str) -> None:
        self.workbook, self.banner = xlsxwriter.Workbook(target, {"constant_memory": True}), banner
        self.workbook.set_properties({"created": datetime(2009, 1, 1)})  # fixed, so the same input gives the same bytes
        self.styles = {
            kind: self.workbook.add_format({"num_format": pattern, "indent": int(kind == "text")})
            for kind, pattern in _FORMATS.items()
        }
        heading = {"bold": True, "font_color": "white", "bg_color": "#1f3a5f", "indent": 1}
        self.styles |= {side: self.workbook.add_format(heading | {"align": side}) for side in ("left", "right")}
        self.styles["title"] = self.workbook.add_format({"bold": True, "font_size": 16, "font_color": "#1f3a5f"})
        self.styles["prose"] = self.workbook.add_format({"text_wrap": True, "valign": "top"})

    def table(self, name: str, kinds: Mapping[str, str], rows: Iterable[Sequence[str]]) -> str | None:
        """Returns a remark if rows had to be left out."""
        rest = iter(rows)
        if not (sample := list(islice(rest, 200))):
            return None
        sheet = self.workbook.add_worksheet(text.spaced(name))
        for n, (heading, kind) in enumerate(kinds.items()):
            widest = max(len(heading) + 5, *(len(row[n]) * (1.4 if kind == "amount" else 1.1) + 3 for row in sample))
            sheet.set_column(n, n, min(widest, 70))
            sheet.write_string(0, n, heading, self.styles["left" if kind == "text" else "right"])
        number = 0
        for number, row in enumerate(islice(chain(sample, rest), MOST_ROWS), 1):
            for n, (cell, kind) in enumerate(zip(row, kinds.values(), strict=True)):
                if cell:
                    style = self.styles["count" if kind == "amount" and "." not in cell else kind]
                    _write(sheet, number, n, cell, kind, style)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, number, len(kinds) - 1)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_footer("&L " + text.clipped(self.banner, 120).replace("&", "&&"))
        return (
            f"{text.spaced(name)} holds the first {MOST_ROWS:,} rows; the rest are in {name}.csv."
            if next(rest, None)
            else None
        )


def _write(sheet: Any, row: int, column: int, cell: str, kind: str, style: object) -> None:
    if kind == "date":
        sheet.write_datetime(row, column, date.fromisoformat(cell), style)
    elif kind == "text" or (len(cell) > _DIGITS and len(Decimal(cell).normalize().as_tuple().digits) > _DIGITS):
        sheet.write_string(row, column, cell, style)  # never write(), which would take =1+1 for a formula
    else:
        sheet.write_number(row, column, float(cell), style)


def to_xlsx(results: Results, manifest: ManifestData, rows: Rows) -> bytes:
    target, event, scenario = io.BytesIO(), results["event"], results["scenario"]
    book = _Book(target, run_footer(results))
    summary = book.workbook.add_worksheet("Summary")
    remarks = [book.table(name, kinds, islice(rows(name), 1, None)) for name, kinds in manifest["tables"].items()]
    book.table("timetable", {"step": "text", "date": "date"}, text.dated(results["timeline"]).items())
    columns = {"level": "text", "code": "text", "message": "text", "file": "text", "row": "count"}
    book.table("findings", columns, ([str(finding.get(key, "")) for key in columns] for finding in results["findings"]))
    lines = [
        subtitle(results),
        f"Provisional. {provisional(results['findings'])}" if event["provisional"] else None,
        f"Scenario, not the actual results. {' '.join(scenario['changes'])}" if scenario else None,
        event["note"] and f"Note: {event['note']}",
        f"Stage: {event['stage']}.",
        *results["analysis"]["headlines"],
        "Prices are percent of par. Amounts are in currency units, and positive when the seller pays the buyer "
        "or a party receives.",
        *remarks,
    ]
    summary.hide_gridlines(2)
    summary.fit_to_pages(1, 0)
    summary.set_column(0, 0, 120)
    summary.write_string(0, 0, event["entity"], book.styles["title"])
    for n, line in enumerate(filter(None, lines), 1):
        summary.set_row(n, 15 * (len(line) // 125 + 1) + 6)
        summary.write_string(n, 0, line, book.styles["prose"])
    book.workbook.close()
    return target.getvalue()
