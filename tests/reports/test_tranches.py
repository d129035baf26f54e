from tests.events import FOR, M, priced, run_event, trade, votes
from tests.reports.test_document import page


def tranche(trade_id, attachment, exhaustion, **more):
    return trade(trade_id, attachment=attachment, exhaustion=exhaustion, weight="0.01", notional=10 * M, **more)


def test_each_slice_is_priced_at_each_bucket(tmp_path):
    trades = [tranche("A", "0", "0.04"), tranche("B", "0", "0.04", prior_loss="0.038"), tranche("C", "0.5", "1")]
    prices = priced(**{"senior-2.5y": 90, "senior-5y": 60})
    text = page(run_event(votes(short=FOR, middle=FOR), trades=trades, **prices), tmp_path)
    # 0% to 4%: the pool is 250m and the name 2.5m, which loses 10% or 40%. After 3.8% of losses, 500,000 is left.
    assert "Senior 2.5-year, at 90 Senior 5-year, at 60 0% to 4% (1) 250,000 1,000,000" in text
    assert "0% to 4% (2) 250,000 500,000 50% to 100% 0 0" in text
    # 50% to 100%: the pool is 20m and the name 200,000, whose recovery is written down.
    assert "50% to 100% 180,000 120,000" in text


def test_before_any_price_only_the_slices_are_listed(tmp_path):
    text = page(run_event(trades=[tranche("A", "0", "0.04")]), tmp_path)
    assert "0% to 4% 1 1% 0% 0% 2,500,000" in text and "of each slice" not in text
