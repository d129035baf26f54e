"""The report of one run."""

from collections.abc import Callable, Iterator

from reports.document import Data, Document, Marker
from reports.sections import auctions, committee, front, record, settlement

Rows = Callable[[str], Iterator[list[str]]]  # a table's headings, then its rows


def records(rows: Rows, table: str) -> Iterator[Data]:
    lines = rows(table)
    headings = next(lines)
    return (dict(zip(headings, line, strict=True)) for line in lines)


def footer(event: Data, scenario: object) -> str:
    marks = {"Provisional": event["provisional"], "Scenario, not the actual results": scenario}
    return " · ".join(filter(None, (event["entity"], *(mark for mark in marks if marks[mark]), event["note"])))


def run_document(results: Data, manifest: Data, rows: Rows) -> Document:
    totals = results["settlement"]
    trades = list(records(rows, "settlements")) if totals and totals["rows"] <= settlement.LISTED_TRADES else []
    blocks = [
        *front.page_one(results),
        Marker("contents"),
        *front.why_prices_differ(results),
        *committee.committee(results),
        *auctions.auctions(results),
        *settlement.settlement(results, trades),
        *settlement.choices(results),
        *record.reconciliation(results),
        *record.findings(results),
        *record.rules(results),
        *record.record(results, manifest),
    ]
    event, scenario = results["event"], results["scenario"]
    kicker = "Credit event scenario" if scenario else "Credit event report"
    return Document(kicker, event["entity"], front.subtitle(results), footer(event, scenario), blocks)
