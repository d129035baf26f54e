"""Who moved the price, and how firm it is."""

from bisect import bisect_left
from decimal import Decimal
from typing import NamedTuple

from buckets.domain.event import Submissions
from buckets.domain.words import plain
from cea_core import AuctionFailed, AuctionResult
from cea_core.first_stage import first_stage
from cea_core.pricing import clear
from cea_core.result import second_stage


class Without(NamedTuple):
    """The auction with one dealer's quote, requests and orders taken out, and everyone else's unchanged."""

    dealer: str
    outcome: str  # priced, book-runs-out, flips-open-interest or breaks-quorum
    midpoint: Decimal | None = None
    open_interest: int | None = None
    direction: str | None = None
    final_price: Decimal | None = None
    change: Decimal | None = None

    def in_words(self) -> str:
        if self.final_price is None:
            return "the quorum fails" if self.midpoint is None else f"the open interest turns to {self.direction}"
        return plain(self.final_price) + (" (the book runs out)" if self.outcome == "book-runs-out" else "")


class Threshold(NamedTuple):
    """The least change of open interest, in the same direction, that moves the price this far."""

    move: str  # tick or point
    open_interest: str  # more or less
    amount: int | None  # None: no amount does
    final_price: Decimal | None


def leave_each_out(result: AuctionResult, submissions: Submissions) -> list[Without]:
    return [_without(dealer, result, submissions) for dealer in submissions.dealers]


def _without(dealer: str, result: AuctionResult, submissions: Submissions) -> Without:
    actual = result.first_stage
    markets = [market for market in submissions.markets if market.dealer != dealer]
    try:
        first = first_stage(
            actual.terms, markets, [request for request in submissions.requests if request.dealer != dealer]
        )
    except AuctionFailed:
        return Without(dealer, "breaks-quorum")
    stage_one = (first.midpoint, first.open_interest, first.direction)
    if first.direction not in (actual.direction, "none") and actual.terms.mechanism == "two-stage":
        return Without(dealer, "flips-open-interest", *stage_one)  # nobody placed orders on that side
    other = second_stage(first, [order for order in submissions.orders if order.dealer != dealer])
    outcome = "book-runs-out" if other.exhausted else "priced"
    return Without(dealer, outcome, *stage_one, other.final_price, other.final_price - result.final_price)


def thresholds(result: AuctionResult) -> list[Threshold]:
    first = result.first_stage
    if not first.open_interest:
        return []
    step = first.terms.amount_increment
    room = {"more": sum(entry.size for entry in result.book) + step, "less": first.open_interest - 1}

    def least(way: str, move: str, distance: Decimal) -> Threshold:
        def price(change: int) -> Decimal:
            return clear(first, result.book, first.open_interest + (change if way == "more" else -change)).final_price

        changes = range(step, room[way] + 1, step)
        at = bisect_left(changes, True, key=lambda change: abs(price(change) - result.final_price) >= distance)
        return (
            Threshold(move, way, changes[at], price(changes[at]))
            if at < len(changes)
            else Threshold(move, way, None, None)
        )

    moves = {"tick": first.terms.price_increment, "point": Decimal(1)}
    return [least(way, move, distance) for way in room for move, distance in moves.items()]
