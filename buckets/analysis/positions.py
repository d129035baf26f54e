"""What the prices mean for each party's net position."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from buckets.domain.currencies import in_units, to_minor_unit
from buckets.engine.state import EventState


class Exposure(NamedTuple):
    dealer: str
    currency: str
    net_bought: Decimal  # protection bought less sold, in trades that settle in this auction
    point_value: Decimal  # what the dealer gains when the settlement price is one point higher


class Basis(NamedTuple):
    party: str
    currency: str
    net_bought: dict[str, Decimal]  # by auction
    payout: Decimal  # received less paid: zero, had there been one price


def exposures(state: EventState, auction: str) -> list[Exposure]:
    """For the auction's bidders and the committee's dealers, where the trades given include them."""
    book, netting = state.event.book, state.netting
    if not book or not netting or auction not in netting.venues:
        return []
    submissions = state.auctions[auction].submissions
    dealers = {*state.event.settings.dealers, *submissions.dealers}
    numbers = [n for n, party in enumerate(book.parties) if party in dealers]
    positions = netting.positions
    own = positions[
        (positions["venue"].to_numpy() == netting.venues.index(auction)) & np.isin(positions["party"], numbers)
    ]
    found = []
    for party, code, bought, sold in zip(
        *(own[name].tolist() for name in ("party", "currency", "bought", "sold")), strict=True
    ):
        currency = book.currencies[code]
        net = in_units(bought - sold, currency)
        found.append(Exposure(book.parties[party], currency, net, to_minor_unit(-net / 100, currency)))
    return found


def basis(state: EventState, most: int | None = None) -> tuple[int, list[Basis]]:
    """Parties flat over their priced trades but not flat by auction: how many, and those most affected."""
    book, netting = state.event.book, state.netting
    if not book or not netting or not state.ledger:
        return 0, []
    settled = {outcome.route.venue for outcome in state.ledger.outcomes if outcome.price is not None}
    legs = netting.positions[netting.positions["venue"].isin([n for n, v in enumerate(netting.venues) if v in settled])]
    legs = legs.assign(net=legs["bought"] - legs["sold"], open=legs["bought"] != legs["sold"])
    totals = legs.groupby(["currency", "party"], as_index=False)[["net", "payout", "open"]].sum()
    flat = totals[(totals["net"] == 0) & (totals["open"] > 0)]
    ranked = sorted(
        zip(*(flat[name].tolist() for name in ("currency", "party", "payout")), strict=True), key=lambda r: -abs(r[2])
    )
    chosen = ranked[:most]
    by_party: dict[tuple[int, int], dict[str, int]] = {(code, party): {} for code, party, _ in chosen}
    wanted = legs[legs["party"].isin([party for _, party, _ in chosen]) & legs["open"]]
    for code, party, venue, net in zip(
        *(wanted[name].tolist() for name in ("currency", "party", "venue", "net")), strict=True
    ):
        by_party.get((code, party), {})[netting.venues[venue]] = net
    found = []
    for code, party, payout in sorted(chosen, key=lambda row: (row[0], row[2])):
        currency = book.currencies[code]
        nets = {venue: in_units(net, currency) for venue, net in by_party[code, party].items()}
        found.append(Basis(book.parties[party], currency, nets, in_units(payout, currency)))
    return len(flat), found
