"""The library's front door: check the submissions, then hold the auction."""

from collections.abc import Iterable

from cea_core.arithmetic import own_context
from cea_core.first_stage import FirstStage, first_stage
from cea_core.result import AuctionResult, second_stage
from cea_core.submissions import InitialMarket, LimitOrder, SettlementRequest, direction_of, net_to_sell
from cea_core.terms import Terms
from cea_core.validity import Violation, check_markets, check_orders, check_requests


class InvalidSubmissions(ValueError):
    """Every invalid submission, in `violations`."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__("\n".join(f"{v.source} {v.position + 1}: {v.problem}" for v in self.violations))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.violations,), vars(self)


@own_context
def run_first_stage(
    terms: Terms, markets: Iterable[InitialMarket], requests: Iterable[SettlementRequest] = ()
) -> FirstStage:
    """Midpoint, open interest and adjustment amounts. Raises InvalidSubmissions or AuctionFailed."""
    return _checked_first_stage(terms, tuple(markets), tuple(requests), ())


@own_context
def run_auction(
    terms: Terms,
    markets: Iterable[InitialMarket],
    requests: Iterable[SettlementRequest] = (),
    orders: Iterable[LimitOrder] = (),
) -> AuctionResult:
    """Both stages, from submissions in order of receipt. Raises InvalidSubmissions or AuctionFailed."""
    received = tuple(orders)
    return second_stage(_checked_first_stage(terms, tuple(markets), tuple(requests), received), received)


def _checked_first_stage(
    terms: Terms,
    markets: tuple[InitialMarket, ...],
    requests: tuple[SettlementRequest, ...],
    orders: tuple[LimitOrder, ...],
) -> FirstStage:
    direction = direction_of(net_to_sell(requests))
    violations = (
        check_markets(terms, markets) + check_requests(terms, requests) + check_orders(terms, orders, direction)
    )
    if violations:
        raise InvalidSubmissions(violations)
    return first_stage(terms, markets, requests)
