"""Pairing dealers (Terms 12(g)). test_properties.py checks that a few dealers get the best pairing there is."""

import random
from functools import partial
from itertools import product

import pytest

from cea_core import Terms
from cea_core import bond_trades as search
from cea_core.allocation import Fill

TERMS = Terms(quotation_amount=4, max_spread=2, trade_increment=2)
is_odd_lot = partial(search.is_odd_lot, TERMS)


def odd(size):
    return size in (1, 2, 3) or size % 2 == 1


def pair(bought, sold):
    fills = [
        Fill(f"{side[0]}{n}", "settlement-request", side, None, None, size, size)
        for side, sizes in (("buy", bought), ("sell", sold))
        for n, size in enumerate(sizes)
    ]
    return search.bond_trades(TERMS, fills)


def plan(bought, sold, odd_lots=0):
    buyers, sellers = (tuple(sorted(sizes, reverse=True)) for sizes in (bought, sold))
    return search._Plan(odd_lots, (), buyers, sellers)


def test_an_odd_lot_is_below_the_quotation_amount_or_off_the_increment():
    assert [size for size in range(9) if search.is_odd_lot(TERMS, size)] == [1, 2, 3, 5, 7]


def test_fewer_odd_lots_come_before_fewer_trades():
    # Each buyer of 5 needs one odd lot, and each seller of 1 is one. Both sellers of 1 to one buyer would make four.
    assert sorted(trade.size for trade in pair([5, 5], [8, 1, 1])) == [1, 1, 4, 4]


def test_trades_are_listed_largest_first_and_a_flat_dealer_has_none():
    assert pair([4, 6, 4, 0], [14, 0]) == (("b1", "s0", 6), ("b0", "s0", 4), ("b2", "s0", 4))


@pytest.mark.parametrize("sizes", [(1, 4, 5, 8, 9), (2, 3, 6, 10)])
def test_a_move_is_ranked_by_the_position_that_it_leaves(sizes):
    moves = search._moves(is_odd_lot, start := plan(sizes, sizes, odd_lots=3), 7)
    expected = []
    for i, j in product(range(len(sizes)), repeat=2):
        bought, sold = list(start.buyers), list(start.sellers)
        traded = min(bought[i], sold[j])
        bought[i] -= traded
        sold[j] -= traded
        odd_left = [sum(map(odd, side)) for side in (bought, sold)]
        still_open = sum(size > 0 for size in bought + sold)
        # A trade closes one dealer in any case, which the ranking need not count.
        expected.append((3 + odd(traded) + max(odd_left), still_open + 1, sum(odd_left), 7, i, j))
    assert list(moves) == expected


def test_only_the_largest_dealers_are_tried_so_they_are_kept_first(monkeypatch):
    monkeypatch.setattr(search, "_CANDIDATES", 1)
    # 20 with 12 leaves 8, which is now less than 10; 10 with 11 leaves 1, less than 7; 8 with 7; and 1 with 1.
    assert pair([10, 20], [7, 12, 11]) == (("b1", "s1", 12), ("b0", "s2", 10), ("b1", "s0", 7), ("b1", "s2", 1))


@pytest.mark.parametrize(("effort", "kept"), [(5, 1), (6, 2), (11, 2), (12, 3)])
def test_the_search_keeps_plans_until_its_effort_is_spent(monkeypatch, effort, kept):
    monkeypatch.setattr(search, "_PAIRS_PER_STEP", effort)
    # No two sizes are alike, so each trade leaves two dealers against three: six pairs to try next.
    assert len(search._advance(is_odd_lot, [plan([10, 22, 40], [16, 26, 30])])) == kept


def test_a_flat_dealer_stays_out_even_when_there_is_effort_for_one_plan_only(monkeypatch):
    monkeypatch.setattr(search, "_PAIRS_PER_STEP", 0)
    assert sorted(trade.size for trade in pair([5, 5], [7, 3, 0])) == [2, 3, 5]


def test_many_dealers_whose_positions_match_get_a_trade_each():
    sizes = random.Random(1).sample(range(4, 400, 2), 15)
    assert [trade.size for trade in pair(sizes, sorted(sizes))] == sorted(sizes, reverse=True)
