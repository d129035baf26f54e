"""The graph: what waits, what fails, and what a what-if works out again."""

import pytest

import buckets
from buckets.engine.graph import Graph, Key
from tests.events import FOR, SETTINGS, M, codes, example, files, priced, rows, run_event, run_files, trade, votes


def states(run):
    return {step["name"]: (step["state"], step["note"]) for step in run.results["steps"]}


def test_each_file_takes_the_event_a_stage_further():
    whole, given = example("invented"), {}
    seen = []
    for name in ("event.toml", "obligations.csv", "initial_markets.csv", "settlement_requests.csv", "limit_orders.csv"):
        given[name] = whole[name]
        results = run_files(given).results
        first = next(iter(results["auctions"]), {})
        seen.append(
            (len(results["buckets"]), first.get("status"), bool(first.get("midpoint")), bool(first.get("final_price")))
        )
    assert seen == [
        (0, None, False, False),
        (8, "awaiting-submissions", False, False),
        (8, "awaiting-submissions", False, False),
        (8, "awaiting-limit-orders", True, False),
        (8, "final", True, True),
    ]


def test_closing_the_bidding_fixes_a_price_without_orders():
    tables = priced(**{"senior-2.5y": 60}) | {
        "settlement_requests": [{"auction": "senior-2.5y", "dealer": "Quoter", "side": "sell", "size": M}]
    }
    assert rows(run_event(votes(short=FOR), **tables).auctions, "final_price") == [(None,)]
    assert rows(run_event(votes(short=FOR) | {"terms.bidding_closed": "true"}, **tables).auctions, "final_price") == [
        (59,)
    ]


def test_a_failed_auction_blocks_only_its_own_trades():
    settings = votes(short=FOR, middle=FOR) | {"terms.by_auction.senior-5y.min_submissions": 2}
    run = run_event(
        settings,
        trades=[trade("A"), trade("B", maturity="2016-06-20")],
        **priced(**{"senior-2.5y": 90, "senior-5y": 60}),
    )
    assert rows(run.auctions, "status") == [("final",), ("failed",)]
    assert rows(run.settlements, "status", "payout") == [("auction", M), ("pending", None)]
    assert states(run)["settlement:senior-5y"][0] == "blocked"


def test_trades_wait_for_the_final_list_and_accruals_for_their_dates():
    run = run_files(files(trades=[trade()]))
    assert rows(run.settlements, "status", "bucket") == [("pending", None)]
    undated = SETTINGS.replace("restructuring = 2011-12-15", "").replace('"restructuring"', '"bankruptcy"')
    run = run_files(files(undated, trades=[trade(coupon_bp=100)], **priced(senior=40)))
    assert rows(run.settlements, "status", "net") == [("pending", None)]
    assert "dates.request" in states(run)["settlement:senior"][1]


def test_an_event_may_simply_name_its_auctions():
    run = run_files(files(**priced(**{"Bucket 1": 90, "Which: 2?": 60})))
    assert (rows(run.auctions, "id", "final_price"), codes(run)) == (
        [("Bucket 1", 90), ("Which: 2?", 60)],
        ["auctions-as-named"],
    )


def test_submissions_for_a_bucket_without_an_auction_are_not_used():
    run = run_event(**priced(**{"senior-5y": 60}))
    assert (run.results["auctions"], codes(run)) == ([], ["submissions-unused"])


def test_a_settlement_depends_on_the_buckets_that_move_into_it():
    after = {step["name"]: step["after"] for step in buckets.run("invented").results["steps"]}
    assert "movement:senior-7.5y" in after["settlement:senior-5y"]
    assert "movement:senior-7.5y" not in after["settlement:senior-2.5y"]


def test_a_what_if_recomputes_only_what_is_downstream():
    change = {"terms.by_auction.senior-2.5y.cap_amount": 1}
    changed = buckets.run("thomson").what_if(change)
    own = [f"{step}:senior-2.5y" for step in ("first-stage", "second-stage", "price", "settlement")]
    assert changed.computed_steps == (*own, "ledger", "netting")
    assert changed.results == buckets.run("thomson", settings=change).results


@pytest.mark.parametrize(
    "change",
    [
        {"committee.criterion": "30/3"},
        {"committee.votes.senior-10y": {"for": 0, "against": 15}},
        {"committee.deemed_prices.senior-7.5y": 50},
        {"committee.dealers": ["dealer a"]},
        {"dates.final_list": "2013-04-17"},
        {"dates.request": "2013-03-25"},
        {"definitions": "2014"},
        {"currency": "GBP"},
        {"terms.mechanism": "double"},
    ],
)
def test_a_what_if_equals_a_fresh_run(change):
    base = buckets.run("invented")
    changed, fresh = base.what_if(change), buckets.run("invented", settings=change)
    assert changed.results == fresh.results != base.results
    assert changed.settlements.equals(fresh.settlements)


def test_a_step_with_no_source_is_caught_before_anything_runs():
    graph = Graph()
    graph.add(Key("total"), sum, Key("numbers"))
    with pytest.raises(LookupError, match="numbers"):
        graph.run()
