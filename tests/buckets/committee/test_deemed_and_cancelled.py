"""Buckets that end with a price but no auction, or an auction but no price."""

from decimal import Decimal as D

import pytest

from tests.events import (
    AGAINST,
    FOR,
    OBLIGATIONS,
    SETTINGS,
    M,
    cli,
    codes,
    doubts,
    files,
    priced,
    rows,
    run_event,
    trade,
    votes,
    write,
)

CANCELLED = {"committee.cancelled.senior-5y": "2012-02-06"}


@pytest.mark.rule("deemed-price")
def test_novo_banco_a_buyer_moves_a_seller_triggered_trade_to_the_deemed_price():
    settings = {"committee.deemed_prices.senior-2.5y": "89.96"} | votes(long=AGAINST)
    run = run_event(settings, trades=[trade(triggered_by="seller", moved_by="buyer")])
    assert rows(run.settlements, "moved_by", "auction", "price", "payout") == [("buyer", None, D("89.96"), 1_004_000)]
    assert rows(run.buckets, "buyer_moves_to")[-1] == ("senior-2.5y",)


def test_a_seller_moves_to_a_deemed_final_bucket():
    settings = {"committee.deemed_prices.senior-7.5y": 40} | votes(short=AGAINST)
    assert rows(run_event(settings, trades=[trade(moved_by="seller")]).settlements, "payout") == [(6 * M,)]


def test_a_deemed_price_that_is_nearer_comes_before_an_auction():
    settings = {"committee.deemed_prices.senior-5y": 70} | votes(short=FOR, long=AGAINST)
    run = run_event(settings, trades=[trade(maturity="2019-06-20", moved_by="buyer")], **priced(**{"senior-2.5y": 90}))
    assert rows(run.settlements, "price") == [(70,)]


def test_a_deemed_price_is_at_most_100():
    run = run_event({"committee.deemed_prices.senior-2.5y": 104}, trades=[trade()])
    assert rows(run.settlements, "price", "payout") == [(100, 0)]


@pytest.mark.rule("cancelled")
def test_a_cancelled_auctions_trades_fall_back_and_cannot_move_again():
    trades = [
        trade("Own", maturity="2016-06-20", moved_by="buyer"),
        trade("Moved in", maturity="2019-06-20", moved_by="buyer"),
        trade("Elsewhere"),
    ]
    run = run_event(
        votes(short=FOR, middle=FOR, long=AGAINST) | CANCELLED, trades=trades, **priced(**{"senior-2.5y": 90})
    )
    assert rows(run.settlements, "status", "payout") == [("fallback", None), ("fallback", None), ("auction", M)]
    assert rows(run.table("fallback"), "deliverables") == [("A; B",), ("A; B; C",)]
    assert rows(run.auctions, "status") == [("final",), ("cancelled",)]
    assert "cancelled on 6 February 2012" in run.explain("Moved in")


@pytest.mark.parametrize("quorum", [1, 8])
def test_whatever_was_submitted(quorum, tmp_path):
    event = write(tmp_path / "event", files(SETTINGS, obligations=OBLIGATIONS, **priced(**{"senior-5y": 60})))
    settings = votes(middle="held") | CANCELLED | {"terms.min_submissions": quorum}
    result = cli("run", event, "--out", tmp_path / "run", *(f"--set={key}={v}" for key, v in settings.items()))
    assert (result.exit_code, "1 auction cancelled" in result.stdout) == (0, True)
    assert "Auction cancelled" in (tmp_path / "run/report.html").read_text("utf-8")


def test_a_combined_auction_is_cancelled_under_either_name():
    settings = votes(middle=FOR) | {"committee.cancelled.subordinated-5y": "2012-02-06"}
    assert rows(run_event(settings, trades=[trade(maturity="2016-06-20")]).settlements, "status") == [("fallback",)]


def test_in_an_event_without_buckets():
    run = run_event({"credit_event": "bankruptcy", "committee.cancelled.senior": "2012-02-06"}, trades=[trade()])
    assert (rows(run.settlements, "status"), "committee-unused" in codes(run)) == ([("fallback",)], False)


def test_cancelling_an_auction_that_was_never_decided_is_a_doubt():
    assert doubts(run_event(CANCELLED)) == ["cancelled-but-not-held"]
