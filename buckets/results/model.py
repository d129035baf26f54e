"""Du and Zhu's model, as data for the terminal and the report."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from buckets.results.schema.studies import EquilibriumData, FiniteAuctionData, ModelData
from cea_core import ModelParameters, finite_double_auction, solve_equilibrium

_PLACES = 10  # the solver is good to about 15; fewer keep the output alike on every machine


def _solved(parameters: ModelParameters) -> EquilibriumData:
    solved = solve_equilibrium(parameters)
    return {
        "m": parameters.m,
        "proposition": solved.proposition,
        "high_state_price": round(solved.high_state_price, _PLACES),
        "low_state_price": round(solved.low_state_price, _PLACES),
        "high_state_competitive_price": round(solved.high_state_competitive_price, _PLACES),
        "low_state_competitive_price": round(solved.low_state_competitive_price, _PLACES),
        "cds_price": round(solved.cds_price, _PLACES),
        "high_state_bias": round(solved.high_state_bias, _PLACES),
        "low_state_bias": round(solved.low_state_bias, _PLACES),
    }


def model_results(parameters: ModelParameters, traders: Sequence[tuple[float, float]] = ()) -> ModelData:
    """The solution, the curve of the paper's Figure 5, and Proposition B1 for any traders (value, position) given."""
    return {
        **_solved(parameters),
        "parameters": asdict(parameters),
        "curve": [_solved(replace(parameters, m=m / 100)) for m in range(51, 100)],
        "finite_double_auction": _finite_auction(parameters, traders) if traders else None,
    }


def _finite_auction(parameters: ModelParameters, traders: Sequence[tuple[float, float]]) -> FiniteAuctionData:
    auction = finite_double_auction([t[0] for t in traders], [t[1] for t in traders], parameters.bond_cost)
    rows = zip(traders, auction.allocations, auction.efficient_allocations, strict=True)
    return {
        "price": round(auction.price, _PLACES),
        "traders": [
            {"value": v, "position": q, "allocation": round(got, _PLACES), "efficient_allocation": round(best, _PLACES)}
            for (v, q), got, best in rows
        ],
    }
