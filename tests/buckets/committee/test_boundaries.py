"""Settings and constants that few events meet, each tried on both sides."""

from decimal import Decimal as D

import pytest

import buckets
from buckets.domain.currencies import to_minor_unit
from tests.events import FOR, SETTINGS, M, files, priced, rows, run_event, run_files, trade, votes


@pytest.mark.parametrize(("given", "status"), [({}, "untriggered"), ({"dates.seller_cutoff": "2012-01-20"}, "pending")])
def test_a_given_seller_cut_off_decides_a_notice(given, status):
    notices = [{"trade_id": "T", "party": "seller", "type": "credit-event", "date": "2012-01-20"}]
    assert rows(run_event(given, trades=[trade(triggered_by="")], notices=notices).settlements, "status") == [(status,)]


@pytest.mark.parametrize(("day", "definitions"), [("2014-10-05", "2009"), ("2014-10-06", "2014")])
def test_the_2014_definitions_begin_on_6_october(day, definitions):
    event = SETTINGS.replace('definitions = "2009"', "")
    run = run_files(files(event), {"dates": f"{{ restructuring = {day} }}"})
    assert run.results["event"]["definitions"] == definitions


@pytest.mark.parametrize(
    ("amount", "currency", "rounded"),
    [("0.125", "EUR", "0.13"), ("0.1249", "EUR", "0.12"), ("-0.125", "EUR", "-0.13"), ("2.5", "JPY", "3")],
)
def test_half_a_minor_unit_rounds_away_from_zero(amount, currency, rounded):
    assert to_minor_unit(D(amount), currency) == D(rounded)


def test_a_payout_of_half_a_cent_rounds_up():
    run = run_event(votes(short=FOR), trades=[trade(notional="10000000.05")], **priced(**{"senior-2.5y": 90}))
    assert rows(run.settlements, "payout") == [(D("1000000.01"),)]


def test_requests_in_yen_are_in_hundreds_of_thousands():
    def held(currency, size):
        requests = [{"auction": "senior-2.5y", "dealer": "Quoter", "side": "sell", "size": size}]
        tables = priced(**{"senior-2.5y": 60}) | {"settlement_requests": requests}
        return run_event(votes(short=FOR) | {"currency": currency}, **tables).results["auctions"][0]["open_interest"]

    assert (held("EUR", 5_001_000), held("JPY", 5_100_000)) == ("5001000", "5100000")
    with pytest.raises(buckets.InputError, match="100,000"):
        held("JPY", 5_001_000)


def test_a_trade_with_oneself_is_no_payment_between_two_parties():
    book = [trade("Own", buyer="Bank", notional=30 * M), trade()]
    run = run_event(votes(short=FOR), trades=book, **priced(**{"senior-2.5y": 60}))
    assert rows(run.table("net_by_pair"), "payer", "receiver", "amount", "trades") == [("Bank", "Fund", 4 * M, 1)]
    assert rows(run.table("netting"), "net_payments_by_pair") == [(4 * M,)]
