"""Reads each of an event's files by itself. The checks between them come after, in `checks`."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

from buckets.domain.event import Book, Obligation
from buckets.domain.findings import Finding, Place, refusal
from buckets.domain.settings import Reading, Settings
from buckets.domain.words import listed, quoted
from buckets.inputs.config.event_file import read_settings
from buckets.inputs.config.keys import Keys, from_sheet, from_toml
from buckets.inputs.formats.delimited import read_delimited
from buckets.inputs.formats.grid import Grid, cell_text, check_size, from_rows
from buckets.inputs.formats.parquet import read_parquet
from buckets.inputs.formats.workbook import Sheets, read_workbook
from buckets.inputs.log import Log
from buckets.inputs.source import WORKBOOKS, EventFiles, sort_parts
from buckets.inputs.tables.book import read_book
from buckets.inputs.tables.headings import SEARCHED_ROWS, best_row
from buckets.inputs.tables.names import Spellings
from buckets.inputs.tables.rows import Row, SubmissionTable, read_obligations
from buckets.inputs.tables.schema import TABLES
from buckets.inputs.tables.table import Coded, Table
from buckets.inputs.values import vocabulary
from cea_core import InitialMarket, LimitOrder, SettlementRequest

Overrides = Mapping[str, tuple[object, Place]]
_SUBMISSIONS = ("initial_markets", "settlement_requests", "limit_orders")


@dataclass(frozen=True, eq=False)
class ParsedFiles:
    keys: Keys  # without any override
    names: Spellings
    obligations: tuple[Obligation, ...]
    book: Book | None
    markets: tuple[Row[InitialMarket], ...]
    requests: tuple[Row[SettlementRequest], ...]
    orders: tuple[Row[LimitOrder], ...]
    findings: tuple[Finding, ...]


def overridden(keys: Keys, overrides: Overrides) -> Keys:
    for key, (value, place) in overrides.items():
        keys = keys.with_value(key, value, place)
    return keys


def parse_files(source: EventFiles, overrides: Overrides, log: Log) -> ParsedFiles:
    """Problems go to the log; what is returned is then only good for finding more of them."""
    log.problems += source.problems
    log.findings += source.findings
    keys, sheets = Keys(source.parts["event"], {}, {}), Sheets()
    with log.reading("file"):
        keys, sheets = _read_keys(source, log)
    # Their problems are reported with the other checks. Here the settings only say how to read the tables.
    settings = read_settings(overridden(keys, overrides), Log())
    tables = _open_tables(source, sheets, settings.reading, log)
    submitted = {name: SubmissionTable(tables[name]) for name in _SUBMISSIONS if name in tables}
    sides = [tables["trades"].values(side, vocabulary.tidy) for side in ("buyer", "seller") if "trades" in tables]
    names = Spellings(settings.dealers, [*(table.dealers for table in submitted.values()), *sides])
    bidders = {names(name) for table in submitted.values() for name in table.dealers.values if name}
    log.findings += names.near_duplicates({*settings.dealers, *bidders})
    markets, requests, orders = (submitted.get(name) for name in _SUBMISSIONS)
    parsed = ParsedFiles(
        keys,
        names,
        read_obligations(tables["obligations"], settings.currency) if "obligations" in tables else (),
        _read_book(tables, sides, names, settings, log),
        markets.markets(names) if markets else (),
        requests.requests(names, settings.currency) if requests else (),
        orders.orders(names, settings.currency) if orders else (),
        tuple(log.findings),
    )
    log.unsound |= {name for name, table in tables.items() if table.bad.any()}
    return parsed


def _read_book(
    tables: Mapping[str, Table], sides: list[Coded[str]], names: Spellings, settings: Settings, log: Log
) -> Book | None:
    if "trades" in tables:
        return read_book(tables["trades"], tables.get("notices"), sides, names, settings)
    if "notices" in tables and "trades" not in log.unsound:
        log.problem(tables["notices"].place(0), "there are notices but no trades", "Add the trades table.")
    return None


def _read_keys(source: EventFiles, log: Log) -> tuple[Keys, Sheets]:
    """The settings, and the tables that are sheets of the same workbook, under their file labels."""
    file = source.parts["event"]
    if PurePath(file).suffix.lower() not in WORKBOOKS:
        return from_toml(file, source.files[file], log), {}
    sheets = {f"{file}[{name}]": rows for name, rows in read_workbook(file, source.files[file]).items() if rows}
    parts = sort_parts({label: label[len(file) + 1 : -1] for label in sheets}, log, "sheet")
    if "event" not in parts:
        remedy = "Start from the template: cea-buckets init NAME.xlsx. A single table goes in an event folder."
        raise refusal(file, 'there is no sheet named "event" with the settings', remedy)
    return from_sheet(parts["event"], sheets[parts["event"]], log), {label: sheets[label] for label in parts.values()}


def _open_tables(source: EventFiles, sheets: Sheets, reading: Reading, log: Log) -> dict[str, Table]:
    """Those that have rows. A table of headings alone has not been delivered yet."""
    in_workbook = sort_parts({label: label[label.rindex("[") + 1 : -1] for label in sheets}, Log(), "sheet")
    tables = {}
    for name in TABLES:
        with log.reading(name):
            grids = (
                [_sheet_grid(in_workbook[name], sheets[in_workbook[name]], name, reading)]
                if name in in_workbook
                else []
            )
            if (file := source.parts.get(name)) and (grid := _file_grid(file, source.files[file], name, reading, log)):
                grids.append(grid)
            filled = [table for grid in grids if len(table := Table(name, grid, reading, log))]
            if len(filled) > 1:
                raise refusal(
                    filled[1].file, f"this and {filled[0].file} are both the {name} table", "Keep one of them."
                )
            if filled:
                tables[name] = filled[0]
    return tables


def _head(rows: list[list[object]]) -> list[list[str]]:
    return [[cell_text(cell) for cell in row] for row in rows[:SEARCHED_ROWS]]


def _sheet_grid(label: str, rows: list[list[object]], table: str, reading: Reading) -> Grid:
    check_size(label, table, len(rows) - SEARCHED_ROWS, max(map(len, rows)))
    return from_rows(label, rows, best_row(table, _head(rows), reading)[1], point_is_usual=True)


def _file_grid(file: str, data: bytes, table: str, reading: Reading, log: Log) -> Grid | None:
    suffix = PurePath(file).suffix.lower()
    if suffix == ".parquet":
        return read_parquet(file, data, table)
    if suffix not in WORKBOOKS:
        return read_delimited(file, data, table, reading, log)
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
    return _sheet_grid(file, sheets[chosen[0]], table, reading) if chosen else None
