"""The cash of the trades that settle at one price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from buckets.committee.placement import Placement
from buckets.committee.routes import Route
from buckets.domain.columns import Column, scale
from buckets.domain.currencies import to_minor_unit
from buckets.settlement.accrual import Accruals
from cea_core.rule import rule

ILLUSTRATION = Decimal(10_000_000)


@dataclass(frozen=True, eq=False)
class Cash:
    price: Decimal
    cases: tuple[int, ...]
    parts: Column
    payout: Column
    accrual: Column
    by_currency_holiday: Column


@rule("payout")
def payout(notional: Column, price: Decimal) -> Column:
    loss, over = (100 - price).as_integer_ratio()
    return scale(notional, loss, over * 100)


def payout_on(notional: Decimal, price: Decimal, currency: str) -> Decimal:
    return to_minor_unit(notional * (100 - price) / 100, currency)


def settle(
    venue: str, price: Decimal, placement: Placement, accruals: Accruals, routes: Sequence[Mapping[int, Route]]
) -> Cash:
    """`routes` are those of the buckets whose trades can end up in this auction, or at this deemed price."""
    cases = tuple(n for routed in routes for n, route in routed.items() if route.venue == venue)
    parts = placement.parts(cases)
    paid = payout(placement.triggers.notional[parts], price)
    return Cash(price, cases, parts, paid, accruals.amount[parts], accruals.by_currency_holiday[parts])
