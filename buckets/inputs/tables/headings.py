"""Finds the row of headings, and which column each one names."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from buckets.domain.currencies import is_code_in
from buckets.domain.findings import InputError, Place, Problem
from buckets.domain.settings import Reading
from buckets.domain.words import listed, nearest, quoted
from buckets.inputs.limits import SEARCHED_ROWS
from buckets.inputs.log import Log
from buckets.inputs.tables.schema import TABLES
from buckets.inputs.tables.schema.field import Field
from buckets.inputs.values.numbers import KINDS, currencies_meant
from buckets.inputs.values.vocabulary import squeeze

_FILLER = {"in", "of", "par", "units"}


class Heading(NamedTuple):
    position: int
    text: str
    unit: Decimal | None = None  # what the heading says its numbers are in
    currencies: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+|[%€£¥$]", text[:200].casefold()))


def _currencies(word: str, text: str) -> tuple[str, ...]:
    return currencies_meant(word) if not word.isalpha() or is_code_in(word, text) else ()


def _names(field: Field, text: str) -> bool:
    if field.kind in KINDS:
        units = KINDS[field.kind].units
        bare = "".join(w for w in _words(text) if not (w in units or w in _FILLER or _currencies(w, text)))
    else:
        bare = squeeze(re.sub(r"\(.*\)", "", text[:200]))
    return bool({bare, "".join(_words(text))} & {squeeze(name) for name in (field.name, *field.aliases)})


def _candidates(table: str, row: Sequence[str], mapped: Mapping[str, str]) -> dict[Field, list[int]]:
    cells = {n: text for n, text in enumerate(row) if text.strip()}
    claimed = {squeeze(heading) for heading in mapped.values()}
    found = {}
    for field in TABLES[table]:
        if field.name in mapped:
            found[field] = [n for n, text in cells.items() if squeeze(text) == squeeze(mapped[field.name])]
            continue
        free = {n: text for n, text in cells.items() if squeeze(text) not in claimed}
        exact = [n for n, text in free.items() if "".join(_words(text)) == squeeze(field.name)]
        found[field] = exact or [n for n, text in free.items() if _names(field, text)]
    return found


def best_row(table: str, rows: Sequence[Sequence[str]], reading: Reading) -> tuple[int, int]:
    """How many required columns the likeliest row of headings names, and its index: titles may stand above it."""
    best = (0, next((n for n, row in enumerate(rows) if any(map(str.strip, row))), 0))
    for n, row in enumerate(rows[:SEARCHED_ROWS]):
        found = _candidates(table, row, reading.columns.get(table, {}))
        named = [bool(positions) for field, positions in found.items() if field.required]
        if sum(named) > best[0]:
            best = (sum(named), n)
        if all(named):
            break
    return best


def match_headings(table: str, row: Sequence[str], place: Place, reading: Reading, log: Log) -> dict[str, Heading]:
    mapped = reading.columns.get(table, {})
    ignored = {squeeze(name) for name in reading.ignore}
    row = ["" if squeeze(text) in ignored else text.strip() for text in row]
    found = _candidates(table, row, mapped)
    spare = [text for n, text in enumerate(row) if text and not any(n in positions for positions in found.values())]
    problems = []
    for field, positions in found.items():
        how = f'under [columns.{table}] in the settings, write {field.name} = "its heading"'
        if len(positions) > 1 and field.added_later:
            message = f"{listed(quoted(row[n]) for n in positions)} could each be {field.name}. The first is read."
            log.doubt("two-columns", message, f"Remove or rename one, or {how}.", place)
        elif not positions and field.added_later and field.name not in mapped:
            if close := _misspelt(field, spare):
                message = f"The heading {quoted(close)} is nearly {field.name}, but the column is not read."
                remedy = f"Rename it to {field.name}; if it is something else, list it in input.ignore."
                log.doubt("unknown-column", message, remedy, place)
        elif len(positions) > 1:
            both = listed(quoted(row[n]) for n in positions)
            problems.append(Problem(place, f"{both} could each be {field.name}", f"Remove or rename one, or {how}."))
        elif not positions and (field.required or field.name in mapped):
            wanted = mapped.get(field.name, field.name)
            hint = "".join(f"Is it {quoted(text)}? " for text in nearest(wanted, spare))
            problems.append(
                Problem(place, f"there is no column {quoted(wanted)}", f"{hint}Give it that heading, or {how}.")
            )
        elif not positions and (close := _misspelt(field, spare)):
            remedy = f"Rename it to {field.name}; if it is something else, list it in input.ignore."
            problems.append(Problem(place, f"the heading {quoted(close)} is nearly {field.name}", remedy))
    if problems:
        raise InputError(problems)
    if spare:
        log.note("columns-ignored", f"Columns not used: {listed(map(quoted, spare[:20]))}.", Place(place.file))
    return {field.name: _heading(field, at[0], row[at[0]]) for field, at in found.items() if at}


def _misspelt(field: Field, spare: Sequence[str]) -> str | None:
    """Ignoring a misspelt optional column would silently give every row its default."""
    name = squeeze(field.name)
    return next((t for t in spare if nearest(squeeze(t), [name], cutoff=0.8) or squeeze(t.split("(")[0]) == name), None)


def _heading(field: Field, position: int, text: str) -> Heading:
    if field.kind not in KINDS:
        return Heading(position, text)
    words = _words(text)
    units = {**KINDS[field.kind].units, "units": Decimal(1), "couponbp": Decimal(1)}
    unit = next((units[word] for word in words if word in units), None)
    return Heading(position, text, unit, next(filter(None, (_currencies(word, text) for word in words)), ()))
