"""Cash, worked by hand."""

from datetime import date
from decimal import Decimal as D
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buckets.domain.calendar import Calendar
from buckets.domain.columns import scale
from buckets.settlement.accrual import accrual, coupon_centre
from tests.events import (
    BANKRUPTCY,
    FOR,
    SETTINGS,
    M,
    files,
    levels,
    message,
    priced,
    rows,
    run_event,
    run_files,
    trade,
    votes,
)
from tests.reference import rounded


def settle(trades, price=60, settings=None, **tables):
    return run_event(
        votes(short=FOR) | (settings or {}), trades=trades, **(priced(**{"senior-2.5y": D(price)}) | tables)
    )


@pytest.mark.parametrize(
    ("request_date", "maturity", "days"),
    [
        ("2011-12-15", "2013-06-20", 4),  # 16 to 19 December are rebated
        ("2011-12-19", "2013-06-20", 0),
        ("2011-12-20", "2013-06-20", -1),  # the buyer pays for the 20th itself
        ("2012-01-10", "2013-06-20", -22),
        ("2011-12-15", "2011-12-20", 5),  # the last coupon includes the maturity
        ("2011-12-15", "2011-12-15", 0),
        ("2012-01-10", "2012-02-08", 29),
        ("2012-01-10", "2012-02-09", -22),  # a coupon on the settlement date is not between
    ],
)
@pytest.mark.rule("accrual")
def test_accrual(request_date, maturity, days):
    # 36m at 100 bp is 1,000 a day.
    run = settle([trade(notional=36 * M, coupon_bp=100, maturity=maturity)], settings={"dates.request": request_date})
    assert rows(run.settlements, "payout", "accrual", "net") == [(14_400_000, 1000 * days, 14_400_000 + 1000 * days)]


@pytest.mark.parametrize(
    ("dates", "days", "counted_from"),
    [
        (("2014-12-01", "2015-01-09", "2014-12-20"), 19, "2014-12-20"),  # it matures on a Saturday
        (("2011-12-20", "2011-12-20", "2013-06-20"), -1, "2011-12-20"),  # requested and settled on a coupon date
    ],
)
def test_the_period_from_the_request_the_settlement_and_the_maturity(dates, days, counted_from):
    assert accrual(Calendar(("London",)), *map(date.fromisoformat, dates)) == (days, date.fromisoformat(counted_from))


@pytest.mark.parametrize("maturity", ["2013-06-20", "2009-09-20"])
def test_a_coupon_date_moves_to_the_next_business_day_and_a_maturity_does_not(maturity):
    # 20 September 2009 was a Sunday: Thomson's rebate runs from 11 August to 20 September.
    dates = {
        "restructuring": "2009-06-15",
        "request": "2009-08-10",
        "final_list": "2009-10-06",
        "auction": "2009-10-22",
    }
    settings = {f"dates.{key}": day for key, day in dates.items()}
    book = [trade(notional=36 * M, coupon_bp=100, maturity=maturity)]
    run = settle(book, settings=settings, obligations="id,maturity\nA,2010-01-01\n")
    assert rows(run.settlements, "accrual") == [(41_000,)]
    assert ("20 September 2009" if maturity < "2010" else "21 September 2009") in run.explain("T")


@pytest.mark.parametrize(
    ("event", "dates", "missing"),
    [(BANKRUPTCY, {"dates.auction": "2012-02-02"}, "request"), (SETTINGS.partition("final_list")[0], {}, "auction")],
)
def test_a_coupon_waits_for_its_dates(event, dates, missing):
    run = run_files(files(event, trades=[trade(coupon_bp=100)]), dates)
    assert f"dates.{missing}, to work out the accrued coupon" in [step["note"] for step in run.results["steps"]]


def test_a_trade_with_no_coupon_is_not_moved_by_a_holiday():
    book = [trade(f"T{n}", coupon_bp=bp, currency="USD", maturity="2026-06-20") for n, bp in enumerate((0, 0, 1))]
    dates = {"dates.credit_event": "2022-06-01", "dates.auction": "2022-07-06"}
    run = run_files(files(BANKRUPTCY, trades=book, **priced(senior=40)), dates)
    assert "coupon-centre affects 1 trade" in message(run, "unconfirmed-rule")


@pytest.mark.parametrize(("currency", "centres"), [("USD", ("London", "New York")), ("GBP", None), ("CHF", None)])
def test_a_currencys_centre_is_added_if_it_has_one_that_is_not_there(currency, centres):
    assert coupon_centre(Calendar(("London",)), currency).centres == (centres or ("London",))


@pytest.mark.parametrize(
    ("currency", "request_date", "auction", "days"),
    [
        ("USD", "2022-06-01", "2022-07-06", 19),  # New York was closed on Monday 20 June, and London open
        ("GBP", "2022-06-01", "2022-07-06", 18),
        ("USD", "2022-06-30", "2022-07-27", -10),
        ("JPY", "2020-03-02", "2020-04-01", 20),  # Tokyo was closed on Friday 20 March
        ("EUR", "2020-03-02", "2020-04-01", 17),
    ],
)
@pytest.mark.rule("coupon-centre")
def test_a_coupon_date_avoids_the_holidays_of_its_currency(currency, request_date, auction, days):
    book = [trade(notional=36 * M, coupon_bp=100, currency=currency, maturity="2026-06-20")]
    dates = {"dates.credit_event": request_date, "dates.auction": auction}
    run = run_files(files(BANKRUPTCY, trades=book, **priced(senior=40)), dates)
    assert rows(run.settlements, "accrual") == [(1000 * days,)]
    assert ("coupon-centre affects 1 trade" in message(run, "unconfirmed-rule")) == (currency in ("USD", "JPY"))
    assert f"{abs(days)}/360" in run.explain("T")


@pytest.mark.rule("payout", "index-weight")
def test_half_a_minor_unit_goes_away_from_zero():
    trades = [
        trade("EUR", notional=1_000_004),
        trade("JPY", notional=1_000_400, currency="JPY"),
        trade("Index", notional=1_000_001, weight="0.005"),
    ]
    assert rows(settle(trades, "99.875").settlements, "notional", "payout") == [
        (1_000_004, D("1250.01")),
        (1_000_400, 1_251),
        (D("5000.01"), D("6.25")),
    ]


def test_yen_stays_exact():
    run = settle([trade(notional=10**13 + 1, currency="JPY", coupon_bp=500)], "63.125")
    assert rows(run.settlements, "payout", "accrual") == [(3_687_500_000_000, 5_555_555_556)]


@pytest.mark.parametrize("trades", [400, 1000])
def test_totals_near_and_beyond_64_bits(trades):
    run = settle([trade(f"T{n}", notional=10**14 - 1) for n in range(trades)], 1)
    assert rows(run.table("net_by_pair"), "amount") == [(D(10**14 - 1) * trades * 99 / 100,)]
    assert run.results["settlement"]["currencies"][0]["gross_notional"] == str((10**14 - 1) * trades)


@given(
    st.lists(st.integers(0, 10**16), max_size=4),
    st.integers(-(10**12), 10**12),
    st.integers(10**10, 10**14) | st.just(10**12),
)
def test_scaling_is_exact(amounts, numerator, denominator):
    expected = [rounded(Fraction(amount * numerator, denominator), "JPY") for amount in amounts]
    assert scale(np.array(amounts, np.int64), numerator, denominator).tolist() == expected


def test_netting_keeps_currencies_apart():
    legs = [("A", "B", 10, "EUR"), ("B", "A", 4, "EUR"), ("B", "C", 6, "EUR"), ("C", "A", 1, "USD")]
    run = settle(
        [trade(f"T{n}", buyer=b, seller=s, notional=size * M, currency=c) for n, (b, s, size, c) in enumerate(legs)], 50
    )
    assert rows(run.table("net_by_pair"), "currency", "payer", "receiver", "amount", "trades") == [
        ("EUR", "B", "A", 3 * M, 2),
        ("EUR", "C", "B", 3 * M, 1),
        ("USD", "A", "C", M / 2, 1),
    ]
    assert rows(run.table("net_by_party"), "party", "net")[:3] == [("A", 3 * M), ("B", 0), ("C", -3 * M)]
    assert rows(run.table("netting"), "gross_notional", "net_notional", "netting_ratio", "gross_payments")[0] == (
        20 * M,
        6 * M,
        D("0.3"),
        10 * M,
    )


def test_requests_and_orders_that_do_not_fit_a_position_are_findings():
    requests = [
        {"auction": "senior-2.5y", "dealer": d, "side": "sell", "size": n * M} for d, n in (("Fund", 11), ("Bank", 1))
    ]
    orders = [{"auction": "senior-2.5y", "dealer": "Quoter", "side": "buy", "price": 50, "size": 13 * M}]
    run = settle([trade()], settlement_requests=requests, limit_orders=orders)
    said = message(run, "request-wrong-side")
    assert "Fund (asks to sell EUR 11,000,000; is a net buyer of EUR 10,000,000)" in said
    assert "Bank (asks to sell EUR 1,000,000; is a net seller of EUR 10,000,000)" in said
    assert levels(run, "request-wrong-side") == levels(run, "orders-exceed-open-interest") == ["note"]


@pytest.mark.parametrize(("size", "said"), [(4, False), (5, True)])
def test_a_dealers_initial_quote_counts_with_its_orders(size, said):
    requests = [{"auction": "senior-2.5y", "dealer": "Quoter", "side": "sell", "size": 5 * M}]
    orders = [{"auction": "senior-2.5y", "dealer": "Quoter", "side": "buy", "price": 50, "size": size * M}]
    run = settle([trade()], settlement_requests=requests, limit_orders=orders)
    assert ("Quoter (EUR 6,000,000)" in message(run, "orders-exceed-open-interest")) == said
