"""Facts about each price that a reader should know. They come from the data alone, and impute no motive."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import permutations
from typing import NamedTuple

from buckets.domain.obligation import Obligation
from buckets.domain.words import cash, percent, plain, points
from buckets.engine.state import EventState
from cea_core import AuctionResult, FirstStage

LARGE_SHARE_OF_REQUESTS = Decimal("0.5")
LARGE_SHARE_OF_DELIVERABLES = Decimal("0.25")


class Observation(NamedTuple):
    code: str
    auction: str
    message: str


def observe(state: EventState) -> list[Observation]:
    found: list[Observation] = []
    by_id = {o.id: o for o in state.event.obligations}
    for name, auction in state.auctions.items():
        deliverables = [by_id[id_] for id_ in state.deliverables_of(name)]
        facts = [*_of_price(auction.result, deliverables, state.currency)] if auction.result else []
        facts += _of_requests(auction.first, deliverables, state.currency) if auction.first else ()
        found += [Observation(code, name, f"In the {name} auction, {fact}.") for code, fact in facts]
    return found + list(_inversions(state))


def _of_price(result: AuctionResult, deliverables: Sequence[Obligation], currency: str) -> Iterator[tuple[str, str]]:
    first, price = result.first_stage, result.final_price
    if result.exhausted:
        yield "book-ran-out", f"the orders could not absorb the open interest, and the final price is {plain(price)}"
    elif price == first.cap_price:
        sign = "plus" if first.direction == "sell" else "less"
        yield (
            "at-cap",
            f"the price of {plain(price)} is at the cap: the midpoint of {plain(first.midpoint)} {sign} "
            f"{plain(first.terms.cap)}",
        )
    filled = [fill for fill in result.fills if fill.filled and fill.price is not None]
    last = [fill for fill in filled if fill.price == filled[-1].price]
    if len(last) == 1 and not result.exhausted and first.terms.mechanism == "two-stage":
        order = last[0]
        share = "the whole" if len(filled) == 1 else f"{percent(order.filled, first.open_interest)} of the"
        size = f"{'bid' if order.side == 'buy' else 'offer'} for {cash(currency, order.size)}"
        yield "one-order", f"one order set the price: {order.dealer}'s {size}, which took {share} open interest"
    if price > result.settlement_price:
        yield "above-par", f"bonds trade at {plain(price)}, but swaps settle at 100 and pay nothing"
    if quoted := [(o.price, o.id) for o in deliverables if o.price is not None]:
        market, cheapest = min(quoted)
        among = "" if len(quoted) == len(deliverables) else f" among the {len(quoted)} with a price given"
        distance = (
            f"{points(price - market)} {'above' if price > market else 'below'}" if price != market else "equal to"
        )
        yield (
            "market-price",
            f"the final price is {distance} the market price of the cheapest deliverable{among} ({cheapest}, "
            f"{plain(market)})",
        )


def _of_requests(first: FirstStage, deliverables: Sequence[Obligation], currency: str) -> Iterator[tuple[str, str]]:
    heavy: Counter[str] = Counter()
    for request in first.requests:
        heavy[request.dealer] += request.size * (request.side == first.direction)
    if total := heavy.total():
        dealer, size = heavy.most_common(1)[0]
        if size >= total * LARGE_SHARE_OF_REQUESTS:
            share, of = ("all", "") if size == total else (percent(size, total), f" of {cash(currency, total)}")
            yield (
                "one-dealer",
                f"{dealer} made {share} of the requests to {first.direction}: {cash(currency, size)}{of}",
            )
    # Amounts in other currencies cannot be added, and a partial total would overstate the share.
    if deliverables and all(o.outstanding and o.currency == currency for o in deliverables):
        outstanding = sum(o.outstanding or 0 for o in deliverables)
        if first.open_interest >= outstanding * LARGE_SHARE_OF_DELIVERABLES:
            share = percent(first.open_interest, outstanding)
            yield (
                "large-open-interest",
                f"the open interest is {share} of the {cash(currency, outstanding)} of deliverables outstanding",
            )


def _inversions(state: EventState) -> Iterator[Observation]:
    for (wide, high), (narrow, low) in permutations(state.finished(), 2):
        if high.final_price > low.final_price and set() < set(state.deliverables_of(narrow)) < set(
            state.deliverables_of(wide)
        ):
            message = (
                f"{wide} cleared above {narrow} ({plain(high.final_price)} over {plain(low.final_price)}), although it "
                "accepts every obligation that the other does, and more."
            )
            yield Observation("inversion", wide, message)
