"""What is valid (Terms 21), each on either side of its boundary, and what a dealer is told."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from cea_core import InitialMarket, InvalidSubmissions, LimitOrder, SettlementRequest, Terms, run_auction

TERMS = Terms(quotation_amount=1_000, max_spread=2, min_submissions=1)
SOUND = {
    "initial-market": InitialMarket("A", 40, 42),
    "settlement-request": SettlementRequest("A", "sell", 9_000),
    "limit-order": LimitOrder("A", "buy", 40, 1_000),
}
SOURCES = {type(submission): source for source, submission in SOUND.items()}


def hold(*added, **terms):
    lists = ([sound, *(each for each in added if type(each) is type(sound))] for sound in SOUND.values())
    return run_auction(replace(TERMS, **terms), *lists)


@pytest.mark.parametrize(
    ("submission", "problem"),
    [
        (InitialMarket("B", "-0.125", 1), "the bid -0.125 is negative"),
        (InitialMarket("B", "40.1", 41), "the bid 40.1 is not a multiple of the price increment 0.125"),
        (InitialMarket("B", 40, "41.1"), "the offer 41.1 is not a multiple of the price increment 0.125"),
        (InitialMarket("B", 40, 40), "the bid 40 is not below the offer 40"),
        (InitialMarket("B", 40, "42.125"), "the spread 2.125 is wider than the maximum 2"),
        (InitialMarket("A", 40, 41), "A already has an initial market in this auction"),
        (SettlementRequest("B", "buy", -1), "the size -1 is negative"),
        (SettlementRequest("B", "buy", 1_001), "the size 1,001 is not a multiple of the amount increment 1,000"),
        (LimitOrder("B", "buy", "-0.125", 1_000), "the price -0.125 is negative"),
        (LimitOrder("B", "buy", "0.1", 1_000), "the price 0.1 is not a multiple of the price increment 0.125"),
        (LimitOrder("B", "buy", 40, -1_000), "the size -1,000 is negative"),
        (LimitOrder("B", "buy", 40, 1), "the size 1 is not a multiple of the amount increment 1,000"),
        (LimitOrder("B", "buy", 40, 0), "the size is zero"),
        (LimitOrder("B", "sell", 40, 1_000), "an order to sell is on the same side as the open interest"),
    ],
)
def test_an_invalid_submission_is_named_with_its_place(submission, problem):
    with pytest.raises(InvalidSubmissions) as raised:
        hold(submission)
    source = SOURCES[type(submission)]
    assert [violation[:3] for violation in raised.value.violations] == [(source, 1, problem)]
    assert str(raised.value) == f"{source} 2: {problem}"


def test_the_least_that_is_valid():
    result = hold(InitialMarket("B", 0, "0.125"), SettlementRequest("B", "buy", 0), LimitOrder("B", "buy", 0, 1_000))
    assert len(result.fills) == 6


def test_an_order_at_nothing_on_the_wrong_side_has_that_fault_alone():
    with pytest.raises(InvalidSubmissions, match=r"^limit-order 2: an order to sell [^\n]*$"):
        hold(LimitOrder("B", "sell", 0, 1_000))


def test_an_invalid_market_does_not_use_up_a_dealers_one():
    with pytest.raises(InvalidSubmissions) as raised:
        hold(InitialMarket("B", 41, 40), InitialMarket("B", 40, 41))
    assert [violation.position for violation in raised.value.violations] == [1]


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: LimitOrder("A", "bid", 40, 1), "side must be 'buy' or 'sell', not 'bid'"),
        (lambda: SettlementRequest("A", "offer", 1), "side must be 'buy' or 'sell', not 'offer'"),
        (lambda: SettlementRequest("A", "buy", 1.5), "1.5 is not a whole number"),
        (lambda: InitialMarket("A", "forty", 41), "'forty' is not a number"),
        (lambda: InitialMarket("A", 40, float("inf")), "inf is not a finite number"),
        (lambda: replace(TERMS, rounding_amount=0), "rounding_amount must be above zero, not 0"),
        (lambda: replace(TERMS, band=-1), "band must be above zero, not -1"),
        (lambda: replace(TERMS, mechanism="Dutch"), "mechanism must be one of .*, not 'Dutch'"),
    ],
)
def test_what_is_no_submission_or_term_at_all(make, said):
    with pytest.raises(ValueError, match=said):
        make()


def test_numbers_are_taken_as_written():
    terms, order = replace(TERMS, cap_amount=0, band=0, price_increment=0.1), LimitOrder("A", "buy", 0.1, "1e3")
    assert (terms.cap, terms.band, terms.price_increment, order.price, order.size) == (0, 0, D("0.1"), D("0.1"), 1_000)
    assert (TERMS.cap, TERMS.lot, replace(TERMS, trade_increment=500).lot) == (1, 1_000, 500)
