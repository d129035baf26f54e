"""Finds a table's grid in a file or a sheet, whatever its format."""

from pathlib import PurePath

from buckets.domain.findings import Place, refusal
from buckets.domain.settings import Reading
from buckets.domain.words import listed, quoted
from buckets.inputs.formats.delimited import HeadingSearch, read_delimited
from buckets.inputs.formats.grid import Grid, cell_text, check_size, from_rows
from buckets.inputs.formats.parquet import read_parquet
from buckets.inputs.formats.suffixes import WORKBOOKS
from buckets.inputs.formats.workbook import read_workbook
from buckets.inputs.limits import SEARCHED_ROWS
from buckets.inputs.log import Log
from buckets.inputs.tables.headings import best_row
from buckets.inputs.tables.schema import TABLES
from buckets.inputs.values import vocabulary


def _head(rows: list[list[object]]) -> list[list[str]]:
    return [[cell_text(cell) for cell in row] for row in rows[:SEARCHED_ROWS]]


def settings_rows(label: str, sheet: list[list[object]], log: Log) -> list[list[object]]:
    return sheet


def sheet_grid(label: str, rows: list[list[object]], table: str, reading: Reading, log: Log | None = None) -> Grid:
    check_size(label, table, len(rows) - SEARCHED_ROWS, max(map(len, rows)))
    return from_rows(label, rows, best_row(table, _head(rows), reading)[1], point_is_usual=True)


def file_grid(file: str, data: bytes, table: str, reading: Reading, log: Log) -> Grid | None:
    suffix = PurePath(file).suffix.lower()
    if suffix == ".parquet":
        return read_parquet(file, data, table)
    if suffix not in WORKBOOKS:
        required = sum(field.required for field in TABLES[table])
        search = HeadingSearch(lambda rows: best_row(table, rows, reading), required)
        return read_delimited(file, data, table, search, reading.encoding, log)
    sheets = {name: rows for name, rows in read_workbook(file, data).items() if any(map(any, rows))}
    scores = {name: best_row(table, _head(rows), reading)[0] for name, rows in sheets.items()}
    named = [name for name in sheets if vocabulary.squeeze(name) == vocabulary.squeeze(table)]
    chosen = named or [name for name, score in scores.items() if score == max(scores.values())]
    if len(chosen) > 1:
        remedy = f'Name the right one "{table}", or gather the rows in one sheet.'
        raise refusal(file, f"the sheets {listed(map(quoted, chosen))} could each be the table", remedy)
    if others := [name for name in sheets if name not in chosen]:
        log.note(
            "sheet-ignored",
            f"Only the sheet {quoted(chosen[0])} is read, not {listed(map(quoted, others))}.",
            Place(file),
        )
    return sheet_grid(file, sheets[chosen[0]], table, reading) if chosen else None
