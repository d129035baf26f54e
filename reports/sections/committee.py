"""The committee's work: buckets, decisions, deliverables and dates."""

from collections.abc import Iterator

from reports import text
from reports.charts.buckets import ladder
from reports.document import Block, Data, Figure, Heading, table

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


def committee(results: Data) -> Iterator[Block]:
    blocks = [*_buckets(results), *_obligations(results), *_timetable(results)]
    if blocks:
        yield Heading(
            "Buckets and decisions"
            if results["buckets"]
            else "Deliverables and dates"
            if results["obligations"]
            else "Dates"
        )
        yield from blocks


def _move(bucket: Data, party: str) -> str | None:
    if bucket["auction"] or bucket["decision"] == "deemed":
        return None
    awaits = bucket[f"{party}_move_awaits"]
    return str(bucket[f"{party}_moves_to"] or ("Awaits a vote" if awaits else "Nowhere"))


def _buckets(results: Data) -> Iterator[Block]:
    if not (buckets := results["buckets"]):
        return
    yield table(
        "Maturity buckets, auctions and the movement option",
        [
            "Bucket:label",
            "Limitation Date:date",
            "Trades from:date",
            "Trades to:label",
            "Auction:label",
            "Buyer may move to:label",
            "Seller may move to:label",
        ],
        [
            (
                b["id"],
                b["limit"],
                b["from"],
                text.short_day(b["to"]) if b["to"] else b["from"] and "onwards",
                b["auction"] or ("Undecided" if b["decision"] == "undecided" else "None"),
                _move(b, "buyer"),
                _move(b, "seller"),
            )
            for b in text.with_gaps(results)
        ],
        "The Limitation Date limits what may be delivered. The range is of buyer-triggered trades; a seller-triggered "
        "trade is in the last bucket of its seniority.",
    )
    sized = any(bucket["notional"] for bucket in buckets)
    yield Figure(
        "The ladder: when each obligation matures, each bucket's limit, and the trade maturities that it takes.",
        ladder(results),
        "Dotted lines are the Limitation Dates."
        + (
            f" A bar's thickness shows the {results['event']['currency']} notional triggered in the trades "
            "given, stated at the right."
            if sized
            else ""
        ),
    )
    own_dealers = any(b["market_wide"] and not b["dealers_market_wide"] and b["dealers"] is not None for b in buckets)
    no_dealers = any(b["combined_dealers"] is None and b["combined_triggered"] for b in buckets)
    combined = any(bucket["combined_with"] for bucket in buckets)
    yield table(
        f"Triggered trades against the {results['event']['criterion']} criterion (trades/dealers), and votes",
        [
            "Bucket:label",
            "Counted:label",
            "Trades:number",
            "Dealers:number",
            "Trades, combined:number",
            "Dealers, combined:number",
            "For:number",
            "Against:number",
            "Decision:label",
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
        "Trades are counted before any movement, and Old R trades are not counted."
        + " With no number of dealers, the dealer test cannot be judged, so the criterion is not met." * no_dealers
        + " Where no market-wide number of dealers was given, they are counted in the trades given." * own_dealers
        + " Buckets with the same deliverables count together and share one vote and one auction." * combined,
    )


def _obligations(results: Data) -> Iterator[Block]:
    if not (obligations := results["obligations"]):
        return

    def shortest(obligation: Data, seniority: str) -> str | None:
        names = [name for name in obligation["deliverable_in"] if name.startswith(seniority)]
        if not any(name.startswith(seniority) for o in obligations for name in o["deliverable_in"]):
            return None
        return (
            "No" if not names else "Yes" if names[0] == seniority else f"From {names[0].removeprefix(seniority + '-')}"
        )

    outstanding = any(o["outstanding"] for o in obligations)
    yield table(
        "The Final List, and where each obligation is deliverable",
        [
            "Obligation:text",
            "Description:text",
            "Maturity:date",
            "Restructured:label",
            "Transfer test:label",
            "Currency:label",
            "Outstanding:number",
            "Market price:number",
            "Senior trades:label",
            "Subordinated trades:label",
        ],
        [
            (
                o["id"],
                o["description"],
                o["maturity"],
                "Yes" * o["restructured"],
                None if o["transferable"] else "Fails",
                o["currency"] * outstanding,
                o["outstanding"],
                o["price"],
                shortest(o, "senior"),
                shortest(o, "subordinated"),
            )
            for o in obligations
        ],
        "An obligation deliverable in one bucket is deliverable in every longer one." * bool(results["buckets"])
        + " One with no maturity is perpetual." * any(o["maturity"] is None for o in obligations),
        "deliverables.csv",
    )


def _timetable(results: Data) -> Iterator[Block]:
    event, timeline = results["event"], results["timeline"]
    dated = sorted((when, n, key) for n, key in enumerate(_DATES) if (when := timeline[key]))
    if "request" not in event["dates_given"] and not results["settlement"]:  # it matters only for the accrual
        dated = [step for step in dated if step[2] != "request"]
    if dated:
        rows = [
            (
                _DATES[key],
                when,
                "Given" if key in event["dates_given"] else "Assumed" if key == "request" else "Computed",
            )
            for when, _, key in dated
        ]
        yield table(
            "Timetable",
            ["Step:text", "Date:date", "Source:label"],
            rows,
            f"Business days: {', '.join(event['business_centres'])}.",
        )
    if limits := {tenor: when for tenor, when in results["limitation_dates"].items() if when}:
        yield table("Limitation Dates", [f"{tenor}:date" for tenor in limits], [list(limits.values())])
