"""How much of a trade is on the reference entity."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from buckets.domain.columns import Column, scale
from cea_core.rule import rule


@rule("index-weight")
def index_weight(face: Column, weights: Sequence[Decimal], weight: Column) -> Column:
    """`weight` is each trade's position in `weights`."""
    if list(weights) == [1]:
        return face
    numerator, denominator = np.array([each.as_integer_ratio() for each in weights])[weight].T
    return scale(np.maximum(face, 0), numerator, denominator)
