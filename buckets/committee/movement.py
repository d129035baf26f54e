"""Where each case settles, after the movement option."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, NamedTuple

from buckets.committee.decisions import Decisions
from buckets.committee.placement import Case, Placement
from buckets.committee.triggering import MoveNotice, Standing
from buckets.domain.settings import Contract, Seniority
from buckets.domain.words import day

RouteKind = Literal["auction", "deemed", "fallback", "pending", "untriggered", "not-covered"]


class Target(NamedTuple):
    """Where a party may move: an auction or deemed price, nowhere, or it hangs on an undecided bucket."""

    venue: str | None = None
    undecided: str | None = None


@dataclass(frozen=True)
class Route:
    kind: RouteKind
    reason: str
    rules: tuple[str, ...]
    venue: str | None = None  # the auction, or the bucket with a deemed price
    moved_by: str | None = None
    refused: tuple[tuple[str, str], ...] = ()  # each party whose timely move had no effect, and why


@dataclass(frozen=True)
class AuctionStatuses:
    """What the event itself says of its auctions."""

    named: tuple[str, ...]  # in an event that has no buckets to decide on
    bidding_closed: bool
    cancelled: Mapping[str, date]


@dataclass(frozen=True)
class Venues:
    """All that routing needs to know of the event."""

    contract: Contract
    decisions: Decisions | None
    auctions: AuctionStatuses


def targets(decisions: Decisions, seniority: Seniority, size: int) -> tuple[Target, Target]:
    """The buyer's and the seller's, for a trade with that many deliverables."""
    own = [d for d in decisions.by_bucket.values() if d.bucket.seniority == seniority]
    live = {
        len(d.bucket.deliverables): Target(d.venue, None if d.venue else d.bucket.id)
        for d in own
        if d.venue or d.verdict == "undecided"
    }
    shorter, final = [n for n in live if n < size], len(own[-1].bucket.deliverables)
    return live[max(shorter)] if shorter else Target(), live.get(final, Target()) if size < final else Target()


def route_cases(bucket: str | None, placement: Placement, venues: Venues) -> Mapping[int, Route]:
    return {n: route(placement.cases[n], venues) for n in placement.in_bucket(bucket)}


def route(case: Case, venues: Venues) -> Route:
    if not case.standing.triggered_by:
        return _refusing(_idle(case), case, "the trade is not triggered")
    if case.fits_no_auction:
        found = other_clause_by_buyer(case)
    elif not venues.contract.has_buckets:
        found = _refusing(_by_seniority(case, venues), case, "this event has no buckets")
    elif venues.decisions is None:
        found = Route("pending", "its bucket awaits the Final List", ("buckets",))
    else:
        found = _by_bucket(case, venues.decisions)
    found = cancelled(found, venues)
    who = case.standing.triggered_by
    rules = [] if who == "automatic" else ["notice"]
    lead = "Triggered automatically" if who == "automatic" else f"Triggered by the {who}"
    if case.both_triggered:
        rules.append("both-trigger")
        lead += " (prevails over the buyer)" if who == "seller" else " (in what the seller left)"
    if case.other_clause:
        rules.append("other-clause")
    rules += filter(None, ("old-r" if case.old_r else case.rule, *case.further_rules, *found.rules))
    return replace(found, reason=f"{lead}; {found.reason}", rules=tuple(dict.fromkeys(rules)))


def cancelled(found: Route, venues: Venues) -> Route:
    """A trade that stayed in a cancelled auction, or moved to it, falls back."""
    if found.venue is None or found.venue not in venues.auctions.cancelled:
        return found
    when = day(venues.auctions.cancelled[found.venue])
    reason = f"{found.reason}; that auction was cancelled on {when}: physical settlement"
    return replace(found, kind="fallback", venue=None, reason=reason, rules=(*found.rules, "cancelled", "fallback"))


def other_clause_by_buyer(case: Case) -> Route:
    reason = "its modified clause is not the event's, so it fits no auction: physical settlement"
    found = Route("fallback", reason, ("other-clause-by-buyer", "fallback"))
    return _refusing(found, case, "its clause is not the event's")


def _idle(case: Case) -> Route:
    if case.standing == Standing.UNTRIGGERED:
        what = "The rest of the trade had no" if case.in_part else "No"
        late = " (a notice came late)" if case.triggered_late else ""
        rule = "old-r" if case.old_r else "notice"
        return Route("untriggered", f"{what} notice by the cut-off{late}: it stays alive", (rule,))
    if case.standing == Standing.OTHER_DEFINITIONS:
        return Route("not-covered", "The trade is under other Definitions than the event", ("other-definitions",))
    why = {
        Standing.NO_RESTRUCTURING: "The trade excludes restructuring (XR)",
        Standing.MATURED: "The trade matured before the credit event",
    }
    return Route("not-covered", why[case.standing], ("not-covered",))


def _by_seniority(case: Case, venues: Venues) -> Route:
    if case.seniority in venues.auctions.named:
        return Route("auction", f"settles in the {case.seniority} auction", ("no-buckets",), case.seniority)
    if venues.auctions.bidding_closed:
        return Route(
            "fallback", f"no {case.seniority} auction was held: physical settlement", ("no-buckets", "fallback")
        )
    return Route("pending", f"the {case.seniority} auction has no submissions yet", ("no-buckets",))


def _by_bucket(case: Case, decisions: Decisions) -> Route:
    if case.bucket is None:
        return _moved(case, decisions, "its deliverables match no bucket", ())
    own = decisions.by_bucket[case.bucket]
    where = (
        f"{'rounded down to' if case.rule == 'rounding-down' else 'Old R, so in' if case.old_r else 'in'} {case.bucket}"
    )
    if own.auction:
        shared = "has an auction" if own.auction == case.bucket else f"shares the {own.auction} auction"
        found = Route("auction", f"{where}, which {shared}", (own.verdict,), own.auction)
        return _refusing(found, case, "its own bucket has an auction")
    if own.verdict == "deemed":
        found = Route("deemed", f"{where}, which has a deemed price", ("deemed-price",), case.bucket)
        return _refusing(found, case, "its own bucket has a deemed price")
    if own.verdict == "undecided":
        return Route("pending", f"{where}, on which the committee has not voted", ("vote",))
    where += f", which has no auction ({own.verdict})"
    rules = ("vote",) if own.verdict == "declined" else ()
    if case.old_r:
        found = Route("fallback", f"{where}; it cannot move: physical settlement", (*rules, "fallback"))
        if any(_movers(case)):
            found = replace(found, rules=(*rules, "old-r-cannot-move", "fallback"))
        return _refusing(found, case, "an Old R trade cannot move")
    return _moved(case, decisions, where, rules)


def _moved(case: Case, decisions: Decisions, where: str, rules: tuple[str, ...]) -> Route:
    buyer, seller = targets(decisions, case.seniority, case.size or 0)
    not_final = "the final bucket has no auction" if case.standing == Standing.BY_BUYER else "the seller triggered it"
    options = {"buyer": (buyer, "no shorter bucket has an auction"), "seller": (seller, not_final)}
    movers = list(_movers(case))
    refused = tuple((party, options[party][1]) for party in movers if not any(options[party][0]))
    if len(movers) == 2 and any(seller):
        rules += ("both-move",)
    if any(
        notice == MoveNotice.LATE_BY_ASSUMPTION and any(options[party][0]) for party, notice in _notices(case).items()
    ):
        rules += ("movement-hour",)
    for party in movers:
        venue, undecided = options[party][0]
        if (venue or undecided) and _notices(case)[party] == MoveNotice.TIMELY_BY_ASSUMPTION:
            rules += ("movement-cutoff-2014",)
        if undecided:
            reason = f"{where}; the {party}'s move awaits the vote on {undecided}"
            return Route("pending", reason, (*rules, f"{party}-move"), refused=refused)
        if venue:
            over = " (prevails over the seller)" if len(movers) == 2 and not refused else ""
            reason, rules = f"{where}; the {party} moved it to {venue}{over}", (*rules, f"{party}-move")
            if decisions.by_bucket[venue].verdict == "deemed":
                return Route("deemed", f"{reason}, a deemed price", (*rules, "deemed-price"), venue, party, refused)
            return Route("auction", reason, rules, venue, party, refused)
    late = any(_notices(case).values())
    why = "no move was allowed" if movers else "the movement notice came late" if late else "nobody moved it"
    return Route("fallback", f"{where}; {why}: physical settlement", (*rules, "fallback"), refused=refused)


def _notices(case: Case) -> dict[str, MoveNotice]:
    return {"buyer": case.buyer_move, "seller": case.seller_move}


def _movers(case: Case) -> Iterator[str]:
    for party, notice in _notices(case).items():
        if notice.counts:
            yield party


def _refusing(found: Route, case: Case, why: str) -> Route:
    return replace(found, refused=tuple((party, why) for party in _movers(case)))
