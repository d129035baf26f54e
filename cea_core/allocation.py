"""Who is filled, and by how much (Terms 12 and its Rounding Convention)."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from cea_core.book import Entry
from cea_core.first_stage import FirstStage
from cea_core.rule import rule
from cea_core.submissions import Side
from cea_core.validity import SubmissionKind


class Fill(NamedTuple):
    dealer: str
    source: SubmissionKind
    side: Side
    price: Decimal | None  # as it entered the book; a request has none
    submitted_price: Decimal | None
    size: int
    filled: int


@rule("pro-rata")
def pro_rata(amount: int, sizes: Sequence[int], rounding: int) -> list[int]:
    """Shares rounded down; what is left goes one rounding amount at a time, largest first, earlier first."""
    total = sum(sizes)
    if amount >= total:
        return list(sizes)
    shares = [amount * size // total // rounding * rounding for size in sizes]
    left = amount - sum(shares)
    # One round is enough: each order lost less than a rounding amount, and has room for what it lost.
    for i in sorted(range(len(sizes)), key=lambda i: -sizes[i]):
        extra = min(rounding, left, sizes[i] - shares[i])
        shares[i] += extra
        left -= extra
    return shares


def allocate(first: FirstStage, book: Sequence[Entry], final_price: Decimal) -> tuple[Fill, ...]:
    """The book's entries, best first, then the requests in order of receipt."""
    sides: tuple[Side, Side] = ("buy", "sell")
    entries = {side: [entry for entry in book if entry.side == side] for side in sides}
    requested = {side: [request.size for request in first.requests if request.side == side] for side in sides}
    willing = {side: _willing(first, entries[side], final_price) for side in sides}
    volume = min(sum(requested[side]) + willing[side] for side in sides)
    rounding = first.terms.rounding_amount
    fills: list[Fill] = []
    for side in sides:
        fills += _fill_by_price(entries[side], max(volume - sum(requested[side]), 0), rounding)
    shares = {side: iter(pro_rata(volume, requested[side], rounding)) for side in sides}
    fills += [
        Fill(r.dealer, "settlement-request", r.side, None, None, r.size, next(shares[r.side])) for r in first.requests
    ]
    return tuple(fills)


def _willing(first: FirstStage, entries: Sequence[Entry], price: Decimal) -> int:
    if first.terms.mechanism == "two-stage":
        return sum(entry.size for entry in entries) if first.open_interest else 0
    return sum(e.size for e in entries if (e.price >= price if e.side == "buy" else e.price <= price))


def _fill_by_price(entries: Sequence[Entry], amount: int, rounding: int) -> list[Fill]:
    fills: list[Fill] = []
    for _, group in groupby(entries, key=attrgetter("price")):
        if not amount:
            break
        level = list(group)
        shares = pro_rata(amount, [entry.size for entry in level], rounding)
        amount -= sum(shares)
        fills += [Fill(*entry, share) for entry, share in zip(level, shares, strict=True)]
    return fills + [Fill(*entry, 0) for entry in entries[len(fills) :]]
