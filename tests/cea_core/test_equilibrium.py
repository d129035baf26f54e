"""Du and Zhu (2017), checked against its own inequalities and against a population that plays it out."""

from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cea_core import (
    InitialMarket,
    LimitOrder,
    ModelParameters,
    SettlementRequest,
    Terms,
    finite_double_auction,
    run_auction,
    solve_equilibrium,
)

parameters = st.builds(
    ModelParameters,
    m=st.floats(0.51, 0.99),
    high_value=st.floats(0.6, 1),
    low_value=st.floats(0, 0.5),
    bond_cost=st.floats(0.1, 5),
    cds_cost=st.floats(0.1, 5),
    default_probability=st.floats(0.05, 1),
    trading_cost=st.floats(0, 1.4),
    max_benefit=st.floats(1.5, 5),
)


@given(parameters, st.floats(0, 1))
def test_proposition_3(p, rank):
    e = solve_equilibrium(p)
    assert p.low_value < e.high_state_price < e.high_state_competitive_price
    assert p.high_value > e.low_state_price > e.low_state_competitive_price
    assert (e.high_state_price >= e.low_state_price) == (e.proposition == 4)
    benefit = rank * p.max_benefit
    assert e.position(benefit) >= (benefit - p.trading_cost) / p.cds_cost - 1e-12


def played_out(e, high_state, mechanism, traders, ticks):
    """Traders spread evenly over benefits; each demand schedule (equations 13 and 7) becomes a limit order a tick."""
    p, unit = e.parameters, 10**9
    share = p.m if high_state else 1 - p.m
    requests, orders = [], []
    for n in range(traders):
        position = e.position(p.max_benefit * (2 * (n + 0.5) / traders - 1))
        for value, mass in ((p.high_value, share), (p.low_value, 1 - share)):
            asked = e.request(position, value == p.high_value)
            requests.append(SettlementRequest(str(n), "buy" if asked > 0 else "sell", round(abs(asked) * mass * unit)))
            for side in ("buy", "sell") if mechanism == "double" else ("sell",) if high_state else ("buy",):
                sign, placed = (1 if side == "buy" else -1), 0
                for tick in range(ticks + 1)[::-sign]:
                    wanted = round(sign * ((value - tick / ticks) / p.bond_cost - asked) * mass * unit)
                    if wanted > placed:
                        orders.append(LimitOrder(str(n), side, D(100 * tick) / ticks, wanted - placed))
                        placed = wanted
    terms = Terms(
        quotation_amount=1,
        max_spread=100,
        cap_amount=100,
        min_submissions=1,
        price_increment=D(100) / ticks,
        amount_increment=1,
        mechanism=mechanism,
    )
    return float(run_auction(terms, [InitialMarket("0", 0, 100)], requests, orders).final_price) / 100


@pytest.mark.parametrize("high_state", [True, False])
@pytest.mark.parametrize(("m", "proposition"), [(0.6, 5), (0.8, 5), (0.9, 4)])
def test_a_population_converges_on_the_solved_price(m, proposition, high_state):
    e = solve_equilibrium(ModelParameters(m=m))
    assert e.proposition == proposition
    solved = e.high_state_price if high_state else e.low_state_price
    for traders, ticks in ((20, 25), (120, 400)):
        assert played_out(e, high_state, "two-stage", traders, ticks) == pytest.approx(solved, abs=1.2 / ticks)
    assert played_out(e, high_state, "double", 20, 200) == pytest.approx(m if high_state else 1 - m, abs=0.006)


@pytest.mark.parametrize(("m", "proposition"), [(0.6, 5), (0.7, 5), (0.85, 4), (0.95, 4)])
def test_against_the_papers_equations_as_printed(m, proposition):
    high, low, lam, gamma, pi, c, top = 0.9, 0.2, 1.5, 0.8, 0.6, 0.4, 0.9
    costs = {"bond_cost": lam, "cds_cost": gamma, "trading_cost": c}
    e = solve_equilibrium(
        ModelParameters(m=m, high_value=high, low_value=low, default_probability=pi, max_benefit=top, **costs)
    )
    buy, sell = e.high_state_price, e.low_state_price
    wanted = (high - m * buy - (1 - m) * sell) / lam

    def one_state(b):
        return max(b + pi * m * (high - buy) / 2 - c, 0) / (gamma + pi * m * lam / 2)

    def both_states(b):
        return max(b + pi * wanted * lam / 2 - c, 0) / (gamma + pi * lam / 2)

    def mean(function):
        return sum(function(top * (n + 0.5) / 2000) for n in range(2000)) / 2000

    if proposition == 4:  # equations 23 and 25
        excess = (1 - m) * (low - buy) / lam + m / 2 * mean(lambda b: min(one_state(b), (high - buy) / lam))
    else:  # 28 and 30
        excess = (1 - m) / 2 * (low - buy) / lam
        excess += (2 * m - 1) / 2 * mean(lambda b: min(one_state(b), both_states(b), wanted))
        excess += (1 - m) / 2 * mean(lambda b: min((low - buy) / lam + one_state(b), 0))
    assert (e.proposition, excess, sell) == (proposition, pytest.approx(0, abs=1e-7), pytest.approx(low + high - buy))
    for b in (top * n / 50 for n in range(51)):
        if proposition == 4:
            held = one_state(b) if b <= c + gamma * (sell - low) / lam else (b - c) / gamma
        elif one_state(b) <= (buy - low) / lam and (b - c) / gamma <= wanted:
            held = one_state(b)
        else:
            held = both_states(b) if both_states(b) <= wanted else (b - c) / gamma
        assert (e.position(b), e.position(-b)) == pytest.approx((held, -held))
    assert e.cds_price == pytest.approx(0.6 * 0.45)  # equation 26
    competitive = 0.2 + 0.7 * m, 0.9 - 0.7 * m
    assert (e.high_state_bias, e.low_state_bias) == pytest.approx((buy - competitive[0], sell - competitive[1]))
    # A request only closes a position: a seller of protection who values the bond buys, and a buyer who does not sells.
    asked = [e.request(position, high_value) for high_value in (True, False) for position in (-9, -0.01, 0.01, 9)]
    assert asked == pytest.approx([wanted, 0.01, 0, 0, 0, 0, -0.01, -wanted])


def test_condition_22_met_with_equality_is_proposition_4():
    # A position is then b itself, and the mean of min(b, 1/2) up to 3/4 is 1/3: -(1/4)(1/2) + (3/8)(1/3) = 0.
    costs = {"cds_cost": 0.625, "trading_cost": 0.1875}
    e = solve_equilibrium(ModelParameters(m=0.75, default_probability=1, max_benefit=0.75, **costs))
    assert (e.proposition, e.high_state_price) == (4, pytest.approx(0.5))


def test_proposition_b1_worked():
    # Price (1 + 0.5 + 0) / 3; allocations (v - p) / 2 - Q / 2.
    result = finite_double_auction([1, 0.5, 0], [0.2, -0.2, 0])
    assert result.price == 0.5
    assert result.allocations == pytest.approx([0.15, 0.1, -0.25])
    # Four traders and a cost of 2: the best holdings are (v - p) / 2, and each gets (2 * best - Q) / 3.
    result = finite_double_auction([1, 0.6, 0.4, 0], [0.2, 0.1, -0.1, -0.2], 2)
    assert result.efficient_allocations == pytest.approx([0.25, 0.05, -0.05, -0.25])
    assert result.allocations == pytest.approx([0.1, 0, 0, -0.1])
    assert finite_double_auction([1, 0.5, 0], [0, 0, 0], 0.5).allocations == (0.5, 0, -0.5)


@pytest.mark.parametrize(
    ("values", "positions", "cost", "said"),
    [
        ([1, 0], [0, 0], 1, "at least three"),
        ([1, 0, 0], [0, 0], 1, "at least three"),
        ([1, 0, 0], [0, 0, 0], 0, "above zero"),
        ([1, 0, float("inf")], [0, 0, 0], 1, "finite"),
        ([1, 0, 0], [0.01, -0.01, 1e-9], 1, "add up to zero"),
    ],
)
def test_a_finite_auction_outside_the_model(values, positions, cost, said):
    with pytest.raises(ValueError, match=said):
        finite_double_auction(values, positions, cost)


@pytest.mark.parametrize("m", [0.5, 1, float("nan")])
def test_m_outside_the_model(m):
    with pytest.raises(ValueError, match="m must be"):
        ModelParameters(m=m)


@pytest.mark.parametrize(
    ("name", "inside", "outside", "said"),
    [
        ("low_value", 0, -0.1, "low value < high value"),
        ("low_value", 0.9, 1, "low value < high value"),
        ("high_value", 1, 1.1, "low value < high value"),
        ("bond_cost", 0.1, 0, "inventory costs"),
        ("cds_cost", 0.1, 0, "inventory costs"),
        ("default_probability", 1, 1.1, "default probability"),
        ("default_probability", 0.1, 0, "default probability"),
        ("trading_cost", 0, -0.1, "trading cost"),
        ("trading_cost", 1.9, 2, "trading cost"),
        ("max_benefit", 9, float("inf"), "finite"),
    ],
)
def test_the_bounds_of_the_other_parameters(name, inside, outside, said):
    assert getattr(ModelParameters(m=0.7, **{name: inside}), name) == inside
    with pytest.raises(ValueError, match=said):
        ModelParameters(m=0.7, **{name: outside})
