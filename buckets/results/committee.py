"""The committee's part of results.json."""

from collections.abc import Iterator

from buckets.analysis.choices import choices
from buckets.committee.decisions import Decision, Decisions, grounds
from buckets.committee.deliverables import TENOR_MONTHS, limitation_dates
from buckets.committee.movement import Target, targets
from buckets.engine.state import EventState
from buckets.results.plain_data import Data
from buckets.settlement.payout import ILLUSTRATION, payout_on

_DATES = (
    "seller_cutoff",
    "buyer_cutoff",
    "movement_cutoff",
    "old_r_cutoff",
    "auction",
    "adjustment_payment",
    "settlement",
)


def timeline(state: EventState) -> Data:
    given = state.event.settings.dates
    own = {"credit_event": given.restructuring, "request": state.timetable.request, "final_list": given.final_list}
    return own | {name: getattr(state.timetable, name) for name in _DATES}


def dates_given(state: EventState) -> list[str]:
    given = state.event.settings.dates
    return [n for n in timeline(state) if getattr(given, "restructuring" if n == "credit_event" else n, None)]


def limitation(state: EventState) -> Data:
    dates = limitation_dates(state.event.settings.contract)
    return {tenor: dates.get(tenor) for tenor in TENOR_MONTHS} if dates else {}


def obligations(state: EventState) -> Iterator[Data]:
    sets = deliverable_sets(state)
    for o in sorted(state.event.obligations, key=lambda o: (o.maturity is None, o.maturity or 0, o.id)):
        fields = {name: value for name, value in vars(o).items() if name != "place"}
        yield fields | {"deliverable_in": [name for name, ids in sets.items() if o.id in ids]}


def deliverable_sets(state: EventState) -> dict[str, set[str]]:
    """By bucket; by seniority in an event that has none."""
    if state.ladder:
        return {bucket.id: set(bucket.deliverables) for bucket in state.ladder.buckets}
    return {s: set(state.deliverables(s, None) or ()) for s in state.event.seniorities}


def buckets(state: EventState) -> list[Data]:
    decisions = state.decisions
    return [_bucket(state, decisions, decision) for decision in decisions.by_bucket.values()] if decisions else []


def range_gaps(state: EventState) -> Iterator[Data]:
    if not (state.ladder and state.decisions):
        return
    for gap in state.ladder.gaps:
        buyer, seller = targets(state.decisions, gap.seniority, gap.size)
        before = [bucket for bucket in state.ladder.of(gap.seniority) if len(bucket.deliverables) < gap.size]
        yield {"seniority": gap.seniority, "after": before[-1].id, "from": gap.first, "to": gap.last} | _moves(
            buyer, seller
        )


def _moves(buyer: Target, seller: Target) -> Data:
    return {
        "buyer_moves_to": buyer.venue,
        "seller_moves_to": seller.venue,
        "buyer_move_awaits": buyer.undecided,
        "seller_move_awaits": seller.undecided,
    }


def _bucket(state: EventState, decisions: Decisions, decision: Decision) -> Data:
    bucket, vote, ledger = decision.bucket, decision.vote, state.ledger
    buyer, seller = Target(), Target()
    if not decision.gives_price:
        buyer, seller = targets(decisions, bucket.seniority, len(bucket.deliverables))
    price = state.prices.get(decision.auction or bucket.id)
    return {
        "id": bucket.id,
        "seniority": bucket.seniority,
        "tenor": bucket.tenor,
        "final": bucket.is_final,
        "limit": bucket.limit,
        "from": bucket.first,
        "to": bucket.last,
        "deliverables": bucket.deliverables,
        "triggered": decision.triggered,
        "dealers": decision.dealers,
        "market_wide": decision.market_wide,
        "dealers_market_wide": decision.dealers_market_wide,
        "combined_with": decision.combined_with,
        "combined_triggered": decision.combined_triggered,
        "combined_dealers": decision.combined_dealers,
        "vote": vote and {"for": vote.in_favour, "against": vote.against},
        "decision": decision.verdict,
        "reason": grounds(decision, state.event.settings.committee.criterion),
        "auction": decision.auction,
        **_moves(buyer, seller),
        "notional": ledger.placement.notional(ledger.placement.in_bucket(bucket.id)) if ledger else {},
        "settlement_price": price,
        "payout_per_10m": None if price is None else payout_on(ILLUSTRATION, price, state.currency),
        "choices_per_10m": choices(state, bucket.seniority, bucket.first, ILLUSTRATION, state.currency)
        if bucket.first
        else [],
    }
