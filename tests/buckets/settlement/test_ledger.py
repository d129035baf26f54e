"""What each part's row says of its outcome."""

from tests.events import FOR, M, priced, rows, run_event, said, trade, votes


def test_only_a_trade_that_an_auction_settles_names_one():
    settings = votes(short=FOR) | {"committee.deemed_prices.senior-5y": 70}
    run = run_event(settings, trades=[trade(), trade("Deemed", maturity="2016-06-20")], **priced(**{"senior-2.5y": 90}))
    assert rows(run.settlements, "auction", "price") == [("senior-2.5y", 90), (None, 70)]


def test_what_ten_million_is_paid():
    run = run_event(votes(short=FOR), **priced(**{"senior-2.5y": 63}))
    assert run.results["auctions"][0]["payout_per_10m"] == str(37 * M // 10)


def test_a_refused_move_is_named_with_its_row_and_after_ten_the_rest_are_counted():
    run = run_event(votes(short=FOR), trades=[trade(f"T{n}", moved_by="buyer") for n in range(12)])
    first, *_, last = said(run, "move-not-allowed")
    assert first[:3] == ("warning", "trades.csv", 2)
    assert first[3].startswith("The buyer cannot move T0, as ")
    assert last[3].startswith("2 more moves are not allowed")
