"""Arithmetic on the API's DataFrames is exact."""

from decimal import Decimal as D

import pytest

from tests.events import FOR, M, priced, run_event, trade, votes


def settlements(*notionals):
    trades = [trade(f"T{n}", notional=notional) for n, notional in enumerate(notionals)]
    trades.append(trade("Idle", triggered_by=""))
    return run_event(votes(short=FOR), trades=trades, **priced(**{"senior-2.5y": D("63.125")})).settlements


@pytest.mark.parametrize("notional", [D(10 * M), D("1234567.89"), D("99999999999999.99")])
def test_notional_times_price(notional):
    frame = settlements(notional).set_index("trade_id")
    notionals, prices = frame["notional"], frame["price"]
    assert (notionals * prices)["T0"] == notional * D("63.125")
    assert (notionals * (100 - prices) / 100)["T0"] == notional * D("0.36875")
    assert (notionals * (1 - prices / 100) * D("1.0845"))["T0"] == notional * D("0.36875") * D("1.0845")
    assert (notionals * prices).isna()["Idle"]


def test_totals_and_shares():
    frame = settlements(10 * M, 20 * M)
    assert (frame["notional"] * frame["price"]).sum() == 1_893_750_000
    assert sorted(frame["notional"] / frame["notional"].sum()) == [D("0.25"), D("0.25"), D("0.5")]
    by_auction = frame.groupby("auction")
    assert list(by_auction["notional"].sum().astype(object) * D("63.125")) == [1_893_750_000]
    assert sorted(frame["notional"] / 1e6) == [10.0, 10.0, 20.0]
