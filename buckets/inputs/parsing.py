"""Reads each of an event's files by itself. The checks between them come after, in `checks`."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

from buckets.domain.book import Book
from buckets.domain.findings import Finding, refusal
from buckets.domain.obligation import Obligation
from buckets.domain.settings import Reading, Settings
from buckets.inputs.config.event_file import read_settings
from buckets.inputs.config.keys import Keys, from_sheet, from_toml
from buckets.inputs.config.overrides import Overrides, overridden
from buckets.inputs.formats.suffixes import WORKBOOKS
from buckets.inputs.formats.workbook import Sheets, read_workbook
from buckets.inputs.log import Log
from buckets.inputs.source import EventFiles, sort_parts
from buckets.inputs.tables.book import read_book
from buckets.inputs.tables.grids import file_grid, sheet_grid
from buckets.inputs.tables.names import Spellings
from buckets.inputs.tables.obligations import read_obligations
from buckets.inputs.tables.report_rows import leave_out_report_rows
from buckets.inputs.tables.schema import TABLES
from buckets.inputs.tables.submissions import Row, SubmissionTable
from buckets.inputs.tables.table import Coded, Table
from buckets.inputs.unread import sheet_like
from buckets.inputs.values import vocabulary
from cea_core import InitialMarket, LimitOrder, SettlementRequest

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
    names = Spellings(
        settings.dealers,
        settings.reading.names,
        [*((s.table, s.dealers) for s in submitted.values()), *((tables["trades"], side) for side in sides)],
    )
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
    parts = sort_parts(
        {label: label[len(file) + 1 : -1] for label in sheets}, log, "sheet", lambda label: sheet_like(label, sheets)
    )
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
                [sheet_grid(in_workbook[name], sheets[in_workbook[name]], name, reading)] if name in in_workbook else []
            )
            if (file := source.parts.get(name)) and (grid := file_grid(file, source.files[file], name, reading, log)):
                grids.append(grid)
            opened = [Table(name, grid, reading, log) for grid in grids]
            for table in opened:
                leave_out_report_rows(table)
            filled = [table for table in opened if len(table)]
            if len(filled) > 1:
                raise refusal(
                    filled[1].file, f"this and {filled[0].file} are both the {name} table", "Keep one of them."
                )
            if filled:
                tables[name] = filled[0]
    return tables
