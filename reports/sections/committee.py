"""The committee's work: buckets, decisions, deliverables and dates."""

from collections.abc import Iterator
from typing import NamedTuple

from buckets.results.schema.committee import BucketData, ObligationData, RangeGapData
from buckets.results.schema.run import Results
from reports import columns, text
from reports.charts.buckets import ladder
from reports.document import Block, Figure, Heading, table

_DATES = {
    "credit_event": "Credit event",
    "request": "Request to the committee",
    "final_list": "Final List",
    "seller_cutoff": "Seller cut-off",
    "buyer_cutoff": "Buyer cut-off",
    "movement_cutoff": "Movement cut-off",
    "old_r_cutoff": "Old R cut-off",
    "auction": "Auction",
    "adjustment_payment": "Adjustment amounts paid",
    "settlement": "Settlement",
}


class DatedStep(NamedTuple):
    date: str
    label: str
    source: str


def committee(results: Results, with_ladder: bool) -> Iterator[Block]:
    """Until there are prices, the ladder is on page one."""
    blocks = [*_buckets(results, with_ladder), *_obligations(results), *_timetable(results)]
    if blocks:
        yield Heading(
            "Buckets and decisions"
            if results["buckets"]
            else "Deliverables and dates"
            if results["obligations"]
            else "Dates"
        )
        yield from blocks


def ladder_figure(results: Results) -> Figure:
    note = "Dotted lines are the Limitation Dates, in years from the restructuring."
    if any(bucket["notional"] for bucket in results["buckets"]):
        currency = results["event"]["currency"]
        note += f" A bar's thickness shows the {currency} notional triggered in the trades given, stated at the right."
    lead = "The ladder: when each obligation matures, each bucket's limit, and the trade maturities that it takes."
    return Figure(lead, ladder(results), note)


def _has_old_r(results: Results) -> bool:
    return results["event"]["clause"] == "CR" or any(rule["name"] == "old-r" for rule in results["rules"])


def _move(to: str | None, awaits: str | None) -> str:
    return to or ("Awaits a vote" if awaits else "Nowhere")


def _range_row(bucket: BucketData | None, span: BucketData | RangeGapData) -> tuple[str | None, ...]:
    last = text.short_day(span["to"]) if span["to"] else span["from"] and "onwards"
    buyer = _move(span["buyer_moves_to"], span["buyer_move_awaits"])
    seller = _move(span["seller_moves_to"], span["seller_move_awaits"])
    if not bucket:
        return "No bucket", None, span["from"], last, "None", buyer, seller
    auction = bucket["auction"] or ("Undecided" if bucket["decision"] == "undecided" else "None")
    if bucket["auction"] or bucket["decision"] == "deemed":
        return bucket["id"], bucket["limit"], span["from"], last, auction, None, None
    return bucket["id"], bucket["limit"], span["from"], last, auction, buyer, seller


def _buckets(results: Results, with_ladder: bool) -> Iterator[Block]:
    if not (buckets := results["buckets"]):
        return
    yield table(
        "Maturity buckets, auctions and the movement option",
        [
            columns.label("Bucket"),
            columns.date("Limitation Date"),
            columns.date("Trades from"),
            columns.label("Trades to"),
            columns.label("Auction"),
            columns.label("Buyer may move to"),
            columns.label("Seller may move to"),
        ],
        [_range_row(bucket, span) for bucket, span in text.with_gaps(results)],
        "The Limitation Date limits what may be delivered. The range is of buyer-triggered trades; a seller-triggered "
        "trade is in the last bucket of its seniority.",
    )
    if with_ladder:
        yield ladder_figure(results)
    own_dealers = any(b["market_wide"] and not b["dealers_market_wide"] and b["dealers"] is not None for b in buckets)
    no_dealers = any(b["combined_dealers"] is None and b["combined_triggered"] for b in buckets)
    combined = any(bucket["combined_with"] for bucket in buckets)
    yield table(
        f"Triggered trades against the {results['event']['criterion']} criterion (trades/dealers), and votes",
        [
            columns.label("Bucket"),
            columns.label("Counted"),
            columns.number("Trades"),
            columns.number("Dealers"),
            columns.number("Trades, combined"),
            columns.number("Dealers, combined"),
            columns.number("For"),
            columns.number("Against"),
            columns.label("Decision"),
        ],
        [
            (
                b["id"],
                "Market-wide" if b["market_wide"] else "Trades given" if results["settlement"] else None,
                b["triggered"],
                b["dealers"],
                *((b["combined_triggered"], b["combined_dealers"]) if b["combined_with"] else (None, None)),
                *((b["vote"]["for"], b["vote"]["against"]) if b["vote"] else (None, None)),
                text.DECISIONS[b["decision"]],
            )
            for b in buckets
        ],
        text.sentences(
            "Trades are counted before any movement.",
            "Old R trades are not counted." if _has_old_r(results) else None,
            "With no number of dealers, the dealer test cannot be judged, so the criterion is not met."
            if no_dealers
            else None,
            "Where no market-wide number of dealers was given, they are counted in the trades given."
            if own_dealers
            else None,
            "Buckets with the same deliverables count together and share one vote and one auction."
            if combined
            else None,
        ),
    )


def _obligations(results: Results) -> Iterator[Block]:
    if not (obligations := results["obligations"]):
        return

    seniorities = {name.partition("-")[0] for o in obligations for name in o["deliverable_in"]}

    def shortest(obligation: ObligationData, seniority: str) -> str | None:
        names = [name for name in obligation["deliverable_in"] if name.startswith(seniority)]
        if seniority not in seniorities:
            return None
        if not names:
            return "No"
        return "Yes" if names[0] == seniority else f"From {text.tenor_name(names[0].removeprefix(seniority + '-'))}"

    outstanding = any(o["outstanding"] for o in obligations)
    yield table(
        "The Final List, and where each obligation is deliverable",
        [
            columns.text("Obligation"),
            columns.text("Description"),
            columns.date("Maturity"),
            columns.label("Restructured"),
            columns.label("Transfer test"),
            columns.label("Currency"),
            columns.number("Outstanding"),
            columns.number("Market price"),
            columns.label("Senior trades"),
            columns.label("Subordinated trades"),
        ],
        [
            (
                o["id"],
                o["description"],
                o["maturity"],
                "Yes" if o["restructured"] else "",
                None if o["transferable"] else "Fails",
                o["currency"] if outstanding else "",
                o["outstanding"],
                o["price"],
                shortest(o, "senior"),
                shortest(o, "subordinated"),
            )
            for o in obligations
        ],
        text.sentences(
            "An obligation deliverable in one bucket is deliverable in every longer one."
            if results["buckets"]
            else None,
            "One with no maturity is perpetual." if any(o["maturity"] is None for o in obligations) else None,
        ),
        "deliverables.csv",
    )


def dated_steps(results: Results) -> list[DatedStep]:
    """In order, without those that bear on nothing in this event."""
    given, dates = results["event"]["dates_given"], text.dated(results["timeline"])
    if "request" not in given and not results["settlement"]:  # it matters only for the accrual
        dates.pop("request", None)
    if not _has_old_r(results):
        dates.pop("old_r_cutoff", None)
    steps = [
        DatedStep(dates[key], label, "Given" if key in given else "Assumed" if key == "request" else "Computed")
        for key, label in _DATES.items()
        if key in dates
    ]
    return sorted(steps, key=lambda step: step.date)


def _timetable(results: Results) -> Iterator[Block]:
    if steps := dated_steps(results):
        yield table(
            "Timetable",
            [columns.text("Step"), columns.date("Date"), columns.label("Source")],
            [(step.label, step.date, step.source) for step in steps],
            f"Business days: {', '.join(results['event']['business_centres'])}.",
        )
    if limits := {tenor: when for tenor, when in results["limitation_dates"].items() if when}:
        yield table(
            "Limitation Dates", [columns.date(text.tenor_name(tenor)) for tenor in limits], [list(limits.values())]
        )
