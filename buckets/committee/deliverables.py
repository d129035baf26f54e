"""What a trade may deliver.

Each obligation counts at one date, and a trade delivers all that count by its limit. So the sets of one
seniority are nested, and a set is known by its size.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from buckets.domain.calendar import DAY, add_months, roll_date
from buckets.domain.obligation import Obligation
from buckets.domain.settings import Contract

TENOR_MONTHS = {"2.5y": 30, "5y": 60, "7.5y": 90, "10y": 120, "12.5y": 150, "15y": 180, "20y": 240}
NO_LIMIT = date.max  # where an obligation counts that only a trade with no limit may deliver


class Limit(NamedTuple):
    tenor: str
    date: date


class Entitlement(NamedTuple):
    """A buyer-triggered trade's limit, and how it came by it."""

    rule: str
    limit: date
    size: int
    passed: Limit | None = None  # the last limit before the trade's maturity
    reached: Limit | None = None  # None: the limit is the trade's own maturity
    enabling: Obligation | None = None


def limitation_dates(contract: Contract) -> dict[str, date]:
    if not (contract.has_buckets and contract.event_date):
        return {}
    longest = 120 if (contract.definitions, contract.clause) == ("2014", "MM") else 240
    return {
        tenor: roll_date(add_months(contract.event_date, months))
        for tenor, months in TENOR_MONTHS.items()
        if months <= longest
    }


def limits_of(contract: Contract, obligations: Sequence[Obligation]) -> tuple[Limit, ...]:
    limits = tuple(Limit(*item) for item in limitation_dates(contract).items())
    latest = max((o.maturity or date.max for o in obligations if o.restructured), default=date.max)
    if contract.clause == "MR" and latest < limits[0].date:
        return (Limit("pre-2.5y", latest), *limits)
    return limits


def transfer_test(obligation: Obligation) -> bool:
    """Whether a buyer-triggered trade may deliver it at all. The committee judges that."""
    return obligation.transferable


@dataclass(frozen=True)
class DeliverableList:
    """The obligations open to trades of one seniority."""

    contract: Contract
    limits: tuple[Limit, ...]
    obligations: tuple[Obligation, ...]

    @cached_property
    def _dates(self) -> dict[str, date]:
        return dict(self.limits)

    def counts_at(self, obligation: Obligation) -> date:
        if not transfer_test(obligation):
            return NO_LIMIT
        maturity = obligation.maturity or date.max
        if not (obligation.restructured and self.contract.clause == "MM"):
            return maturity
        if self.contract.definitions == "2009":
            return date.min if maturity <= self._dates["5y"] else maturity
        return min(maturity, obligation.original_maturity or maturity) if maturity <= self._dates["10y"] else maturity

    @cached_property
    def in_order(self) -> list[Obligation]:
        return sorted(self.obligations, key=lambda o: (self.counts_at(o), o.id))

    @cached_property
    def _counted(self) -> list[date]:
        return [self.counts_at(o) for o in self.in_order]

    def size_by(self, limit: date) -> int:
        return bisect_right(self._counted, min(limit, NO_LIMIT - DAY))

    def ids(self, size: int) -> tuple[str, ...]:
        """The set of that size, by maturity."""
        return tuple(o.id for o in sorted(self.in_order[:size], key=lambda o: (o.maturity, o.id)))

    def entitlement(self, maturity: date) -> Entitlement:
        index = bisect_left(self.limits, maturity, key=lambda limit: limit.date)
        passed = self.limits[index - 1] if index else None
        if index == len(self.limits):
            return Entitlement("past-last-date", maturity, self.size_by(maturity), passed)
        reached, enabling = self.limits[index], None
        if passed and self.contract.definitions == "2009":
            # A restructured obligation that counts in every bucket is never between the two, so it cannot enable.
            between = self.in_order[self.size_by(passed.date) : self.size_by(maturity)]
            if not between:
                return Entitlement("rounding-down", maturity, self.size_by(maturity), passed)
            enabling = between[0]
        return Entitlement("limitation-date", reached.date, self.size_by(reached.date), passed, reached, enabling)

    def assumptions(self, maturity: date) -> tuple[str, ...]:
        """The further rules without which this trade would have other deliverables."""
        own, found = self.entitlement(maturity), []
        if self.contract.definitions == "2014" and own.passed and own.size > self.size_by(own.passed.date):
            enabled = self.size_by(maturity) > self.size_by(own.passed.date)
            found += [] if enabled else ["no-rounding-down"]
        if self.barred_from_enabling(maturity) and self.size_by(self._dates["5y"]) > own.size:
            found.append("restructured-cannot-enable")
        if "pre-2.5y" in self._dates and own.size < self.size_by(self._dates["2.5y"]):
            found.append("pre-2.5y")
        if self.untransferable_by(own.limit):
            found.append("transfer-test")
        return tuple(found)

    def untransferable_by(self, limit: date) -> list[Obligation]:
        """Those that only the transfer test keeps from a trade with that limit."""
        return [o for o in self.in_order[self.size_by(NO_LIMIT) :] if o.maturity and o.maturity <= limit]

    def barred_from_enabling(self, maturity: date) -> list[Obligation]:
        own = self.entitlement(maturity)
        if own.rule != "rounding-down" or not own.passed:
            return []
        return [
            o
            for o in self.obligations
            if o.restructured and o.transferable and own.passed.date < (o.maturity or date.max) <= maturity
        ]
