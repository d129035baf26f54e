"""Tranches and recovery locks, worked by hand. The buckets' prices are 90, 75 and 60."""

from decimal import Decimal as D
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.events import (
    AGAINST,
    BANKRUPTCY,
    FOR,
    M,
    files,
    message,
    priced,
    rows,
    run_event,
    run_files,
    trade,
    votes,
)

PRICES = {"senior-2.5y": 90, "senior-5y": 75, "senior-7.5y": 60}


def settle(*trades, settings=None, prices=PRICES, **tables):
    held = votes(short=FOR, middle=FOR, long=FOR)
    return run_event(held | (settings or {}), trades=list(trades), **priced(**prices), **tables)


def tranche(name="T", low=0, high=3, **columns):
    """Of a pool of 100m, in which the entity is 800,000."""
    terms = {"notional": (high - low) * M, "weight": "0.008", "attachment": f"{low}%", "exhaustion": f"{high}%"}
    return trade(name, **terms | columns)


def notice(party, amount):
    return {"trade_id": "T", "party": party, "type": "credit-event", "date": "2012-01-18", "amount": amount}


@pytest.mark.rule("tranche")
def test_dean_foods_as_s_and_p_published_it():
    slices = [tranche(f"T{low}", low, high, weight="0.01") for low, high in ((0, 15), (15, 25), (35, 100))]
    run = run_event({"credit_event": "failure-to-pay"}, trades=slices, **priced(senior=D("9.25")))
    assert rows(run.settlements, "notional", "payout", "written_down") == [
        (M, 907_500, 907_500),
        (M, 0, 0),
        (M, 0, 92_500),
    ]


@pytest.mark.parametrize(
    ("columns", "payout", "written_down", "said"),
    [
        ({}, 80_000, 80_000, "is EUR 2,920,000 of losses from being exhausted"),
        ({"triggered_by": "seller"}, 320_000, 320_000, "is EUR 2,680,000 of losses from being exhausted"),
        ({"low": 3, "high": 6, "prior_loss": "2.5%"}, 0, 0, "is EUR 420,000 of losses from attaching"),
        ({"low": 3, "high": 6, "prior_loss": "2.95%"}, 30_000, 30_000, "go from EUR 2,950,000 to EUR 3,030,000"),
        ({"prior_loss": "2.95%"}, 50_000, 50_000, "the tranche is exhausted"),
        ({"low": 22, "high": 100}, 0, 720_000, "with EUR 77,280,000 outstanding"),
        ({"low": 12, "high": 22, "prior_recovery": "77.5%"}, 0, 220_000, "EUR 220,000 is written down"),
    ],
)
def test_a_tranche_pays_what_falls_between_its_points(columns, payout, written_down, said):
    run = settle(tranche(**columns))
    assert rows(run.settlements, "product", "payout", "written_down") == [("tranche", payout, written_down)]
    assert said in run.explain("T")


def test_the_coupon_is_on_what_is_written_down():
    # Four days are rebated: 720,000 × 5% × 4/360.
    assert rows(settle(tranche(low=22, high=100, coupon_bp=500)).settlements, "accrual") == [(400,)]


@pytest.mark.rule("tranche-order")
def test_each_part_takes_its_own_price_and_the_sellers_comes_first():
    # The seller's 500,000 loses 200,000 at 60, which is 10,000 short of attaching. The buyer's 300,000 loses 30,000.
    own = tranche(low=3, high=6, prior_loss="2.79%", triggered_by="")
    run = settle(own, trade("Next"), notices=[notice("buyer", ""), notice("seller", 500_000)])
    assert rows(run.settlements, "notional", "price", "payout")[:2] == [(300_000, 90, 20_000), (500_000, 60, 0)]
    assert "tranche-order affects 1 trade" in message(run, "unconfirmed-rule")
    waiting = settle(own, notices=[notice("buyer", ""), notice("seller", 500_000)], prices={"senior-2.5y": 90})
    assert rows(waiting.settlements, "status") == [("pending",), ("pending",)]
    assert "depends on the seller's part" in waiting.explain("T")
    assert "; no settlement yet, as it needs the prices of both parts" in waiting.settlements.reason[0]


@pytest.mark.parametrize(
    ("long", "statuses"), [({}, ["pending", "pending"]), (votes(long=AGAINST), ["auction", "fallback"])]
)
def test_the_buyers_part_waits_for_a_vote_on_the_sellers_but_not_for_a_physical_settlement(long, statuses):
    notices = [notice("buyer", ""), notice("seller", 500_000)]
    auction = priced(**{"senior-2.5y": 90})
    run = run_event(votes(short=FOR) | long, trades=[tranche(triggered_by="")], notices=notices, **auction)
    assert list(run.settlements.status) == statuses


@pytest.mark.parametrize(
    ("columns", "affected"),
    [
        ({"currency": "USD"}, True),
        ({"currency": "USD", "low": 3, "high": 6, "prior_loss": "2.52000001%"}, True),  # a cent is written down
        ({"currency": "USD", "low": 3, "high": 6}, False),
        ({"currency": "GBP"}, False),
    ],
)
def test_a_currencys_holiday_bears_only_on_a_tranche_that_is_written_down(columns, affected):
    # New York was closed on 20 June 2022. At 40, the entity's 800,000 loses 480,000.
    book = [tranche(coupon_bp=100, maturity="2026-06-20", **columns)]
    dates = {"dates.credit_event": "2022-06-01", "dates.auction": "2022-07-06"}
    run = run_files(files(BANKRUPTCY, trades=book, **priced(senior=40)), dates)
    assert ("coupon-centre affects 1 trade" in message(run, "unconfirmed-rule")) == affected


def test_a_tranche_is_counted_and_moves_like_any_trade():
    run = settle(tranche(maturity="2016-06-20", moved_by="seller"), settings=votes(middle=AGAINST))
    assert (rows(run.buckets, "triggered")[1], rows(run.settlements, "payout")) == ((1,), [(320_000,)])
    assert rows(run.choices("T"), "moved_by", "payout")[1:3] == [("buyer", 80_000), ("seller", 320_000)]
    assert rows(run.table("net_by_pair"), "payer", "amount") == [("Bank", 320_000)]
    assert list(run.sweep("terms.cap_amount", [1])["payout:EUR"]) == [320_000]


@pytest.mark.parametrize(("prior_loss", "value"), [("3%", 8_000), ("2.925%", 5_000), ("2%", 0)])
def test_what_a_point_is_worth_to_a_tranche_is_not_linear(prior_loss, value):
    # A point takes the loss from 80,000 to 72,000. At 2.925%, only what is above 75,000 is paid.
    run = settle(tranche(low=3, high=6, prior_loss=prior_loss, seller="Quoter"))
    assert [(e["dealer"], D(e["point_value"])) for e in run.results["auctions"][0]["exposures"]] == [("Quoter", value)]


def test_equal_notionals_in_a_tranche_and_an_index_are_not_called_flat():
    hedge = trade("Index", buyer="Bank", seller="Fund", notional=800_000, triggered_by="seller")
    assert settle(tranche(), hedge).basis().empty


@given(
    st.sets(st.integers(1, 99), max_size=5),
    st.integers(0, 400),
    st.integers(0, 400),
    st.integers(1, 100),
    st.integers(8, 792),
)
def test_tranches_that_tile_the_pool_pay_what_the_index_pays(cuts, lost, recovered, weight, eighths):
    shared = {"weight": D(weight) / 1000, "prior_loss": f"{lost}/1000", "prior_recovery": f"{recovered}/1000"}
    slices = [tranche(f"T{low}", low, high, **shared) for low, high in pairwise([0, *sorted(cuts), 100])]
    run = settle(trade("Index", notional=100 * M, **shared), *slices, prices={"senior-2.5y": D(eighths) / 8})
    index, *paid = rows(run.settlements, "payout", "written_down")
    assert [sum(column) for column in zip(*paid, strict=True)] == [index[0], weight * 100_000]


@pytest.mark.rule("recovery-lock", "lock-by-maturity")
@pytest.mark.parametrize(
    ("maturity", "who", "payout"),
    [("2013-06-20", "seller", -2 * M), ("2013-06-20", "buyer", -2 * M), ("2019-06-20", "buyer", M)],
)
def test_a_lock_goes_by_its_maturity_and_pays_either_way(maturity, who, payout):
    run = settle(trade(product="recovery lock", strike=70, maturity=maturity, triggered_by=who))
    assert rows(run.settlements, "payout") == [(payout,)]
    assert rows(run.table("net_by_pair"), "payer") == [("Fund" if payout < 0 else "Bank",)]
    assert rows(run.choices("T"), "payout") == [(payout,), (payout,), (None,)]


def test_a_lock_has_no_rebate():
    # 36m at 100 bp is 1,000 a day, and 20 September through 15 December is 87 days.
    run = settle(trade(product="recovery lock", strike=90, notional=36 * M, coupon_bp=100))
    assert rows(run.settlements, "payout", "accrual") == [(0, -87_000)]
    assert "the buyer pays for 87 days" in run.explain("T")


def test_a_lock_requested_on_a_coupon_date_pays_for_that_day():
    lock = trade(product="recovery lock", strike=90, notional=36 * M, coupon_bp=100)
    assert rows(settle(lock, settings={"dates.request": "2011-12-20"}).settlements, "accrual") == [(-1_000,)]


def test_a_lock_and_a_swap_in_one_auction_each_take_their_own_rate():
    run = settle(trade("Lock", product="recovery lock", strike=70), trade("Swap"), trade("Other"))
    assert rows(run.settlements, "payout") == [(-2 * M,), (M,), (M,)]


def test_a_seller_may_not_move_a_lock_that_he_triggered():
    lock = {"product": "recovery lock", "strike": 70, "maturity": "2016-06-20", "moved_by": "seller"}
    run = settle(trade("A", triggered_by="seller", **lock), trade("B", **lock), settings=votes(middle=AGAINST))
    assert rows(run.settlements, "status", "payout") == [("fallback", None), ("auction", M)]


def test_what_the_name_costs_each_slice_at_each_price():
    # 10m of a 3% tranche is a pool of 333.33m, and 2,666,666.67 of the entity.
    equity, mezzanine = settle(tranche("A", 3, 6, prior_loss="2.9%"), tranche("B"), tranche("C")).results["tranches"]
    assert (equity["attachment"], equity["exhaustion"], equity["trades"]) == ("0%", "3%", 2)
    assert [cost["payout_per_10m"] for cost in equity["costs"]] == ["266666.67", "666666.67", "1066666.67"]
    assert [cost["payout_per_10m"] for cost in mezzanine["costs"]] == ["0", "333333.33", "733333.33"]


def test_a_scenario_may_choose_trades_by_product(tmp_path):
    (tmp_path / "s.toml").write_text('trades = [{ product = "tranche", triggered_by = "seller" }]')
    changed = settle(tranche(), trade("Plain")).what_if(scenario=tmp_path / "s.toml")
    assert rows(changed.settlements, "payout") == [(320_000,), (M,)]
