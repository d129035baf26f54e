"""Invented auctions worked through by the rules, each to sell and, with every price taken from 100, to buy."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from cea_core import InitialMarket, LimitOrder, SettlementRequest, Terms, run_auction
from cea_core.pricing import clear

M = 1_000_000
TERMS = Terms(quotation_amount=2 * M, max_spread=4, cap_amount=1, min_submissions=1)
# 44 crosses 41. The best half of the rest is 40/41.5 and 39/42, so the midpoint is 162.5 / 4 = 40.625.
QUOTES = "44/46 40/43 39/41 38/42 37.5/41.5"
DOUBLE = {"mechanism": "double", "price_increment": 1}


class Way:
    """Takes an auction written with the open interest to sell, and holds it this way round."""

    def __init__(self, heavy):
        self.heavy, self.light = heavy, "buy" if heavy == "sell" else "sell"

    def price(self, price):
        return D(price) if self.heavy == "sell" else 100 - D(price)

    def side(self, side):
        return self.heavy if side == "sell" else self.light

    def hold(self, requests, orders=(), quotes=QUOTES, **terms):
        pairs = (sorted(map(self.price, pair.split("/"))) for pair in quotes.split())
        return run_auction(
            replace(TERMS, **terms),
            [InitialMarket(dealer, *pair) for dealer, pair in zip("ABCDEFG", pairs, strict=False)],
            [SettlementRequest(dealer, self.side(side), size) for dealer, side, size in requests],
            [LimitOrder(dealer, self.side(side), self.price(price), size) for dealer, side, price, size in orders],
        )


@pytest.fixture(params=["sell", "buy"])
def way(request):
    return Way(request.param)


def test_a_whole_auction(way):
    orders = [("D", "buy", 45, M), ("E", "buy", 39, 4 * M), ("B", "buy", 30, M)]
    result = way.hold([("A", "sell", 11 * M), ("B", "buy", M)], orders)
    first, at = result.first_stage, way.price
    assert (first.midpoint, first.midpoint_tied, first.cap_price) == (at("40.625"), False, at("41.625"))
    assert (first.open_interest, first.direction) == (10 * M, way.heavy)
    assert [{pair.bid, pair.offer} for pair in first.best_half] == [{at(40), at("41.5")}, {at(39), at(42)}]
    assert first.adjustments == (("A", at(44), 67_500),)  # 3.375 points on 2m
    # 5m is filled at better prices than 39. The other 5m is shared 2 to 4, and the odd 1,000 goes to the larger.
    assert result.fills == (
        ("D", "limit-order", way.light, at("41.625"), at(45), M, M),
        ("A", "initial-market", way.light, at("40.625"), at(44), 2 * M, 2 * M),
        ("B", "initial-market", way.light, at(40), at(40), 2 * M, 2 * M),
        ("C", "initial-market", way.light, at(39), at(39), 2 * M, 1_666_000),
        ("E", "limit-order", way.light, at(39), at(39), 4 * M, 3_334_000),
        ("D", "initial-market", way.light, at(38), at(38), 2 * M, 0),
        ("E", "initial-market", way.light, at("37.5"), at("37.5"), 2 * M, 0),
        ("B", "limit-order", way.light, at(30), at(30), M, 0),
        ("A", "settlement-request", way.heavy, None, None, 11 * M, 11 * M),
        ("B", "settlement-request", way.light, None, None, M, M),
    )
    assert (result.final_price, result.settlement_price, result.exhausted) == (at(39), at(39), False)
    delivered = [("E", 3_334_000), ("B", 3 * M), ("C", 1_666_000), ("D", M)]
    assert result.bond_trades == tuple((d, "A", n) if way.heavy == "sell" else ("A", d, n) for d, n in delivered)
    assert first.rules == ("midpoint", "open-interest", "adjustment")
    assert result.rules == ("final-price", "pro-rata", "settlement-price", "bond-trades")


@pytest.mark.parametrize(("size", "price"), [(1, "40.625"), (4 * M, 40), (4 * M + 1, 39), (5 * M, 39)])
def test_the_last_unit_of_open_interest_sets_the_price(way, size, price):
    result = way.hold([("A", "sell", size)], amount_increment=1)
    assert (result.final_price, result.first_stage.direction) == (way.price(price), way.heavy)
    assert result.rules == ("final-price", "settlement-price", "bond-trades")  # one order part filled shares nothing


def test_two_orders_that_share_two_units_are_filled_pro_rata(way):
    result = way.hold([("A", "sell", 2)], [(d, "buy", 41, 5) for d in "BC"], amount_increment=1, rounding_amount=1)
    assert ([fill.filled for fill in result.fills[:2]], "pro-rata" in result.rules) == ([1, 1], True)


def test_a_quote_that_does_not_cross_enters_at_its_own_price_but_the_cap_still_holds(way):
    # The best half is 40/40.5 and 37/41, so the midpoint is 39.625, and A's bid is better than a cap of a quarter.
    result = way.hold([("A", "sell", M)], quotes="40/41 37/40.5 37/41", cap_amount="0.25", vintage="2009")
    assert (result.book[0].price, result.final_price) == (way.price(40), way.price("39.875"))


@pytest.mark.parametrize(
    ("quotes", "vintage", "enters"),
    [
        ("41/45 41/45 38/41", "2010", 41),  # 41 touches 41, which is enough; the midpoint is 43
        ("41/45 41/45 38/41", "2009", 43),
        ("41/42 40/42 38/41", "2010", 41),  # the midpoint is 41 itself
    ],
)
def test_a_crossing_quote_no_better_than_the_midpoint_pays_nothing(way, quotes, vintage, enters):
    result = way.hold([("A", "sell", M)], quotes=quotes, vintage=vintage)
    assert [pair.tradeable for pair in result.first_stage.matched] == [True, False, False]
    assert (result.book[0].price, result.first_stage.adjustments) == (way.price(enters), ())
    assert "adjustment" not in result.first_stage.rules


@pytest.mark.parametrize(
    ("quotes", "midpoint", "tied"),
    [
        ("40/41 40/42 30/44", 41, False),  # 40.75
        ("40/41 39/41 30/44", 40, False),  # 40.25
        ("40/41 39/42 30/44", 41, True),  # 40.5
        ("40/42 40/42 39/42 39/42 30/44", 41, False),  # 40.83
        ("40/41 40/41 40/41 39/41 30/44 30/44 30/44", 40, False),  # 40.375
    ],
)
def test_the_midpoint_goes_to_the_nearest_increment(quotes, midpoint, tied):
    first = Way("sell").hold([], quotes=quotes, price_increment=1, max_spread=14).first_stage
    assert (first.midpoint, first.midpoint_tied, "midpoint-tie" in first.rules) == (midpoint, tied, tied)


def test_without_open_interest_orders_on_both_sides_stand_as_given_and_none_is_filled(way):
    result = way.hold([], [("A", "sell", 30, M), ("B", "buy", 50, M)])
    assert (result.first_stage.direction, result.first_stage.cap_price) == ("none", None)
    assert set(result.fills) == {
        ("A", "limit-order", way.heavy, way.price(30), way.price(30), M, 0),
        ("B", "limit-order", way.light, way.price(50), way.price(50), M, 0),
    }
    assert (result.final_price, result.settlement_price) == (way.price("40.625"), way.price("40.625"))
    assert (result.exhausted, result.priced_by, result.bond_trades) == (False, "open-interest", ())


def test_an_open_interest_that_is_tried_at_nothing_gives_the_midpoint(way):
    result = way.hold([("A", "sell", M)], [("B", "buy", 41, M)])
    assert clear(result.first_stage, result.book, 0).final_price == way.price("40.625")


def test_a_book_that_runs_out_says_so(way):
    result = way.hold([("A", "sell", 11 * M)])
    assert (result.final_price, result.exhausted, result.priced_by) == (way.price(0), True, "book-runs-out")


def test_a_dealers_rows_are_netted_where_the_first_stood(way):
    rows = [("A", "buy", 1), ("B", "sell", 5), ("A", "sell", 2), ("B", "buy", 5), ("A", "buy", 0), ("C", "buy", 0)]
    first = way.hold(rows, amount_increment=1).first_stage
    netted = [("A", way.heavy, 1), ("B", way.heavy, 0), ("A", way.light, 0), ("C", way.light, 0)]
    assert (first.requests, "one-request" in first.rules) == (tuple(SettlementRequest(*row) for row in netted), True)


@pytest.mark.parametrize(
    ("requested", "orders", "band", "price", "filled", "exhausted"),
    [
        (3, [("buy", 45, 5)], None, 41, [3], False),  # any price to 45 trades 3, and the midpoint is 41
        (0, [("buy", 45, 5), ("sell", 43, 5)], None, 43, [5, 5], False),
        (0, [("buy", 39, 5), ("sell", 35, 5)], None, 39, [5, 5], False),
        (0, [("buy", 45, 5), ("buy", 43, 1), ("sell", 40, 5)], None, 44, [5, 0, 5], False),  # no bid left unfilled
        (0, [("buy", 40, 5), ("sell", 42, 5)], None, 41, [0, 0], False),
        (3, [("buy", 30, 3)], None, 30, [3], False),
        (3, [("buy", 30, 2)], None, 30, [2], True),
        (3, [("buy", 30, 3), ("buy", 39, 1)], "2.5", 39, [0, 1], True),  # the band is two whole increments
        (
            0,
            [("buy", 39, 2), ("sell", 38, 2), ("sell", 39, 1)],
            "2.5",
            39,
            [2, 2, 0],
            False,
        ),  # not 38.5, which balances
        (0, [("buy", 50, 5), ("buy", 50, 1), ("sell", 43, 2), ("sell", 44, 4)], 2, 43, [2, 0, 2, 0], False),
    ],
)
def test_double_auction(way, requested, orders, band, price, filled, exhausted):
    placed = [(str(n), *order) for n, order in enumerate(orders)]
    result = way.hold([("A", "sell", requested)], placed, "40/42", band=band, amount_increment=1, **DOUBLE)
    assert (result.final_price, result.settlement_price) == (way.price(price), way.price(price))
    assert [fill.filled for fill in sorted(result.fills)[:-1]] == filled
    assert (result.exhausted, result.priced_by) == (exhausted, "double-auction")


@pytest.mark.parametrize(
    ("quotes", "order", "prices"), [("1/3", ("buy", 0, 1), (0, 0)), ("99/101", ("sell", 105, 1), (105, 100))]
)
def test_a_double_auction_goes_down_to_nothing_and_above_par(quotes, order, prices):
    request = ("A", "sell" if order[0] == "buy" else "buy", 1)
    result = Way("sell").hold([request], [("B", *order)], quotes, amount_increment=1, **DOUBLE)
    assert (result.final_price, result.settlement_price) == prices
