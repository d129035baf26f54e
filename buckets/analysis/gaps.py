"""Why prices differ: each gap split into what the midpoints already showed and what the second stage added."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from buckets.domain.words import plain, points
from buckets.engine.state import EventState


class Gap(NamedTuple):
    higher: str
    lower: str
    gap: Decimal  # between final prices
    in_midpoints: Decimal
    in_second_stage: Decimal
    message: str


def price_gaps(state: EventState) -> list[Gap]:
    """The widest first, then those between neighbours."""
    results = dict(state.finished())
    if len(results) < 2:
        return []
    ranked = sorted(results, key=lambda name: -results[name].final_price)
    chains = [list(results)]
    if state.ladder:
        chains = [
            [a for bucket in state.ladder.of(seniority) if (a := state.event.aliases[bucket.id]) in results]
            for seniority in state.ladder.lists
        ]
    pairs = [(ranked[0], ranked[-1]), *(pair for chain in chains for pair in pairwise(chain))]
    gaps = []
    for higher, lower in dict.fromkeys(tuple(sorted(pair, key=ranked.index)) for pair in pairs):
        high, low = results[higher], results[lower]
        gap, early = high.final_price - low.final_price, high.first_stage.midpoint - low.first_stage.midpoint
        gaps.append(Gap(higher, lower, gap, early, gap - early, _in_words(higher, lower, gap, early)))
    return gaps


def _in_words(higher: str, lower: str, gap: Decimal, early: Decimal) -> str:
    lead = f"{higher} cleared {points(gap)} above {lower}" if gap else f"{higher} and {lower} cleared at the same price"
    if 0 <= early <= gap and gap:
        return (
            f"{lead}: {plain(early)} was already in the midpoints, and {plain(gap - early)} arose in the second stage."
        )
    if not early:
        return f"{lead}, from the same midpoint."
    moved = "closed" if early > 0 else "made up"
    return (
        f"{lead}: its midpoint was {points(early)} {'higher' if early > 0 else 'lower'}, and the second stage "
        f"{moved} {plain(abs(gap - early))}."
    )
