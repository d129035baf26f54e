"""The arithmetic of an index trade or a tranche."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from buckets.domain.products import ProductTerms
from buckets.domain.words import exactly, share
from buckets.explain.story import Line, say

Money = Callable[[int], str]  # minor units, in words


def nearest(amount: Fraction) -> int:
    """Of an amount that is not negative."""
    return int(amount + Fraction(1, 2))


def notional_story(terms: ProductTerms, face: int, notional: int, money: Money) -> Iterator[Line]:
    original = money(nearest(int(face) * terms.original))
    if terms.factor != 1:
        said = f"That is the current notional. At a factor of {exactly(terms.factor)}, the original was {original}."
        yield say(said, "index-factor")
    if terms.product == "tranche" and not terms.lacks:
        attachment, exhaustion = share(terms.attachment), share(terms.exhaustion)
        pool = money(nearest(int(face) * terms.pool))
        worked = f"{original} / ({exhaustion} − {attachment}) = {pool}"
        yield say(f"It is the {attachment} to {exhaustion} tranche of a pool of {worked}.")
    if terms.weight != 1:
        said = f"At an index weight of {exactly(terms.weight)} it takes part with {money(notional)}."
        yield say(said, "index-weight")
