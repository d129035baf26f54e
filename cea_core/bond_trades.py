"""Pairing dealers for delivery (Terms 12(g)): few odd lots first, then few trades.

Finding the best pairing is NP-hard, so this is a beam search. Every trade closes out one of its two
dealers, which keeps the count below the number of dealers and can reach every pairing without a cycle.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cea_core.allocation import Fill
from cea_core.rule import rule
from cea_core.terms import Terms

_PAIRS_PER_STEP = 1_200  # the search's effort; exhaustive for a handful of dealers
_CANDIDATES = 20  # dealers tried on each side, largest first

Positions = tuple[tuple[int, str], ...]


class BondTrade(NamedTuple):
    buyer: str
    seller: str
    size: int


class _Plan(NamedTuple):
    odd_lots: int
    trades: tuple[BondTrade, ...]
    buyers: Positions
    sellers: Positions


def is_odd_lot(terms: Terms, size: int) -> bool:
    return size > 0 and (size < terms.quotation_amount or size % terms.lot != 0)


@rule("bond-trades")
def bond_trades(terms: Terms, fills: Iterable[Fill]) -> tuple[BondTrade, ...]:
    net: defaultdict[str, int] = defaultdict(int)
    for fill in fills:
        net[fill.dealer] += fill.filled if fill.side == "buy" else -fill.filled
    buyers = tuple(sorted(((size, dealer) for dealer, size in net.items() if size > 0), reverse=True))
    sellers = tuple(sorted(((-size, dealer) for dealer, size in net.items() if size < 0), reverse=True))
    plans, finished = [_Plan(0, (), buyers, sellers)], []
    while plans:
        finished += [plan for plan in plans if not plan.buyers]
        plans = _advance(terms, [plan for plan in plans if plan.buyers])
    best = min(finished, key=lambda plan: (plan.odd_lots, len(plan.trades)))
    return tuple(sorted(best.trades, key=lambda trade: (-trade.size, trade.buyer, trade.seller)))


def _advance(terms: Terms, plans: list[_Plan]) -> list[_Plan]:
    """The most promising plans that are one trade further on."""
    moves = sorted(move for n, plan in enumerate(plans) for move in _moves(terms, plan, n))
    kept: dict[tuple[tuple[int, ...], tuple[int, ...]], _Plan] = {}
    effort = 0
    for *_, n, i, j in moves:
        plan = plans[n]
        size = min(plan.buyers[i][0], plan.sellers[j][0])
        buyers, sellers = _less(plan.buyers, i, size), _less(plan.sellers, j, size)
        state = tuple(size for size, _ in buyers), tuple(size for size, _ in sellers)
        if state not in kept:
            trade = BondTrade(plan.buyers[i][1], plan.sellers[j][1], size)
            kept[state] = _Plan(plan.odd_lots + is_odd_lot(terms, size), (*plan.trades, trade), buyers, sellers)
            effort += len(buyers) * len(sellers)
            if effort > _PAIRS_PER_STEP:
                break
    return list(kept.values())


def _moves(terms: Terms, plan: _Plan, number: int) -> Iterator[tuple[int, ...]]:
    """Each trade that the plan could make next: how promising it is, then the plan, buyer and seller."""
    least, lot = terms.quotation_amount, terms.lot
    buyers, sellers = ([(size, is_odd_lot(terms, size)) for size, _ in side] for side in (plan.buyers, plan.sellers))
    odd_buyers, odd_sellers = (sum(odd for _, odd in side) for side in (buyers, sellers))
    dealers = len(buyers) + len(sellers)
    for i, (bought, odd_buyer) in enumerate(buyers[:_CANDIDATES]):
        for j, (sold, odd_seller) in enumerate(sellers[:_CANDIDATES]):
            buying, selling, rest = odd_buyers - odd_buyer, odd_sellers - odd_seller, bought - sold
            if rest > 0:  # is_odd_lot, written out: this is the innermost loop
                buying += rest < least or rest % lot != 0
            elif rest < 0:
                selling += -rest < least or rest % lot != 0
            # Each odd position still open will need an odd lot of its own.
            at_least = plan.odd_lots + (odd_seller if rest > 0 else odd_buyer) + max(buying, selling)
            yield at_least, dealers - (not rest), buying + selling, number, i, j


def _less(positions: Positions, index: int, size: int) -> Positions:
    held, dealer = positions[index]
    rest = (*positions[:index], *positions[index + 1 :])
    return rest if held == size else tuple(sorted((*rest, (held - size, dealer)), reverse=True))
