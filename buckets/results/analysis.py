"""The analysis and the reconciliation, for results.json."""

from collections.abc import Sequence

from buckets.analysis.gaps import Gap, price_gaps
from buckets.analysis.headlines import headlines
from buckets.analysis.observations import observe
from buckets.analysis.positions import Basis, basis
from buckets.analysis.reconcile import Check
from buckets.engine.state import EventState
from buckets.results.plain_data import number, numbers
from buckets.results.schema.analysis import AnalysisData, BasisData, CheckData, GapData

_BASIS_PARTIES = 30


def analysis_data(state: EventState, checks: Sequence[Check]) -> AnalysisData:
    gaps, observed = price_gaps(state), observe(state)
    flat_parties, most_affected = basis(state, _BASIS_PARTIES)
    return {
        "headlines": headlines(state, gaps, observed, checks),
        "gaps": [_gap(gap) for gap in gaps],
        "observations": [{"code": o.code, "auction": o.auction, "message": o.message} for o in observed],
        "basis_parties": flat_parties,
        "basis": [basis_data(party) for party in most_affected],
    }


def _gap(gap: Gap) -> GapData:
    return {
        "higher": gap.higher,
        "lower": gap.lower,
        "gap": number(gap.gap),
        "in_midpoints": number(gap.in_midpoints),
        "in_second_stage": number(gap.in_second_stage),
        "message": gap.message,
    }


def basis_data(flat: Basis) -> BasisData:
    return {
        "party": flat.party,
        "currency": flat.currency,
        "net_bought": numbers(flat.net_bought),
        "payout": number(flat.payout),
    }


def check_data(check: Check) -> CheckData:
    return {
        "auction": check.auction,
        "source": check.source,
        "figure": check.figure,
        "published": check.published if isinstance(check.published, str) else number(check.published),
        "computed": check.computed if isinstance(check.computed, str) else number(check.computed),
        "difference": number(check.difference),
        "agrees": check.agrees,
    }
