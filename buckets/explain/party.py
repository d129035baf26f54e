"""What one party receives, auction by auction."""

from collections.abc import Iterator

from buckets.analysis.positions import basis
from buckets.domain.book import Book
from buckets.domain.currencies import in_units
from buckets.domain.words import cash, plain
from buckets.engine.state import EventState
from buckets.explain.story import Line, heading, say
from buckets.settlement.netting import Netting


def party_story(state: EventState, book: Book, netting: Netting, party: str) -> Iterator[Line]:
    number = book.parties.index(party)
    yield heading(f"Party {party}")
    legs = netting.positions[netting.positions["party"] == number].to_dict("records")
    if not legs:
        yield say("None of its trades is triggered.")
    for leg in legs:
        currency = book.currencies[leg["currency"]]
        bought, sold = (cash(currency, in_units(leg[side], currency)) for side in ("bought", "sold"))
        venue = netting.venues[leg["venue"]] if leg["venue"] >= 0 else None
        said = f"{f'In {venue}' if venue else 'Outside any auction'} it bought {bought} and sold {sold}"
        if venue and (settled := state.cash_at(venue)):
            payout, accrual = (_due(leg[kind], currency) for kind in ("payout", "accrual"))
            said += f"; at {plain(settled.price)} it {payout} in payouts and {accrual} in accruals"
        yield say(f"{said}.")
    for total in netting.parties[netting.parties["party"] == number].to_dict("records"):
        net = _due(total["payout"] + total["accrual"], book.currencies[total["currency"]])
        yield say(f"On its priced trades it {net} net.", "payout", "accrual")
    for flat in (found for found in basis(state)[1] if found.party == party):
        effect = f"{'cost' if flat.payout < 0 else 'gained'} it {cash(flat.currency, abs(flat.payout))}"
        yield say(f"It was flat overall but not by auction, and the difference between the prices {effect}.")


def _due(minor: int, currency: str) -> str:
    return f"{'pays' if minor < 0 else 'receives'} {cash(currency, in_units(abs(minor), currency))}"
