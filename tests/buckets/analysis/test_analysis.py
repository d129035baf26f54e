"""Gaps, influence, choices, scenarios, sweeps and explanations."""

from decimal import Decimal as D

import pytest

import buckets
from tests.events import M, codes, example, rows, run_files


@pytest.fixture(scope="module")
def thomson():
    return buckets.run("thomson")


@pytest.fixture(scope="module")
def invented():
    return buckets.run("invented")


def observed(run):
    return {(o["code"], o["auction"]): o["message"] for o in run.results["analysis"]["observations"]}


def test_thomsons_gap_and_what_stands_out(thomson):
    gap = thomson.results["analysis"]["gaps"][0]
    assert (gap["gap"], gap["in_midpoints"], gap["in_second_stage"]) == ("33.125", "10.875", "22.25")
    said = observed(thomson)
    assert "the whole open interest" in said["one-order", "senior-2.5y"]
    assert "80%" in said["one-dealer", "senior-2.5y"]  # 120 of 150
    assert "63.25 over 63.125" in said["inversion", "senior-7.5y"]
    assert [auction for code, auction in said if code == "at-cap"] == ["senior-2.5y"]


def test_outstanding_and_market_prices(invented):
    said = observed(invented)
    assert "30% of the EUR 60,000,000" in said["large-open-interest", "senior-2.5y"]
    assert "2 points above" in said["market-price", "senior-2.5y"]
    assert ("large-open-interest", "senior-5y") not in said


def test_influence_on_the_primers_auction():
    run = buckets.run("primer")
    without = {
        dealer: rest for dealer, *rest in rows(run.table("influence"), "dealer", "outcome", "direction", "final_price")
    }
    assert without["Dealer 5"] == ["flips-open-interest", "buy", None]  # 12m to sell, less its 17m
    assert without["Dealer 9"][:2] == ["priced", "none"]
    # Bids: 2m at 56.75, 10m at 55.75, 17m at 55, 5m at 54.875, then 54.75.
    assert [tuple(t.values()) for t in run.results["auctions"][0]["influence"]["thresholds"]] == [
        ("tick", "more", "1000", "55"),
        ("point", "more", "22001000", "54.75"),
        ("tick", "less", "10000000", "56.75"),
        ("point", "less", "10000000", "56.75"),
    ]
    assert set(run.what_if({"terms.min_submissions": 10}).table("influence")["outcome"]) == {"breaks-quorum"}


def test_point_values_choices_and_basis(invented):
    short = invented.results["auctions"][0]
    assert [(e["dealer"], e["point_value"]) for e in short["exposures"]] == [
        ("Dealer A", "200000"),
        ("Dealer C", "100000"),
        ("Dealer G", "16000"),  # its tranche holds 6m / 3% x 0.8% of the entity, and is not exhausted
        ("Dealer H", "50000"),
    ]
    assert rows(invented.choices("T07"), "triggered_by", "moved_by", "status", "payout") == [
        ("buyer", None, "fallback", None),
        ("buyer", "buyer", "auction", 3_100_000),
        ("buyer", "seller", "auction", 4_150_000),
        ("seller", None, "auction", 4_150_000),
        ("nobody", None, "untriggered", None),
    ]
    assert rows(invented.basis(), "party", "payout") == [("Fund X", 20 * M * (69 - 82) / 100)]


def test_explaining_a_moved_trade(invented):
    story = invented.explain("t07")
    for fact in (
        "notice for the whole trade on 22 April 2013, by the cut-off of 23 April 2013",
        "Its limit is the 7.5y date, 20 September 2020",
        "SNR-2019, maturing on 1 October 2019, is an enabling obligation",
        "For senior-7.5y, 41 triggered trades",
        "declined an auction, 4 for and 11 against",
        "The buyer moved it to the senior-5y auction",
        "EUR 10,000,000 × (100 − 69) / 100 = EUR 3,100,000",
        "× 100 bp × 4/360 = EUR 1,111.11",
        "Dealer B pays Fund Z EUR 3,101,111.11 on 10 May 2013",
        "(ISDA Auction Settlement Terms, Schedule 2;",
    ):
        assert fact in story
    assert "no enabling obligation" in invented.explain("T03")


def test_explaining_buckets_auctions_and_parties(invented):
    assert "The seller may move a trade to senior-10y" in invented.explain("Senior 7.5 year")
    assert "Dealer F 4,375,000 of 5,000,000" in invented.explain("subordinated-2.5y")  # 7m shared 5:3
    assert "cost it EUR 2,600,000" in invented.explain("fund x")
    with pytest.raises(buckets.InputError, match='Did you mean "T07"'):
        invented.explain("T7")


def test_a_lower_cap_and_who_gains(thomson):
    capped = thomson.what_if({"terms.cap_amount": 1})
    assert rows(capped.auctions, "final_price")[0] == (D("92.25"),)
    assert capped.results["scenario"]["changes"] == ["terms.cap_amount is set to 1."]
    changes = {row["party"]: row["changes"] for row in buckets.compare({"base": thomson, "capped": capped})["parties"]}
    assert changes["Fund 13"] == [str(25 * M * 4 // 100)]  # it bought 25m in the short bucket


def test_a_scenario_file():
    scenario = """
        name = "Test"
        set.committee.votes."senior-10y" = { for = 15, against = 0 }
        drop_order = [{ auction = "senior-2.5y", dealer = "dealer f" }]
        add_order = [{ auction = "senior-5y", dealer = "Dealer B", side = "buy", price = 70, size = 13_000_000 }]
        drop_dealer = [{ dealer = "Dealer F", auction = "senior-10y" }]
        trades = [{ ids = ["T07"], moved_by = "nobody" }, { buyer = "Dealer C", triggered_by = "seller" }]
    """
    run = run_files(example("invented"), scenario=scenario)
    prices = dict(rows(run.auctions, "id", "final_price"))
    assert (prices["senior-2.5y"], prices["senior-5y"]) == (84, 70)
    assert run.results["auctions"][2]["open_interest"] == "4000000"
    outcomes = dict(rows(run.settlements, "trade_id", "status"))
    assert (outcomes["T07"], outcomes["T13"]) == ("fallback", "auction")
    assert len(run.results["scenario"]["changes"]) == 7


def test_a_scenario_that_flips_the_open_interest_invents_no_price():
    run = run_files(example("primer"), {"terms.bidding_closed": "true"}, '[[drop_dealer]]\ndealer = "Dealer 5"')
    assert rows(run.auctions, "direction", "final_price") == [("buy", None)]
    assert "open-interest-flipped" in codes(run)


def test_a_scenario_that_matches_nothing_is_an_error():
    scenario = 'drop_dealer = [{ dealer = "Deeler A" }]\ntrades = [{ ids = ["T7"], moved_by = "buyer" }]\nadd_ordr = 1'
    with pytest.raises(buckets.InputError) as raised:
        run_files(example("invented"), scenario=scenario)
    assert all(f'Did you mean "{name}"' in str(raised.value) for name in ("Dealer A", "T07", "add_order"))


def test_the_double_auction_takes_orders_on_both_sides():
    scenario = 'add_order = [{ auction = "senior", dealer = "Dealer 5", side = "sell", price = 50, size = 10_000_000 }]'
    run = run_files(example("primer"), {"terms.mechanism": "double"}, scenario)
    # 22m is for sale from 50 up; bids reach 17m at 54.75 and 28m at 54.
    assert rows(run.auctions, "final_price") == [(54,)]
    assert "initial-market" not in set(run.fills["source"])


def test_a_setting_that_one_auction_overrides_is_pointed_out():
    content = example("primer")
    content["event.toml"] = content["event.toml"].replace(b"[terms]", b"[terms]\nby_auction.senior.cap_amount = 2")
    assert "setting-shadowed" in codes(run_files(content, {"terms.cap_amount": 0}))
    assert run_files(content).sweep("terms.cap_amount", [0])["note"][0] == "senior keeps its own cap_amount"


def test_sweeps(thomson):
    swept = thomson.sweep("terms.cap_amount", [0, 1, 5, 6])
    assert list(swept["price:senior-2.5y"]) == [D("91.25"), D("92.25"), D("96.25"), D("96.25")]
    assert swept["payout:EUR"][2] == thomson.settlements["payout"].sum()
    primer = buckets.run("primer")
    assert list(primer.sweep("open_interest", [0, "2m", "13m", "500m"])["price:senior"]) == [
        D("55.75"),
        D("56.75"),
        55,
        0,
    ]
    assert "wider than the maximum" in primer.sweep("terms.max_spread", [1, 2])["note"][0]
    assert "senior-5y: undecided" in buckets.run("invented").sweep("committee.criterion", [531])["note"][0]
