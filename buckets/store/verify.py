"""Confirms a run folder: every file's fingerprint, and every figure worked out again."""

import csv
import hashlib
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, cast

from buckets.domain.findings import refusal
from buckets.domain.words import quoted
from buckets.explain import find_trade
from buckets.inputs.values.vocabulary import name_key
from buckets.results.calculation import Calculation
from buckets.results.schema.run import Results
from buckets.results.sheet import Sheet
from buckets.store.corrections import Rerun
from buckets.store.csv_files import csv_chunks, read_rows
from buckets.store.manifest import fingerprint
from buckets.store.restatement import Restatement
from buckets.store.run_folder import RESULTS, RunFolder
from buckets.store.stored_inputs import INPUTS
from buckets.version import __version__

_MOST_PER_FILE = 12
# Words, not figures: another version may put them differently.
_WORDING = frozenset(
    {"reason", "message", "note", "stage", "headlines", "observations", "changes", "findings", "rules", "steps"}
)


def altered_files(folder: RunFolder, names: Iterable[str] | None = None) -> Iterator[str]:
    recorded = folder.manifest["files"]
    for name in recorded if names is None else names:
        if not (folder.path / name).is_file():
            yield f"{name} is missing"
        elif fingerprint(folder.path / name) != recorded.get(name):
            yield f"{name} has been altered since the run"
    for path in sorted((folder.path / INPUTS).glob("[!.~]*")) if names is None else ():
        if f"{INPUTS}/{path.name}" not in recorded:
            yield f"{INPUTS}/{path.name} has been added since the run"


def require_intact(folder: RunFolder, names: Iterable[str]) -> None:
    """Nothing is reported, explained or compared from files that are no longer the run's."""
    if altered := next(altered_files(folder, names), None):
        raise refusal(folder.path, altered, "See what differs with `cea-buckets verify`, or run the event again.")


def without_font_findings(results: Results) -> Results:
    """They depend on the fonts installed, not on the event."""
    if not isinstance(found := results.get("findings"), list):
        return results
    return results | {"findings": [f for f in found if not (isinstance(f, dict) and f.get("code") == "missing-glyph")]}


def _passed_over(folder: RunFolder) -> frozenset[str]:
    return frozenset() if folder.manifest.get("version") == __version__ else _WORDING


def differing_results(folder: RunFolder, recomputed: Results) -> Iterator[str]:
    """Only what was stored is compared, as a later version may add keys. One removed shows in the fingerprint."""
    stored = without_font_findings(cast(Results, folder.stored_results))
    found = sorted(
        _differences(stored, recomputed, "", _passed_over(folder)), key=lambda line: line.split(":")[0].count("[")
    )
    return (f"{RESULTS}: {line}" for line in found[:_MOST_PER_FILE])


def _differences(stored: Any, computed: Any, path: str, skipped: frozenset[str]) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key in (key for key in stored if key not in skipped):
            yield from _differences(stored[key], computed.get(key), f"{path}.{key}".lstrip("."), skipped)
    elif isinstance(stored, list) and isinstance(computed, list):
        if len(stored) != len(computed):
            yield f"{path}: {len(stored)} stored, {len(computed)} recomputed"
            return
        for n, (one, other) in enumerate(zip(stored, computed, strict=True)):
            label = other.get("id") or other.get("dealer") or other.get("party") or n if isinstance(other, dict) else n
            yield from _differences(one, other, f"{path}[{label}]", skipped)
    elif stored != computed:
        yield f"{path}: stored {quoted(stored)}, recomputed {quoted(computed)}"


def differing_tables(folder: RunFolder, sheets: Mapping[str, Callable[[], Sheet]]) -> Iterator[str]:
    for name, build in (item for item in sheets.items() if item[0] in folder.manifest["tables"]):
        stored = folder.path / f"{name}.csv"
        if not stored.is_file():
            yield f"{stored.name} is missing"
            continue
        sheet, digest = build(), hashlib.sha256()
        for chunk in csv_chunks(sheet):
            digest.update(chunk)
        if digest.hexdigest() != fingerprint(stored):
            with tempfile.TemporaryDirectory() as scratch:
                fresh = Path(scratch, stored.name)
                with fresh.open("wb") as file:
                    file.writelines(csv_chunks(sheet))
                try:
                    yield from list(islice(_differing_cells(stored, fresh, _passed_over(folder)), _MOST_PER_FILE))
                except csv.Error:
                    yield f"{stored.name} is no longer a CSV file"


def _differing_cells(stored: Path, fresh: Path, skipped: frozenset[str]) -> Iterator[str]:
    old_rows, new_rows = read_rows(stored), read_rows(fresh)
    old_headings, new_headings = next(old_rows, []), next(new_rows)
    for number, (old, new) in enumerate(zip_longest(old_rows, new_rows), 2):
        if old is None or new is None:
            yield (
                f"{stored.name}, row {number}: {quoted(','.join(old or new or ()))} is "
                f"{'missing' if old is None else 'extra'}"
            )
        elif old != new:
            computed = dict(zip(new_headings, new, strict=True))
            for heading, was in zip_longest(old_headings, old, fillvalue=""):
                if heading not in skipped and was != (now := computed.get(heading)):
                    yield (
                        f"{stored.name}, row {number} ({new[0]}), {heading}: stored {quoted(was)}, recomputed "
                        f"{quoted(now)}"
                    )


def restatement(folder: RunFolder, calculation: Calculation) -> Restatement:
    if folder.manifest.get("version") != __version__:
        require_intact(folder, ["settlements.csv"])
    return Restatement(folder, Rerun(folder.results, calculation.results, calculation.state), calculation.sheets)


def caveats(folder: RunFolder, calculation: Calculation, name: str) -> Iterator[str]:
    """What to say before explaining `name`, where this version does not give the stored figures."""
    restated, book = restatement(folder, calculation), calculation.state.event.book
    differences = sorted(_differences(folder.stored_results, calculation.results, "", _WORDING), key=len)
    if not restated:
        if differences:
            yield f"This version does not reproduce the stored run ({differences[0]}). It explains its own figures."
        return
    if book and (trade := find_trade(book, name)) is not None:
        if not (own := list(restated.of_trade(trade))):
            yield "A rule has been corrected since this run, but this trade is not affected. See `cea-buckets verify`."
            return
        yield from own
    else:
        yield from restated.lines()
        named = [line for line in differences if f"[{name_key(name)}]" in name_key(line.partition(": ")[0])]
        yield from (f"  {line}" for line in named[:_MOST_PER_FILE])
    yield "What follows explains the corrected figures."
