"""Trades that the rules treat alike are one case, so that a large book is routed only a few times."""

from datetime import date

import pytest

from buckets.committee.movement import NO_TARGET, Target, targets
from tests.events import FOR, rows, run_event, trade, votes


def state(settings=None, **tables):
    return run_event(settings, **tables)._calculation.state


@pytest.mark.parametrize(
    ("both", "other"),
    [
        ({}, {"weight": "0.008", "product": "index"}),
        ({"triggered_by": "seller"}, {"maturity": "2019-06-20"}),
        ({"clause": "CR"}, {"maturity": "2019-06-20"}),
        ({"clause": "MR"}, {"maturity": "2019-06-20"}),
        ({"triggered_by": "", "product": "recovery lock", "strike": 70}, {"maturity": "2019-06-20"}),
        ({"triggered_by": ""}, {"clause": "MR"}),
    ],
)
def test_what_bears_on_no_rule_makes_no_second_case(both, other):
    assert len(state(trades=[trade(**both), trade("Other", **both | other)]).ledger.placement.cases) == 1


def test_the_cases_do_not_depend_on_the_order_of_the_book():
    book = [trade(), trade("Seller", triggered_by="seller"), trade("Long", maturity="2019-06-20")]
    assert state(trades=book).ledger.placement.cases == state(trades=book[::-1]).ledger.placement.cases


def test_a_stretch_of_maturities_ends_only_where_the_treatment_changes():
    stretches = state(obligations="id,maturity\nA,2013-03-01\n").ladder.stretches["senior"]
    assert [(stretch.first, stretch.rule) for stretch in stretches] == [
        (date(2011, 12, 15), "limitation-date"),
        (date(2014, 6, 21), "rounding-down"),
        (date(2031, 12, 21), "past-last-date"),
    ]


def test_nobody_moves_to_the_bucket_that_the_trade_is_in():
    decisions = state(votes(short=FOR, middle=FOR, long=FOR)).decisions
    assert [targets(decisions, "senior", size) for size in (1, 3)] == [
        (NO_TARGET, Target("senior-7.5y")),
        (Target("senior-5y"), NO_TARGET),
    ]


def test_a_seller_may_move_a_trade_that_can_deliver_nothing():
    run = run_event(votes(middle=FOR), obligations="id,maturity\nB,2015-01-15\n", trades=[trade(moved_by="seller")])
    assert rows(run.settlements, "bucket", "auction") == [("senior-2.5y", "senior-5y")]


def test_the_second_trade_of_a_book_is_counted_like_the_first():
    assert rows(run_event(trades=[trade("First", triggered_by=""), trade()]).buckets, "triggered")[0] == (1,)
