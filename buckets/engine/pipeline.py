"""The steps of an event, as a graph."""

from collections.abc import Iterable
from datetime import date
from functools import partial
from operator import attrgetter

from buckets.committee.decisions import Decisions, decide
from buckets.committee.final_list import screen
from buckets.committee.ladder import build_ladder
from buckets.committee.movement import Venues, route_cases, targets
from buckets.committee.placement import place, tally
from buckets.committee.timetable import build_timetable
from buckets.committee.triggering import trigger
from buckets.domain.event import Event, Submissions
from buckets.engine.graph import Failed, Graph, Waiting
from buckets.settlement.accrual import accrue
from buckets.settlement.ledger import gather
from buckets.settlement.netting import net
from buckets.settlement.payout import settle
from cea_core import AuctionFailed, AuctionResult, FirstStage, Terms
from cea_core.first_stage import first_stage
from cea_core.result import second_stage


def run_graph(event: Event, earlier: Graph | None = None, *, netting: bool = True) -> Graph:
    """Do all that the input allows. A sweep, which reads only prices and payouts, leaves out the netting."""
    graph = Graph(earlier)
    _add_committee(graph, event)
    graph.run()
    decisions: Decisions | None = graph.value("decisions")
    for auction in _going_ahead(event, graph):
        _add_auction(graph, event, auction)
    if event.book:
        pieces = _add_settlements(graph, event, decisions)
        if netting:
            graph.add("ledger", gather, "placement", *pieces)
            graph.add("netting", net, "ledger")
    graph.run()
    return graph


def auctions_of(event: Event, graph: Graph) -> tuple[str, ...]:
    decisions: Decisions | None = graph.value("decisions")
    return decisions.auctions if decisions else event.named_auctions


def cancellations(event: Event, graph: Graph) -> dict[str, date]:
    given = event.settings.committee.cancelled
    return {auction: given[auction] for auction in auctions_of(event, graph) if auction in given}


def _going_ahead(event: Event, graph: Graph) -> list[str]:
    return [auction for auction in auctions_of(event, graph) if auction not in event.settings.committee.cancelled]


def _add_committee(graph: Graph, event: Event) -> None:
    settings = event.settings
    graph.give("contract", settings.contract)
    graph.give("dates", settings.dates)
    graph.add("timetable", build_timetable, "contract", "dates")
    # An event that only names its auctions is not waiting for buckets, unless it has trades to sort.
    bucketed = settings.contract.has_buckets and bool(event.obligations or event.book or not event.named_auctions)
    graph.give("trades", event.book, needs="" if event.book else "the trades table")
    if bucketed or event.book:
        graph.add("triggering", trigger, "contract", "timetable", "trades")
        graph.add("placement", place, "trades", "triggering", "?buckets")
    graph.give("obligations", event.obligations, needs="" if event.obligations else "the Final List (obligations)")
    if not bucketed:
        if event.obligations:
            graph.add("deliverables", screen, "contract", "timetable", "obligations")
        graph.give("buckets", None)
        graph.give("decisions", None)
        return
    graph.give("seniorities", event.seniorities)
    graph.give("committee", settings.committee)
    graph.give("dealers", settings.dealers)
    graph.add("buckets", build_ladder, "contract", "timetable", "obligations", "seniorities")
    graph.add("counts", tally, "placement", "dealers")
    graph.add("decisions", decide, "buckets", "committee", "dealers", "?counts")


def _add_auction(graph: Graph, event: Event, auction: str) -> None:
    graph.give(f"terms:{auction}", event.terms.get(auction))
    graph.give(f"submissions:{auction}", event.submissions.get(auction, Submissions()))
    graph.add(f"first-stage:{auction}", _first_stage, f"terms:{auction}", f"submissions:{auction}")
    graph.add(f"second-stage:{auction}", _second_stage, f"first-stage:{auction}", f"submissions:{auction}")


def _first_stage(terms: Terms | None, submissions: Submissions) -> FirstStage:
    missing = [] if submissions.markets else ["initial markets"]
    missing += [] if submissions.requests or submissions.closed else ["settlement requests"]
    if missing or terms is None:
        raise Waiting(" and ".join(missing))
    try:
        return first_stage(terms, submissions.markets, submissions.requests)
    except AuctionFailed as reason:
        raise Failed(str(reason)) from None


def _awaits_orders(first: FirstStage, submissions: Submissions) -> bool:
    """So that a file not yet delivered never fixes a price."""
    has_second_stage = first.direction != "none" or first.terms.mechanism == "double"
    return has_second_stage and not submissions.orders and not submissions.closed


def _second_stage(first: FirstStage, submissions: Submissions) -> AuctionResult:
    if _awaits_orders(first, submissions):
        raise Waiting("limit orders, or terms.bidding_closed = true if there were none")
    return second_stage(first, submissions.orders)


def _add_settlements(graph: Graph, event: Event, decisions: Decisions | None) -> list[str]:
    """Returns the steps that the ledger gathers."""
    graph.give("has buckets", event.settings.contract.has_buckets)
    graph.give("named auctions", event.named_auctions)
    graph.give("bidding closed", event.settings.bidding_closed)
    graph.give("cancelled", cancellations(event, graph))
    graph.add("venues", Venues, "has buckets", "?decisions", "named auctions", "bidding closed", "cancelled")
    graph.add("accrual", accrue, "timetable", "trades", "triggering")
    by_bucket = decisions.by_bucket if decisions else {}
    routes = {bucket: f"movement:{bucket or 'other'}" for bucket in (*by_bucket, None)}
    for bucket, step in routes.items():
        graph.add(step, partial(route_cases, bucket=bucket), "placement", "venues")
    prices = {}
    for auction in _going_ahead(event, graph):
        prices[auction] = f"price:{auction}"
        graph.add(prices[auction], attrgetter("settlement_price"), f"second-stage:{auction}")
    for bucket, decision in by_bucket.items():
        if decision.deemed_price is not None:
            prices[bucket] = f"deemed price:{bucket}"
            graph.give(prices[bucket], decision.deemed_price)
    for venue, price in prices.items():
        feeders = [routes[bucket] for bucket in (*_feeding(decisions, venue), None)]
        graph.add(f"settlement:{venue}", partial(settle, venue), price, "placement", "accrual", *feeders)
    return [*routes.values(), *(f"?settlement:{venue}" for venue in prices)]


def _feeding(decisions: Decisions | None, venue: str) -> Iterable[str]:
    """The buckets whose trades settle there, or may move there."""
    for name, decision in decisions.by_bucket.items() if decisions else ():
        if decision.gives_price:
            reach = [decision.venue]
        else:
            assert decisions is not None
            bucket = decision.bucket
            reach = [t.venue for t in targets(decisions, bucket.seniority, len(bucket.deliverables))]
        if venue in reach:
            yield name
