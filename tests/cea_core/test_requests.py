"""A dealer's rows are one net request (Terms 4)."""

import pytest

from cea_core import InitialMarket, LimitOrder, SettlementRequest, Terms, run_auction

M = 1_000_000


def hold(requests, order):
    terms = Terms(quotation_amount=M, max_spread=2, min_submissions=1)
    given = [SettlementRequest(dealer, side, size) for dealer, side, size in requests]
    return run_auction(terms, [InitialMarket("Birch", 39, 41)], given, [LimitOrder("Birch", *order)])


@pytest.mark.parametrize(("heavy", "light", "price"), [("sell", "buy", 30), ("buy", "sell", 50)])
@pytest.mark.rule("one-request", "bond-trades")
def test_when_the_book_runs_out_the_net_requests_share_it(heavy, light, price):
    # Each asks for 20m net, so each has half of the 8m in the book.
    result = hold(
        [("Cedar", heavy, 30 * M), ("Cedar", light, 10 * M), ("Dogwood", heavy, 20 * M)], (light, price, 7 * M)
    )
    assert [(f.dealer, f.size, f.filled) for f in result.fills if f.price is None] == [
        ("Cedar", 20 * M, 4 * M),
        ("Dogwood", 20 * M, 4 * M),
    ]
    assert [trade.size for trade in result.bond_trades] == [4 * M, 4 * M]


def test_the_rounding_amount_goes_to_the_larger_net_request():
    # 2m is shared 4 to 3: 1,142,857 and 857,142, rounded down to thousands. The 1,000 left goes to Cedar's 4m.
    result = hold([("Dogwood", "sell", 3 * M), ("Cedar", "sell", 2 * M), ("Cedar", "sell", 2 * M)], ("buy", 30, M))
    assert [f.filled for f in result.fills if f.price is None] == [857_000, 1_143_000]


def test_rows_that_cancel_ask_for_nothing():
    result = hold([("Cedar", "sell", 5 * M), ("Cedar", "buy", 5 * M), ("Dogwood", "sell", 9 * M)], ("buy", 30, M))
    assert result.bond_trades == (("Birch", "Dogwood", 2 * M),)
