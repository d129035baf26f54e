"""All of a run's findings, and the rules that its results rest on."""

from collections.abc import Iterator, Sequence

from buckets.analysis.auction_checks import auction_findings
from buckets.analysis.doubts import after_acceptance
from buckets.analysis.reconcile import Check
from buckets.committee.notice_checks import notice_findings
from buckets.committee.trade_checks import definitions_findings, past_20_years_findings
from buckets.domain.book import NO_TIME
from buckets.domain.findings import LEVELS, Finding, Place, doubt
from buckets.domain.rules import RULES
from buckets.domain.words import day, listed
from buckets.engine.state import AuctionState, EventState
from buckets.settlement.ledger import refused_moves

_IF_IT_FAILS_AGAIN = "Its trades wait for the repeat; if that fails too, record the date under committee.cancelled."


def findings(state: EventState, checks: Sequence[Check]) -> list[Finding]:
    """The weightiest first."""
    found = [
        Finding("auction-failed", f"The {a.id} auction failed: {a.note}. {_IF_IT_FAILS_AGAIN}")
        for a in state.auctions.values()
        if a.status == "failed"
    ]
    found += state.event.findings
    for step in (state.timetable, state.ladder, state.eligible, state.decisions):
        found += step.findings if step else ()
    found += _unused(state)
    for auction in state.auctions.values():
        found += auction_findings(state, auction)
    if ledger := state.ledger:
        found += notice_findings(ledger.placement.book, ledger.placement.triggers, state.timetable.cutoff_time)
        settings = state.event.settings
        found += definitions_findings(ledger.placement, settings.contract, Place(settings.file))
        found += past_20_years_findings(ledger.placement, state.ladder) if state.ladder else ()
        found += refused_moves(ledger)
    found += _unconfirmed(state)
    for check in (check for check in checks if check.agrees is False):
        figure, computed, published = check.in_words()
        message = f"{check.auction}, {figure}: computed {computed}, but {published} according to {check.source}."
        found.append(Finding("differs-from-published", message))
    return sorted(after_acceptance(found, state.event.settings.reading.accept), key=lambda f: LEVELS.index(f.level))


def _unused(state: EventState) -> Iterator[Finding]:
    event, settings = state.event, state.event.settings
    for name in (name for name in event.submissions if name not in state.auctions):
        verdict = state.decisions.by_bucket[name].verdict if state.decisions else ""
        message = (
            f'The submissions for {name} are not used: its decision is "{verdict}". If an auction was held, give '
            "the vote or the counts under [committee]."
        )
        yield Finding("submissions-unused", message)
    for name, when in settings.committee.cancelled.items():
        if name not in state.auctions:
            message = (
                f"The {name} auction is given as cancelled on {day(when)}, but none was decided. That is passed over: "
                "its trades may still move, which they could not after a cancellation."
            )
            remedy = f'If one was to be held, set committee.votes."{name}" = "held"; if not, remove the cancellation.'
            yield doubt("cancelled-but-not-held", message, remedy, Place(settings.file))
        elif name in event.submissions:
            yield Finding("submissions-unused", f"The submissions for {name} are not used: the auction was cancelled.")
    if settings.inferred:
        yield Finding("inferred-terms", f"Inferred rather than published: {listed(settings.inferred)}.", level="note")
    if event.book and not settings.dates.restructuring:
        taken = (
            "the request date stands in for it"
            if settings.contract.event_date
            else "every trade is taken to be alive on it"
        )
        yield Finding("no-event-date", f"dates.credit_event is not given, so {taken}.")


def _range_assumptions(state: EventState) -> set[str]:
    stretches = state.ladder.stretches.values() if state.ladder else ()
    return {name for own in stretches for stretch in own for name in stretch.further_rules}


def _unconfirmed(state: EventState) -> Iterator[Finding]:
    ledger, in_ranges = state.ledger, _range_assumptions(state)
    tied = [name for name, auction in state.auctions.items() if auction.first and auction.first.midpoint_tied]
    for name, rule in RULES.items():
        if rule.confirmed:
            continue
        resting = ["the buckets' ranges"] if name in in_ranges else []
        resting += [f"the midpoint of {auction}" for auction in tied if name == "midpoint-tie"]
        none = ""
        if ledger:
            parts = ledger.parts_under(name)
            if name == "midpoint-tie":
                parts = ledger.placement.parts(n for n, o in enumerate(ledger.outcomes) if o.auction in tied)
            if len(parts):
                resting.append(ledger.placement.in_words(parts))
            else:
                none = ", but none of the trades given"
        if resting:
            yield Finding(
                "unconfirmed-rule", f"The unconfirmed rule {name} affects {listed(resting)}{none}. {rule.text}"
            )


def auction_rules(auction: AuctionState) -> Iterator[str]:
    first, result = auction.first, auction.result
    if auction.status == "failed":
        yield "quorum"
    if auction.status == "cancelled":
        yield "cancelled"
    if first:
        yield from ("midpoint", "open-interest")
        yield from ["one-request"] * (len(first.requests) < len(auction.submissions.requests))
        yield from ["midpoint-tie"] * first.midpoint_tied + ["adjustment"] * bool(first.adjustments)
    if first and result:
        if first.terms.mechanism == "double":
            yield "double-auction"
        elif first.open_interest:
            yield "book-runs-out" if result.exhausted else "final-price"
        yield from ["pro-rata"] * (sum(0 < fill.filled < fill.size for fill in result.fills) > 1)
        yield from ("settlement-price", "bond-trades")


def ladder_rules(state: EventState) -> Iterator[str]:
    contract = state.event.settings.contract
    if not state.ladder:
        return
    yield from ("deliverables", "limitation-date", "seller-triggered", "buckets")
    yield "rounding-down" if contract.definitions == "2009" else "no-rounding-down"
    if contract.clause == "MM" and any(o.restructured for o in state.event.obligations):
        yield "restructured-to-5y" if contract.definitions == "2009" else "original-maturity"
    yield from sorted(_range_assumptions(state))


def rules_used(state: EventState) -> list[str]:
    used = {*state.timetable.rules, *ladder_rules(state)}
    if not state.event.settings.contract.has_buckets:
        used.add("no-buckets")
    for decision in state.decisions.by_bucket.values() if state.decisions else ():
        used |= {"criterion", *["vote"] * bool(decision.vote)}
        if not decision.auction:
            used |= {"deemed-price"} if decision.verdict == "deemed" else {"buyer-move", "seller-move", "fallback"}
    for auction in state.auctions.values():
        used.update(auction_rules(auction))
    if ledger := state.ledger:
        used.update(name for outcome in ledger.outcomes for name in outcome.route.rules)
        used.update(["payout", "accrual"] * bool(ledger.priced.any()))
        used.update(["coupon-centre"] * bool(ledger.by_currency_holiday.any()))
        used.update(["cutoff-hour"] * bool((ledger.placement.book.notices["moment"] != NO_TIME).any()))
        used.update("old-r-not-counted" for case in ledger.placement.cases if case.old_r and case.bucket)
        used.update(["index-weight"] * (list(ledger.placement.book.trades["weight"].cat.categories) != [1]))
    return [name for name in RULES if name in used]
