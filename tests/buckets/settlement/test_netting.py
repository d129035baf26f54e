"""What trades net to, worked by hand. 36m at 100 bp earns a rebate of 4,000, and at a price of 90 pays 3.6m."""

from decimal import Decimal as D

import pytest

from tests.events import AGAINST, FOR, M, priced, rows, run_event, trade, votes

PAIR = "payer", "receiver", "amount", "trades"


def settle(*trades, settings=None):
    return run_event(votes(short=FOR) | (settings or {}), trades=list(trades), **priced(**{"senior-2.5y": 90}))


def test_the_coupon_is_netted_with_the_payout():
    run = settle(trade(notional=36 * M, coupon_bp=100), trade("Untriggered", triggered_by=""))
    assert rows(run.table("net_by_party"), "party", "bought", "sold", "payout", "accrual", "net") == [
        ("Bank", 0, 36 * M, -3_600_000, -4_000, -3_604_000),
        ("Fund", 36 * M, 0, 3_600_000, 4_000, 3_604_000),
    ]
    assert rows(run.table("net_by_pair"), *PAIR) == [("Bank", "Fund", 3_604_000, 1)]
    assert rows(run.table("netting"), "gross_payments") == [(3_604_000,)]


def test_no_total_passes_through_a_float():
    # 99,999,999,999,999.99 is more cents than a float holds exactly. At a price of 0 it is also the payout.
    large = D("99999999999999.99")
    run = run_event({"committee.deemed_prices.senior-2.5y": 0}, trades=[trade(notional=large)])
    assert rows(run.table("net_by_party"), "bought", "sold", "net") == [(0, large, -large), (large, 0, large)]
    assert run.results["settlement"]["currencies"][0]["gross_payments"] == str(large)


def test_only_priced_trades_between_two_parties_make_a_pair():
    unpriced = trade("Long", buyer="Insurer", maturity="2019-06-20")
    run = settle(trade("Own", seller="Fund"), trade(), unpriced)
    assert rows(run.table("net_by_pair"), *PAIR) == [("Bank", "Fund", M, 1)]


@pytest.mark.parametrize(("more", "pair"), [("0", ("Bank", "Fund", 0, 2)), ("0.1", ("Fund", "Bank", D("0.01"), 2))])
def test_a_pair_that_is_square_or_a_cent_apart(more, pair):
    run = settle(trade(), trade("Back", buyer="Bank", seller="Fund", notional=10 * M + D(more)))
    assert rows(run.table("net_by_pair"), *PAIR) == [pair]


def test_a_position_that_no_auction_settles_is_kept_apart():
    settings = votes(short=FOR, middle=FOR, long=AGAINST)
    trades = [trade(), trade("Middle", maturity="2016-06-20"), trade("Long", notional=7 * M, maturity="2019-06-20")]
    lines = run_event(settings, trades=trades, **priced(**{"senior-2.5y": 90, "senior-5y": 75})).explain("Fund")
    assert "Outside any auction it bought EUR 7,000,000" in lines
    assert "In senior-5y it bought EUR 10,000,000" in lines
