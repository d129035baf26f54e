"""The second-stage order book (Terms 11)."""

from collections.abc import Sequence
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from cea_core.first_stage import FirstStage
from cea_core.submissions import LimitOrder, Side
from cea_core.validity import SubmissionKind


class Entry(NamedTuple):
    """An order as it stands in the book."""

    dealer: str
    source: SubmissionKind
    side: Side
    price: Decimal
    submitted_price: Decimal
    size: int


def build_book(first: FirstStage, orders: Sequence[LimitOrder]) -> tuple[Entry, ...]:
    """Bids from the highest, then offers from the lowest; at one price, in order of receipt."""
    bound = first.cap_price
    if bound is None:
        entries = [Entry(o.dealer, "limit-order", o.side, o.price, o.price, o.size) for o in orders]
    else:
        within = min if first.direction == "sell" else max
        entries = _carried_forward(first)
        entries += [Entry(o.dealer, "limit-order", o.side, within(o.price, bound), o.price, o.size) for o in orders]
    price = attrgetter("price")
    bids = sorted((entry for entry in entries if entry.side == "buy"), key=price, reverse=True)
    offers = sorted((entry for entry in entries if entry.side == "sell"), key=price)
    return (*bids, *offers)


def _carried_forward(first: FirstStage) -> list[Entry]:
    bids = first.direction == "sell"
    side: Side = "buy" if bids else "sell"
    tradeable = {pair.bidder if bids else pair.offerer for pair in first.matched if pair.tradeable}
    entries = []
    for market in first.markets:
        price = quote = market.bid if bids else market.offer
        better = quote > first.midpoint if bids else quote < first.midpoint
        if market.dealer in tradeable and (better or first.terms.vintage != "2010"):
            price = first.midpoint
        entries.append(Entry(market.dealer, "initial-market", side, price, quote, first.terms.quotation_amount))
    return entries
