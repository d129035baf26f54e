from collections import Counter
from dataclasses import replace
from decimal import Decimal as D
from functools import cache

from hypothesis import given
from hypothesis import strategies as st

from cea_core import InitialMarket, LimitOrder, SettlementRequest, Terms, run_auction
from cea_core.allocation import Fill
from cea_core.bond_trades import bond_trades

TICK = D("0.125")
dealers = st.sampled_from("ABCDEFGH")
sides = st.sampled_from(["buy", "sell"])
sizes = st.integers(1, 40).map(lambda n: n * 250)


@st.composite
def auctions(draw, mechanism="two-stage", direction=None):
    terms = Terms(
        quotation_amount=1_000,
        max_spread=2,
        cap_amount=draw(st.sampled_from([None, 0, "0.25"])),
        min_submissions=1,
        amount_increment=250,
        rounding_amount=draw(st.sampled_from([250, 1_000])),
        vintage=draw(st.sampled_from(["2008", "2009", "2010"])),
        mechanism=mechanism,
        band=draw(st.sampled_from([None, 1])),
    )
    base = draw(st.sampled_from([0, 780]))
    quotes = draw(st.lists(st.tuples(st.integers(base, base + 30), st.integers(1, 16)), min_size=1, max_size=8))
    markets = [InitialMarket(d, b * TICK, (b + s) * TICK) for d, (b, s) in zip("ABCDEFGH", quotes, strict=False)]
    request = st.builds(SettlementRequest, dealers, st.just(direction) if direction else sides, sizes)
    requests = draw(st.lists(request, min_size=1, max_size=5))
    selling = sum(r.size if r.side == "sell" else -r.size for r in requests) > 0
    side = sides if mechanism == "double" else st.just("buy" if selling else "sell")
    price = st.integers(base, base + 50).map(lambda n: n * TICK)
    return terms, markets, requests, draw(st.lists(st.builds(LimitOrder, dealers, side, price, sizes), max_size=12))


@given(auctions() | auctions("double"))
def test_bought_equals_sold_and_no_order_is_overfilled(auction):
    result = run_auction(*auction)
    net = Counter()
    for fill in result.fills:
        assert 0 <= fill.filled <= fill.size
        net[fill.dealer] += fill.filled if fill.side == "buy" else -fill.filled
        if fill.filled and fill.price is not None:
            assert fill.price >= result.final_price if fill.side == "buy" else fill.price <= result.final_price
    assert net.total() == 0
    assert len(result.bond_trades) <= max(sum(1 for size in net.values() if size) - 1, 0)
    for trade in result.bond_trades:
        net[trade.buyer] -= trade.size
        net[trade.seller] += trade.size
    assert not any(net.values())


@given(auctions())
def test_the_cap_holds(auction):
    result = run_auction(*auction)
    first = result.first_stage
    beyond = result.final_price - first.midpoint
    assert {"sell": beyond, "buy": -beyond, "none": abs(beyond)}[first.direction] <= first.terms.cap
    assert 0 <= result.settlement_price <= 100


@given(auctions(direction="sell") | auctions("double"), sizes)
def test_more_selling_never_raises_the_price(auction, more):
    terms, markets, requests, orders = auction
    heavier = run_auction(terms, markets, [*requests, SettlementRequest("A", "sell", more)], orders)
    assert heavier.final_price <= run_auction(*auction).final_price


@given(auctions("double"))
def test_double_auction_against_trying_every_price(auction):
    terms, _, requests, orders = auction
    result = run_auction(*auction)
    midpoint = result.first_stage.midpoint

    def merit(price):
        willing = requests + [o for o in orders if (o.price >= price if o.side == "buy" else o.price <= price)]
        demand, supply = (sum(o.size for o in willing if o.side == side) for side in ("buy", "sell"))
        return min(demand, supply), -abs(demand - supply), -abs(price - midpoint)

    prices = [midpoint + n * TICK for n in range(-60, 61)]
    allowed = [p for p in prices if p >= 0 and (terms.band is None or abs(p - midpoint) <= terms.band)]
    assert merit(result.final_price) == max(map(merit, allowed))


@given(st.lists(st.integers(1, 12), min_size=1, max_size=3), st.lists(st.integers(1, 30), max_size=2))
def test_bond_trades_are_the_best_pairing_for_a_few_dealers(bought, cuts):
    edges = sorted({0, sum(bought), *(cut for cut in cuts if cut < sum(bought))})
    sold = [edges[i + 1] - edges[i] for i in range(len(edges) - 1)]

    @cache
    def best(buyers, sellers):
        options = []
        for i, b in enumerate(buyers):
            for j, s in enumerate(sellers):
                if size := min(b, s):
                    left = (*buyers[:i], b - size, *buyers[i + 1 :]), (*sellers[:j], s - size, *sellers[j + 1 :])
                    odd, count = best(*left)
                    options.append((odd + (size < 4 or size % 2 == 1), count + 1))
        return min(options, default=(0, 0))

    terms = replace(Terms(quotation_amount=4, max_spread=2), trade_increment=2)
    fills = [
        Fill(f"{side}{n}", "settlement-request", side, None, None, size, size)
        for side, amounts in (("buy", bought), ("sell", sold))
        for n, size in enumerate(amounts)
    ]
    trades = bond_trades(terms, fills)
    assert (sum(t.size < 4 or t.size % 2 for t in trades), len(trades)) == best(tuple(bought), tuple(sold))
