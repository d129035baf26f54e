"""results.json. It holds no time, path or version, so the same input gives the same bytes."""

from collections.abc import Sequence

from buckets.analysis.gaps import price_gaps
from buckets.analysis.headlines import headlines, stage
from buckets.analysis.observations import observe
from buckets.analysis.positions import basis
from buckets.analysis.reconcile import reconcile
from buckets.domain.currencies import MINOR_DIGITS
from buckets.domain.findings import Finding
from buckets.domain.rules import RULES
from buckets.engine.applied import rules_applied
from buckets.engine.state import EventState
from buckets.inputs.loading import CheckedInput
from buckets.results import committee
from buckets.results.auctions import auction_data
from buckets.results.plain_data import Data, plain_data
from buckets.results.settlement import settlement_data

FORMAT = 1
_BASIS_PARTIES = 30


def results_of(checked: CheckedInput, state: EventState, findings: Sequence[Finding]) -> Data:
    settings, book = state.event.settings, state.event.book
    contract = settings.contract
    gaps, observed, checks = price_gaps(state), observe(state), list(reconcile(state))
    flat_parties, most_affected = basis(state, _BASIS_PARTIES)
    results = {
        "format": FORMAT,
        "event": {
            "entity": settings.entity,
            "note": settings.note,
            "credit_event": contract.credit_event,
            "definitions": contract.definitions,
            "clause": contract.clause,
            "currency": settings.currency,
            "business_centres": settings.dates.centres,
            "criterion": str(settings.committee.criterion),
            "stage": stage(state),
            "dates_given": committee.dates_given(state),
            "inferred": settings.inferred,
            "provisional": any(finding.level == "doubt" for finding in findings),
        },
        "scenario": {"name": checked.scenario_name, "changes": checked.changes} if checked.changes else None,
        "currency_digits": {
            code: MINOR_DIGITS[code] for code in sorted({settings.currency, *(book.currencies if book else ())})
        },
        "timeline": committee.timeline(state),
        "limitation_dates": committee.limitation(state),
        "obligations": committee.obligations(state),
        "buckets": committee.buckets(state),
        "auctions": [auction_data(state, auction) for auction in state.auctions.values()],
        "settlement": settlement_data(state.ledger, state.netting) if state.ledger and state.netting else None,
        "analysis": {
            "headlines": headlines(state, gaps, observed, checks),
            "gaps": gaps,
            "observations": observed,
            "basis_parties": flat_parties,
            "basis": most_affected,
        },
        "reconciliation": checks,
        "findings": map(finding_data, findings),
        "rules": [{"name": name, **RULES[name]._asdict()} for name in rules_applied(state)],
        "steps": [
            {"name": name, "state": result.status, "note": result.note or None, "after": sources}
            for name, result, sources in state.graph.steps()
        ],
        "range_gaps": committee.range_gaps(state),
    }
    return dict(plain_data(results))


def finding_data(finding: Finding) -> Data:
    where = {name: value for name, value in finding.place._asdict().items() if value is not None}
    message = f"{finding.message} {finding.remedy}".strip()
    return {"code": finding.code, "level": finding.level, "message": message, **where}
