"""Who moved the price, and how firm it is."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from buckets.domain.event import Submissions
from buckets.domain.words import plain
from cea_core import AuctionFailed, AuctionResult, LimitOrder, SettlementRequest
from cea_core.book import Entry
from cea_core.first_stage import first_stage
from cea_core.pricing import clear
from cea_core.result import second_stage
from cea_core.submissions import Side, net_to_sell

_EVERYONE = "Everyone else"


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


class _Depth:
    """The limit orders added up at each price. They clear as the orders do, and a book has few prices."""

    def __init__(self, orders: Sequence[LimitOrder]) -> None:
        totals: Counter[tuple[Side, Decimal]] = Counter()
        self._by_dealer: defaultdict[str, Counter[tuple[Side, Decimal]]] = defaultdict(Counter)
        for order in orders:
            totals[order.side, order.price] += order.size
            self._by_dealer[order.dealer][order.side, order.price] += order.size
        self._levels = {level: LimitOrder(_EVERYONE, *level, totals[level]) for level in sorted(totals)}

    def without(self, dealer: str) -> list[LimitOrder]:
        levels = dict(self._levels)
        for level, size in self._by_dealer[dealer].items():
            if rest := levels[level].size - size:
                levels[level] = LimitOrder(_EVERYONE, *level, rest)
            else:
                del levels[level]
        return list(levels.values())


def leave_each_out(result: AuctionResult, submissions: Submissions) -> list[Without]:
    depth = _Depth(submissions.orders)
    return [_without(dealer, result, depth) for dealer in submissions.dealers]


def _without(dealer: str, result: AuctionResult, depth: _Depth) -> Without:
    actual = result.first_stage
    markets = [market for market in actual.markets if market.dealer != dealer]
    to_sell = net_to_sell(request for request in actual.requests if request.dealer != dealer)
    netted = SettlementRequest(_EVERYONE, "sell" if to_sell > 0 else "buy", abs(to_sell))
    try:
        first = first_stage(actual.terms, markets, [netted])
    except AuctionFailed:
        return Without(dealer, "breaks-quorum")
    stage_one = (first.midpoint, first.open_interest, first.direction)
    if first.direction not in (actual.direction, "none") and actual.terms.mechanism == "two-stage":
        return Without(dealer, "flips-open-interest", *stage_one)  # nobody placed orders on that side
    other = second_stage(first, depth.without(dealer))
    outcome = "book-runs-out" if other.exhausted else "priced"
    return Without(dealer, outcome, *stage_one, other.final_price, other.final_price - result.final_price)


def _by_price(book: Sequence[Entry]) -> list[Entry]:
    """One entry for each price."""
    levels = (list(level) for _, level in groupby(book, key=attrgetter("side", "price")))
    return [level[0]._replace(size=sum(entry.size for entry in level)) for level in levels]


def thresholds(result: AuctionResult) -> list[Threshold]:
    first = result.first_stage
    if not first.open_interest:
        return []
    step, book = first.terms.amount_increment, _by_price(result.book)
    room = {"more": sum(entry.size for entry in book) + step, "less": first.open_interest - 1}

    def least(way: str, move: str, distance: Decimal) -> Threshold:
        def price(change: int) -> Decimal:
            return clear(first, book, first.open_interest + (change if way == "more" else -change)).final_price

        changes = range(step, room[way] + 1, step)
        at = bisect_left(changes, True, key=lambda change: abs(price(change) - result.final_price) >= distance)
        return (
            Threshold(move, way, changes[at], price(changes[at]))
            if at < len(changes)
            else Threshold(move, way, None, None)
        )

    moves = {"tick": first.terms.price_increment, "point": Decimal(1)}
    return [least(way, move, distance) for way in room for move, distance in moves.items()]
