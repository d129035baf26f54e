"""Which buckets get an auction."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from buckets.committee.ladder import Bucket, Ladder
from buckets.committee.placement import BookCount
from buckets.domain.findings import Finding, Place, doubt
from buckets.domain.settings import Committee, Criterion, MarketCount, Vote
from buckets.domain.words import count, listed, plain
from cea_core.rule import rule
from cea_core.terms import PAR

Verdict = Literal["no-deliverables", "criterion", "vote", "declined", "undecided", "no-trades", "deemed"]
_NOBODY = BookCount(0, frozenset())
_USUAL_CRITERIA = (Criterion(500, 5), Criterion(300, 5))


@dataclass(frozen=True)
class Decision:
    bucket: Bucket
    verdict: Verdict
    auction: str | None
    triggered: int  # its own, before combining
    dealers: int | None
    market_wide: bool  # the trades were counted by the committee, not from the book
    dealers_market_wide: bool
    combined_with: tuple[str, ...]
    combined_triggered: int
    combined_dealers: int | None
    vote: Vote | None
    deemed_price: Decimal | None

    @property
    def gives_price(self) -> bool:
        """By auction or by deeming. Only trades in the other buckets may move."""
        return self.venue is not None

    @property
    def venue(self) -> str | None:
        """Its auction, or the bucket itself if it has a deemed price."""
        return self.bucket.id if self.verdict == "deemed" else self.auction

    @property
    def rules(self) -> Iterator[str]:
        """Those that it rests on."""
        yield "criterion"
        if self.vote:
            yield "vote"
        if self.verdict == "deemed":
            yield "deemed-price"


@dataclass(frozen=True)
class Decisions:
    by_bucket: Mapping[str, Decision]
    findings: tuple[Finding, ...]

    @property
    def auctions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(d.auction for d in self.by_bucket.values() if d.auction))


def decide(
    ladder: Ladder, committee: Committee, dealers: tuple[str, ...], tallies: Mapping[str, BookCount] | None
) -> Decisions:
    made: dict[str, Decision] = {}
    findings: list[Finding] = []
    for name, group in ladder.groups.items():
        in_book = [(tallies or {}).get(bucket.id, _NOBODY) for bucket in group]
        decisions = _decide_group(name, group, committee, in_book, bool(dealers))
        made |= {decision.bucket.id: decision for decision in decisions}
        findings += _findings(decisions, committee, in_book)
    return Decisions({bucket.id: made[bucket.id] for bucket in ladder.buckets}, tuple(findings))


@rule("criterion")
def criterion(required: Criterion, trades: int, dealers: int | None) -> bool:
    return dealers is not None and trades >= required.trades and dealers >= required.dealers


@rule("vote")
def vote(taken: Vote) -> Verdict:
    return "vote" if taken.carried else "declined"


@rule("deemed-price")
def deemed_price(given: Decimal) -> Decimal:
    return min(given, PAR)


def _verdict(bucket: Bucket, required: Criterion, trades: int, dealers: int | None, taken: Vote | None) -> Verdict:
    if not bucket.deliverables:
        return "no-deliverables"
    if criterion(required, trades, dealers):
        return "criterion"
    if taken:
        return vote(taken)
    return "undecided" if trades else "no-trades"


def _decide_group(
    name: str, group: Sequence[Bucket], committee: Committee, in_book: Sequence[BookCount], has_list: bool
) -> list[Decision]:
    given = [committee.counts.get(bucket.id, MarketCount(None, None)) for bucket in group]
    pairs = list(zip(given, in_book, strict=True))
    trades = [own.trades if market.trades is None else market.trades for market, own in pairs]
    dealers = [len(own.dealers) if market.dealers is None and has_list else market.dealers for market, own in pairs]
    # Two bare counts may be of the same dealers, so only the larger is certain.
    certain = [number for number in dealers if number is not None]
    if has_list:
        certain.append(len({dealer for market, own in pairs if market.dealers is None for dealer in own.dealers}))
    together = max(certain, default=None)
    taken = next((committee.votes[b.id] for b in group if b.id in committee.votes), None)
    deemed = next((committee.deemed_prices[b.id] for b in group if b.id in committee.deemed_prices), None)
    verdict = _verdict(group[0], committee.criterion, sum(trades), together, taken)
    held = verdict in ("criterion", "vote")
    return [
        Decision(
            bucket=bucket,
            verdict=verdict if held or deemed is None else "deemed",
            auction=name if held else None,
            triggered=trades[n],
            dealers=dealers[n],
            market_wide=given[n].trades is not None,
            dealers_market_wide=given[n].dealers is not None,
            combined_with=tuple(other.id for other in group if other is not bucket),
            combined_triggered=sum(trades),
            combined_dealers=together,
            vote=taken,
            deemed_price=None
            if held or deemed is None
            else deemed_price(committee.deemed_prices.get(bucket.id, deemed)),
        )
        for n, bucket in enumerate(group)
    ]


def _findings(group: Sequence[Decision], committee: Committee, in_book: Sequence[BookCount]) -> Iterator[Finding]:
    first, required, settings_file = group[0], committee.criterion, Place(committee.file)
    name = listed(d.bucket.id for d in group)
    trades, dealers, taken = first.combined_triggered, first.combined_dealers, first.vote
    met = criterion(required, trades, dealers)
    has, its = ("has", "its") if len(group) == 1 else ("have", "their")
    if first.verdict == "criterion" and taken and not taken.carried:
        yield Finding("vote-overridden", f"The vote against an auction for {name} changes nothing: {required} is met.")
    if not first.bucket.deliverables and taken and taken.carried:
        yield Finding("vote-overridden", f"The vote for an auction for {name} changes nothing: nothing is deliverable.")
    if first.auction and any(d.bucket.id in committee.deemed_prices for d in group):
        yield Finding("deemed-price-unused", f"The deemed price for {name} is not used, as an auction is held.")
    for other in _USUAL_CRITERIA:
        if first.bucket.deliverables and criterion(other, trades, dealers) != met:
            outcome = "would not meet the criterion" if met else "would meet the criterion"
            message = f"Under {other} rather than {required}, {name} ({count(trades, 'trade')}) {outcome}."
            yield Finding("criterion-matters", message)
    if not first.auction and any(d.bucket.id in committee.counts for d in group):
        counted = [committee.counts[d.bucket.id].dealers for d in group if d.bucket.id in committee.counts]
        if any(counted) and criterion(required, trades, sum(d.dealers or 0 for d in group)):
            message = (
                f"The dealer counts for {name} may overlap, so the larger ({dealers}) is used and {required} is not "
                "met. With no overlap, an auction would be compulsory."
            )
            remedy = "Under committee.counts, give the senior bucket the number of dealers party to the two together."
            yield doubt("dealer-counts-overlap", message, remedy, settings_file)
    if dealers is None and trades >= required.trades and first.bucket.deliverables:
        message = (
            f"{name} {has} enough trades for {required}, but the dealer test cannot be judged, so the criterion is not "
            "met. Give committee.dealers, or the number of dealers under committee.counts."
        )
        yield Finding("no-dealer-count", message, settings_file)
    uncounted = [d for d in group if d.triggered and d.market_wide and not d.dealers_market_wide]
    if uncounted and dealers is not None and not first.auction and trades >= required.trades:
        where = "the trades given" if uncounted[0].dealers is not None else "one of the two"
        message = (
            f"{name} {has} enough trades for {required} market-wide, but {its} dealers ({dealers}) are counted only in "
            f"{where}. With enough of them, an auction would be compulsory."
        )
        remedy = "Give the market-wide number of dealers under committee.counts."
        yield doubt("dealers-from-book", message, remedy, settings_file)
    for decision, own in zip(group, in_book, strict=True):
        if decision.triggered < own.trades:
            message = (
                f"The market-wide count for {decision.bucket.id} is {decision.triggered:,}, yet the trades given "
                f"include {own.trades:,} triggered there. The count is used."
            )
            yield Finding("count-below-book", message, level="note")


def grounds(decision: Decision, required: Criterion) -> str:
    """Why the bucket has an auction or has none, as a clause."""
    counted = count(decision.combined_triggered, "triggered trade")
    if decision.combined_dealers is not None:
        counted += f" and {count(decision.combined_dealers, 'dealer')}"
    if decision.combined_with:
        counted += f" (with {listed(decision.combined_with)}, which has the same deliverables)"
    one = decision.combined_triggered == 1 and decision.combined_dealers is None
    short = f"{counted} {'falls' if one else 'fall'} short of the {required} criterion"
    if decision.combined_dealers is None and decision.combined_triggered >= required.trades:
        short = (
            f"{counted} {'is' if one else 'are'} enough, but with no dealer count the dealer test cannot be judged, "
            f"so the {required} criterion is not met"
        )
    taken = decision.vote
    score = f", {taken.in_favour} for and {taken.against} against" if taken and taken.in_favour is not None else ""
    return {
        "no-deliverables": "nothing is deliverable, so no auction is possible",
        "criterion": f"{counted} meet the {required} criterion, so an auction is compulsory",
        "vote": f"{short}; the committee voted for an auction{score}",
        "declined": f"{short}; the committee declined an auction{score}",
        "undecided": f"{short}; the committee has not voted yet",
        "no-trades": "no triggered trade is counted in it, and no vote was taken",
        "deemed": f"the committee held no auction and deemed a price of {plain(decision.deemed_price or 0)}",
    }[decision.verdict]
