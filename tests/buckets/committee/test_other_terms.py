"""Trades whose clause or Definitions are not the event's."""

import pytest

from tests.events import (
    FOR,
    SETTINGS,
    M,
    doubts,
    files,
    message,
    priced,
    rows,
    run_event,
    run_files,
    said,
    trade,
    votes,
)

PRICES = priced(**{"senior-2.5y": 90, "senior-7.5y": 60})


def settle(*trades, settings=None, **tables):
    return run_event(votes(short=FOR, long=FOR) | (settings or {}), trades=list(trades), **PRICES, **tables)


@pytest.mark.parametrize(("ours", "theirs"), [("MM", "MR"), ("MR", "MM")])
@pytest.mark.rule("other-clause", "seller-triggered")
def test_the_other_clause_has_no_limit_when_the_seller_triggers(ours, theirs):
    run = settle(trade(clause=theirs, triggered_by="seller"), settings={"clause": ours})
    assert rows(run.settlements, "bucket", "payout") == [("senior-7.5y", 4 * M)]
    assert rows(run.buckets, "triggered") == [(0,), (0,), (1,)]


@pytest.mark.rule("other-clause-by-buyer")
def test_when_the_buyer_triggers_it_falls_back_uncounted_and_cannot_move():
    run = settle(trade(clause="MR", maturity="2016-06-20", moved_by="both"))
    assert rows(run.settlements, "status", "bucket", "moved_by") == [("fallback", None, None)]
    assert rows(run.buckets, "triggered") == [(0,)] * 3
    assert "other-clause-by-buyer affects 1 trade" in message(run, "unconfirmed-rule")
    assert "not worked out" in run.table("fallback")["deliverables"][0]
    assert rows(run.choices("T"), "triggered_by", "payout") == [("buyer", None), ("seller", 4 * M), ("nobody", None)]


def test_each_part_of_such_a_trade_goes_its_own_way():
    notices = [{"trade_id": "T", "party": "seller", "type": "credit-event", "date": "2012-01-19", "amount": 3 * M}]
    run = settle(trade(clause="MR"), notices=notices)
    assert rows(run.settlements, "status", "notional") == [("fallback", 7 * M), ("auction", 3 * M)]


def test_in_an_old_r_event_too():
    trades = [trade(who, clause="MM", triggered_by=who) for who in ("buyer", "seller")]
    run = run_event({"clause": "CR"}, trades=trades, **priced(senior=60))
    assert rows(run.settlements, "status", "payout") == [("fallback", None), ("auction", 4 * M)]


@pytest.mark.parametrize(
    ("definitions", "columns", "covered"),
    [
        (2009, {"clause": "MM14"}, False),
        (2009, {"clause": "CR14"}, False),
        (2009, {"clause": "MM", "ISDA Definitions": "ISDA2014Credit"}, False),
        (2009, {"clause": "MM03"}, True),
        (2014, {"clause": "MM"}, True),
        (2014, {"clause": "Mod Mod R (2003)"}, False),
        (2014, {"definitions": 2003}, False),
    ],
)
@pytest.mark.rule("other-definitions")
def test_a_trade_that_names_the_other_definitions_is_not_covered(definitions, columns, covered):
    run = settle(trade(**columns), settings={"definitions": definitions})
    assert rows(run.settlements, "payout") == [(M if covered else None,)]
    assert ("1 trade with a notional of EUR 10,000,000" in message(run, "definitions-differ")) != covered
    assert doubts(run) == []


def test_in_any_credit_event():
    trades = [trade("Old", clause="XR03"), trade("New", clause="XR14")]
    event = SETTINGS.replace('"restructuring"', '"bankruptcy"')
    assert rows(run_files(files(event, trades=trades, **priced(senior=60))).settlements, "payout") == [
        (4 * M,),
        (None,),
    ]
    unsaid = files(event.replace('definitions = "2009"', ""), trades=trades)
    assert doubts(run_files(unsaid)) == ["definitions-unknown"]


def test_definitions_that_are_not_certain_are_a_doubt():
    assert doubts(settle(trade(definitions="1999"))) == ["unknown-definitions"]
    assert doubts(settle(trade(definitions="2003", clause="MM14"))) == ["definitions-conflict"]
    assumed = files(SETTINGS.replace('definitions = "2009"', ""), trades=[trade(clause="MM14")])
    assert doubts(run_files(assumed)) == ["definitions-differ"]


DIFFER = (
    "The event is under the 2003 Definitions, so it does not cover 2 trades with a "
    "notional of EUR 10,000,000 and JPY 10,000,000 under the 2014 Definitions. Each set of Definitions has an event "
    "of its own."
)
REMEDY = 'Set definitions to "2009" or "2014", and run the other trades as an event of their own.'


def test_the_trades_under_other_definitions_are_counted_and_the_first_is_pointed_to():
    trades = [trade(currency="USD"), trade("A", clause="MM14"), trade("B", clause="MM14", currency="JPY")]
    assert said(run_event(trades=trades), "definitions-differ") == [("warning", "trades.csv", 3, DIFFER)]
    assumed = run_files(files(SETTINGS.replace('definitions = "2009"', ""), trades=trades))
    assert said(assumed, "definitions-differ") == [
        ("doubt", "trades.csv", 3, f"{DIFFER} The event's were assumed. {REMEDY}")
    ]


@pytest.mark.parametrize(("clauses", "mixed"), [("XR03 XR14", True), ("XR03 XR", False), ("XR14 XR", False)])
def test_an_event_that_names_no_definitions_is_in_doubt_only_if_its_trades_name_both(clauses, mixed):
    event = SETTINGS.replace('"restructuring"', '"bankruptcy"').replace('definitions = "2009"', "")
    run = run_files(files(event, trades=[trade(clause, clause=clause) for clause in clauses.split()]))
    text = "Some trades name the 2003 Definitions and some the 2014, and the event names none. All are settled."
    assert said(run, "definitions-unknown") == [("doubt", "event.toml", None, f"{text} {REMEDY}")] * mixed
    assert rows(run.settlements, "triggered_by") == [("automatic",)] * 2
