"""Each auction's part of results.json."""

from dataclasses import asdict
from decimal import Decimal

from buckets.analysis.influence import leave_each_out, thresholds
from buckets.analysis.positions import exposures
from buckets.domain.currencies import to_minor_unit
from buckets.engine.state import AuctionState, EventState
from buckets.results.plain_data import Data, with_amounts
from buckets.settlement.payout import ILLUSTRATION, payout_on
from cea_core import AuctionResult, FirstStage, Terms
from cea_core.bond_trades import is_odd_lot


def auction_data(state: EventState, auction: AuctionState) -> Data:
    first, result, submissions = auction.first, auction.result, auction.submissions
    terms = state.event.terms.get(auction.id)
    data: Data = {
        "id": auction.id,
        "status": auction.status,
        "note": auction.note or None,
        "buckets": [bucket.id for bucket in state.ladder.groups[auction.id]] if state.ladder else [],
        **dict.fromkeys(
            ("midpoint", "open_interest", "direction", "final_price", "settlement_price", "payout_per_10m")
        ),
        **dict.fromkeys(("cap_price", "book_ran_out", "requested", "influence")),
        **{name: [] for name in ("adjustments", "matched_markets", "fills", "bond_trades")},
        "terms": terms and _terms(terms),
        "initial_markets": [{"dealer": m.dealer, "bid": m.bid, "offer": m.offer} for m in submissions.markets],
        "requests": [{"dealer": r.dealer, "side": r.side, "size": Decimal(r.size)} for r in submissions.requests],
        "exposures": exposures(state, auction.id),
    }
    if first:
        data |= _first_stage(first, state)
    if result:
        data |= _second_stage(result, state.currency)
        data["influence"] = {
            "without": [with_amounts(row, "open_interest") for row in leave_each_out(result, submissions)],
            "thresholds": [with_amounts(row, "amount") for row in thresholds(result)],
        }
    return data


def _terms(terms: Terms) -> Data:
    given = asdict(terms) | {"cap_amount": terms.cap, "trade_increment": terms.lot}
    return {name: Decimal(v) if isinstance(v, int) and name != "min_submissions" else v for name, v in given.items()}


def _first_stage(first: FirstStage, state: EventState) -> Data:
    due = state.timetable.adjustment_payment
    return {
        "midpoint": first.midpoint,
        "open_interest": Decimal(first.open_interest),
        "direction": first.direction,
        "cap_price": first.cap_price,
        "requested": {side: Decimal(sum(r.size for r in first.requests if r.side == side)) for side in ("buy", "sell")},
        "adjustments": [
            {"dealer": a.dealer, "quote": a.quote, "amount": amount, "payment_date": due}
            for a in first.adjustments
            if (amount := to_minor_unit(a.amount, state.currency))
        ],
        "matched_markets": [
            {
                **pair._asdict(),
                "role": "tradeable" if pair.tradeable else "best-half" if pair in first.best_half else "other",
            }
            for pair in first.matched
        ],
    }


def _second_stage(result: AuctionResult, currency: str) -> Data:
    return {
        "final_price": result.final_price,
        "settlement_price": result.settlement_price,
        "payout_per_10m": payout_on(ILLUSTRATION, result.settlement_price, currency),
        "book_ran_out": result.exhausted,
        "fills": [with_amounts(fill, "size", "filled") for fill in result.fills],
        "bond_trades": [
            {
                **with_amounts(trade, "size"),
                "amount": to_minor_unit(trade.size * result.final_price / 100, currency),
                "odd_lot": is_odd_lot(result.first_stage.terms, trade.size),
            }
            for trade in result.bond_trades
        ],
    }
