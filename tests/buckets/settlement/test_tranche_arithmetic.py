"""The tranche's sums against the same in fractions, on numbers that do not divide and do not fit 64 bits."""

from decimal import Decimal as D
from fractions import Fraction as F

import numpy as np
import pytest

from buckets.domain.products import ProductTerms
from buckets.settlement.tranches import Settled, alone, incurred, tranche
from tests.reference import rounded


@pytest.mark.parametrize(
    ("past_attachment", "past_exhaustion", "loss", "recovery"),
    [(-5, -5, 0, 0), (3, 4, 3, 4), (8, 7, 8, 2), (12, 1, 10, 0)],
)
def test_losses_and_recoveries_together_never_pass_the_size(past_attachment, past_exhaustion, loss, recovery):
    assert tranche(10, past_attachment, past_exhaustion) == (loss, recovery)


def exactly(terms, face, lost, recovered):
    """The incurred loss and recovery, once the entity has added these amounts."""
    size = face / terms.factor
    pool = size / (terms.exhaustion - terms.attachment)
    loss = min(max(pool * (terms.prior_loss - terms.attachment) + lost, 0), size)
    return loss, min(max(pool * (terms.prior_recovery - 1 + terms.exhaustion) + recovered, 0), size - loss)


@pytest.mark.parametrize("price", [D("63.125"), D("33.333333333"), D(0)])
@pytest.mark.parametrize(("face", "notional"), [(1_000_003, 3_000_001), (10**16 + 1, 10**16 // 3)])
@pytest.mark.parametrize(
    "terms",
    [
        ProductTerms("tranche", factor=F(123, 125), exhaustion=F(3, 100), prior_recovery=F(97, 100)),
        ProductTerms("tranche", attachment=F(3, 100), exhaustion=F(1, 10), prior_loss=F(29, 997)),
        ProductTerms("tranche", factor=F(10**9 + 7, 10**10), attachment=F(22, 100), prior_recovery=F(1, 7919)),
        ProductTerms("tranche", exhaustion=F(1, 2), prior_loss=F(1, 10**19)),  # fits 64 bits, but not when doubled
    ],
)
def test_the_sums_are_exact(terms, face, notional, price):
    only = np.zeros(1, np.int8)
    back = notional * F(price) / 100
    before, after = exactly(terms, face, 0, 0), exactly(terms, face, notional - back, back)
    steps = incurred([terms], only, np.array([face]), [Settled(np.array([notional]), [price], only)])
    assert [(F(step.loss[0], step.per[0]), F(step.recovery[0], step.per[0])) for step in steps] == [before, after]
    paid = alone(terms, face, notional, price)
    assert paid.payout.tolist() == [rounded(after[0] - before[0], "JPY")]
    assert paid.written_down.tolist() == [rounded(sum(after) - sum(before), "JPY")]
