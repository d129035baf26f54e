import random
from decimal import Decimal as D

import pytest

from buckets.analysis.influence import leave_each_out
from buckets.domain.event import Submissions
from cea_core import InitialMarket, LimitOrder, SettlementRequest, Terms, run_auction
from tests.events import M


@pytest.mark.parametrize("mechanism", ["two-stage", "double"])
@pytest.mark.parametrize("seed", range(25))
def test_leaving_a_dealer_out_gives_the_price_of_the_auction_run_without_it(seed, mechanism):
    rng, dealers = random.Random(seed), "ABCDEF"
    terms = Terms(quotation_amount=M, max_spread=D(2), min_submissions=2, mechanism=mechanism)
    markets = [InitialMarket(dealer, bid, bid + 2) for dealer in dealers for bid in [D(rng.randint(480, 510)) / 8]]
    asks, answers = rng.sample(["buy", "sell"], 2)
    requests = [SettlementRequest(dealer, asks, rng.randint(1, 20) * M) for dealer in dealers]
    sides = [answers] if mechanism == "two-stage" else [asks, answers]
    orders = [
        LimitOrder(rng.choice(dealers), rng.choice(sides), D(rng.randint(58, 66)), rng.randint(1, 5) * M)
        for _ in range(25)
    ]
    submitted = (tuple(markets), tuple(requests), tuple(orders))
    found = leave_each_out(run_auction(terms, *submitted), Submissions(*submitted))
    expected = [run_auction(terms, *([x for x in own if x.dealer != gone] for own in submitted)) for gone in dealers]
    assert [(row.final_price, row.outcome == "book-runs-out") for row in found] == [
        (other.final_price, other.exhausted) for other in expected
    ]
