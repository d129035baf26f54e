"""The settlement's totals, for results.json. The detail is in the tables."""

from collections.abc import Callable, Hashable, Iterator
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from buckets.domain.currencies import in_units
from buckets.results.plain_data import Data
from buckets.settlement.ledger import Ledger, Outcome
from buckets.settlement.netting import Netting

K = TypeVar("K", bound=Hashable)
_STATUSES = ("auction", "fallback", "pending", "untriggered", "not-covered")
_LARGEST_PARTIES = 30


def settlement_data(ledger: Ledger, netting: Netting) -> Data:
    placement = ledger.placement
    by_status, by_flow = _grouped(ledger, lambda outcome: outcome.status), _grouped(ledger, _flow)
    return {
        "trades": len(placement.book.trades),
        "rows": len(placement.case),
        "statuses": [
            {"status": status, "trades": len(placement.trades(cases)), "notional": placement.notional(cases)}
            for status in _STATUSES
            if (cases := by_status.get(status))
        ],
        "flows": [
            {
                **dict(zip(("from", "to", "kind", "moved_by"), flow, strict=True)),
                "trades": len(placement.trades(cases)),
                "notional": placement.notional(cases),
            }
            for flow, cases in by_flow.items()
            if flow
        ],
        "currencies": list(_currencies(ledger, netting)),
    }


def _grouped(ledger: Ledger, key: Callable[[Outcome], K]) -> dict[K, list[int]]:
    groups: dict[K, list[int]] = {}
    for n, outcome in enumerate(ledger.outcomes):
        groups.setdefault(key(outcome), []).append(n)
    return groups


def _flow(outcome: Outcome) -> tuple[str | None, ...]:
    route = outcome.route
    return (outcome.case.bucket, route.venue, route.kind, route.moved_by) if outcome.case.standing.triggered_by else ()


def _currencies(ledger: Ledger, netting: Netting) -> Iterator[Data]:
    book = ledger.placement.book
    for code, currency in enumerate(book.currencies):
        parties, pairs = (frame[frame["currency"] == code] for frame in (netting.parties, netting.pairs))
        if not parties.empty:
            yield _currency(currency, book.parties, parties, pairs)


def _currency(currency: str, names: list[str], parties: pd.DataFrame, pairs: pd.DataFrame) -> Data:
    def total(values: "pd.Series[Any]") -> Decimal:
        return in_units(values[values > 0].sum(), currency)

    parties = parties.assign(net=parties["payout"] + parties["accrual"])
    gross, net = total(parties["bought"]), total(parties["bought"] - parties["sold"])
    largest = parties.iloc[np.argsort(-parties["net"].abs().to_numpy(), kind="stable")[:_LARGEST_PARTIES]]
    return {
        "currency": currency,
        "gross_notional": gross,
        "net_notional": net,
        "netting_ratio": round(net / gross, 6),
        "gross_payments": total(parties["gross"]),
        "net_payments_by_pair": total(pairs["amount"]),
        "net_payments_by_party": total(parties["net"]),
        "parties": len(parties),
        "largest_parties": [
            {"party": names[row["party"]]}
            | {name: in_units(row[name], currency) for name in ("bought", "sold", "payout", "accrual", "net")}
            for row in sorted(largest.to_dict("records"), key=lambda row: -row["net"])
        ],
    }
