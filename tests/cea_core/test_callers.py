"""The library inside someone else's program: their decimal context, and their worker processes."""

import copy
import decimal
import pickle
from decimal import Decimal as D

import pytest

from cea_core import (
    AuctionFailed,
    InitialMarket,
    InvalidSubmissions,
    LimitOrder,
    SettlementRequest,
    Terms,
    run_auction,
    run_first_stage,
)

EVERY_SIGNAL = list(decimal.getcontext().traps)
CONTEXTS = {
    "two digits": decimal.Context(prec=2),
    "rounded down": decimal.Context(prec=4, rounding=decimal.ROUND_DOWN),
    "small exponents": decimal.Context(Emax=3, Emin=-1, clamp=1),
    "every trap": decimal.Context(prec=3, traps=EVERY_SIGNAL),
    "no trap": decimal.Context(prec=1, traps=[]),
}
REQUESTS = [SettlementRequest("A", "sell", 3_000_000)]


def submitted():
    # 45.125 crosses 41.125, and the best half is 40.125/42: a midpoint of 41.0625, which is a tie and goes up.
    quotes = {"A": ("45.125", "47"), "B": (40.125, 42), "C": ("39.25", "41.125")}
    terms = Terms(quotation_amount=1_234_000, max_spread="2.25", min_submissions=3)
    return terms, [InitialMarket(dealer, *quote) for dealer, quote in quotes.items()], REQUESTS


@pytest.mark.parametrize("name", CONTEXTS)
def test_the_callers_context_changes_no_figure(name):
    with decimal.localcontext(CONTEXTS[name]) as theirs:
        first = run_first_stage(*submitted())
        result = run_auction(*submitted(), [LimitOrder("B", "buy", "43.375", 5_000_000)])
        figures = [first.midpoint, first.adjustments[0].amount, first.terms.cap, first.cap_price, result.final_price]
        filled, delivered = result.fills[0].filled, result.bond_trades
        assert decimal.getcontext() is theirs
    # A pays 4 points on 1,234,000. The cap is half of 2.25, and holds B's order back.
    assert figures == [D("41.125"), 49_360, D("1.125"), D("42.25"), D("42.25")]
    assert (filled, delivered) == (3_000_000, (("B", "A", 3_000_000),))


@pytest.mark.parametrize("name", CONTEXTS)
def test_nor_what_is_refused(name):
    with decimal.localcontext(CONTEXTS[name]), pytest.raises(ValueError, match=r"'x' is not a .*number"):
        InitialMarket("A", "x", 41)


@pytest.mark.parametrize("carry", [lambda thing: pickle.loads(pickle.dumps(thing)), copy.copy, copy.deepcopy])
def test_results_and_errors_come_back_from_a_worker(carry):
    terms, markets, requests = submitted()
    result = run_auction(terms, markets, requests)
    assert (carry(result), carry(result).fills) == (result, result.fills)
    for kind, quotes in ((InvalidSubmissions, [*markets, markets[0]]), (AuctionFailed, markets[:2])):
        with pytest.raises(kind) as raised:
            run_auction(terms, quotes)
        raised.value.add_note("in the third auction")
        back = carry(raised.value)
        assert (type(back), str(back), vars(back)) == (kind, str(raised.value), vars(raised.value))
