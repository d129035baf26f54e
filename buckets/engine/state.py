"""An event after its graph has run: typed access to what each step produced."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import cast

from buckets.committee.decisions import Decisions
from buckets.committee.final_list import Eligible
from buckets.committee.ladder import Ladder
from buckets.committee.movement import Venues
from buckets.committee.timetable import Timetable
from buckets.domain.event import Event, Submissions
from buckets.domain.settings import SENIORITIES, Seniority
from buckets.domain.words import day
from buckets.engine.graph import Graph
from buckets.engine.pipeline import auctions_of, cancellations
from buckets.settlement.ledger import Ledger
from buckets.settlement.netting import Netting
from cea_core import AuctionResult, FirstStage


@dataclass(frozen=True)
class AuctionState:
    id: str
    status: str
    note: str  # what it waits for, or why it failed
    submissions: Submissions
    first: FirstStage | None
    result: AuctionResult | None


@dataclass(frozen=True, eq=False)
class EventState:
    event: Event
    graph: Graph

    @property
    def currency(self) -> str:
        return self.event.settings.currency

    @property
    def timetable(self) -> Timetable:
        return cast(Timetable, self.graph.value("timetable"))

    @property
    def ladder(self) -> Ladder | None:
        return cast(Ladder | None, self.graph.value("buckets"))

    @property
    def eligible(self) -> Eligible | None:
        """Only in an event without buckets."""
        return cast(Eligible | None, self.graph.value("deliverables"))

    @property
    def decisions(self) -> Decisions | None:
        return cast(Decisions | None, self.graph.value("decisions"))

    @property
    def ledger(self) -> Ledger | None:
        return cast(Ledger | None, self.graph.value("ledger"))

    @property
    def netting(self) -> Netting | None:
        return cast(Netting | None, self.graph.value("netting"))

    @property
    def venues(self) -> Venues:
        settings = self.event.settings
        return Venues(
            settings.contract.has_buckets,
            self.decisions,
            self.event.named_auctions,
            settings.bidding_closed,
            cancellations(self.event, self.graph),
        )

    @cached_property
    def auctions(self) -> dict[str, AuctionState]:
        return {name: self._auction(name) for name in auctions_of(self.event, self.graph)}

    def _auction(self, name: str) -> AuctionState:
        if when := self.event.settings.committee.cancelled.get(name):
            return AuctionState(name, "cancelled", f"it was cancelled on {day(when)}", Submissions(), None, None)
        first, second = (self.graph.outcomes[f"{stage}-stage:{name}"] for stage in ("first", "second"))
        status = "final" if second.value else "awaiting-limit-orders"
        if not first.value:
            status = "failed" if first.state == "failed" else "awaiting-submissions"
        return AuctionState(
            name, status, second.note, self.graph.value(f"submissions:{name}"), first.value, second.value
        )

    def finished(self) -> Iterator[tuple[str, AuctionResult]]:
        return ((name, auction.result) for name, auction in self.auctions.items() if auction.result)

    @cached_property
    def prices(self) -> dict[str, Decimal]:
        """The settlement price of each finished auction, and of each bucket with a deemed price."""
        decisions = self.decisions.by_bucket if self.decisions else {}
        deemed = {name: d.deemed_price for name, d in decisions.items() if d.deemed_price is not None}
        return {name: result.settlement_price for name, result in self.finished()} | deemed

    def deliverables(self, seniority: Seniority, size: int | None) -> tuple[str, ...] | None:
        """None until there is a Final List. `size` counts only where there are buckets."""
        if self.ladder:
            return self.ladder.lists[seniority].ids(size or 0)
        return tuple(o.id for o in self.eligible.by_seniority[seniority]) if self.eligible else None

    def deliverables_of(self, auction: str) -> tuple[str, ...]:
        if self.ladder:
            return self.ladder.groups[auction][0].deliverables
        return next((self.deliverables(s, None) or () for s in SENIORITIES if s == auction), ())
