"""The tables of a run folder."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from buckets.domain.book import Book
from buckets.domain.columns import Column
from buckets.domain.words import plain
from buckets.engine.state import EventState
from buckets.results.committee import deliverable_sets
from buckets.results.plain_data import Data
from buckets.results.sheet import Sheet, amounts, coded, from_records, kinds
from buckets.settlement.ledger import Ledger, Outcome
from buckets.settlement.netting import Netting

_SPECS = {
    "buckets": "id from:date to:date limit:date deliverables triggered:count dealers:count decision auction "
    "buyer_moves_to seller_moves_to settlement_price:price payout_per_10m:amount reason",
    "auctions": "id status midpoint:price open_interest:amount direction final_price:price settlement_price:price "
    "payout_per_10m:amount note",
    "deliverables": "id maturity:date seniority restructured",
    "settlements": "trade_id status triggered_by bucket moved_by auction notional:amount price:price payout:amount "
    "accrual:amount net:amount reason buyer seller currency maturity:date",
    "fallback": "trade_id buyer seller currency notional:amount bucket deliverables",
    "net_by_party": "currency party bought:amount sold:amount payout:amount accrual:amount net:amount",
    "net_by_pair": "currency payer receiver amount:amount trades:count",
    "netting": "currency gross_notional:amount net_notional:amount netting_ratio:price gross_payments:amount "
    "net_payments_by_pair:amount net_payments_by_party:amount",
    "fills": "auction dealer source side price:price size:amount filled:amount submitted_price:price",
    "bond_trades": "auction buyer seller size:amount final_price:price amount:amount odd_lot",
    "adjustments": "auction dealer quote:price amount:amount payment_date:date",
    "influence": "auction dealer outcome midpoint:price open_interest:amount direction final_price:price change:price",
}
NAMES = tuple(_SPECS)


def sheet(name: str, state: EventState, results: Data) -> Sheet:
    columns = kinds(_SPECS[name])
    if name == "deliverables":
        sets = deliverable_sets(state)
        marked = ({**o, **{n: n in o["deliverable_in"] for n in sets}} for o in results["obligations"])
        return from_records(columns | dict.fromkeys(sets, "text"), marked)
    if name not in _FROM_COLUMNS:
        return from_records(columns, _records(name, results))
    if not (state.ledger and state.netting):
        return from_records(columns, ())
    built = _FROM_COLUMNS[name](state, state.ledger, state.netting)
    return Sheet(columns, {column: built[column] for column in columns})


def _records(name: str, results: Data) -> Iterator[Mapping[str, Any]]:
    if name in ("buckets", "auctions"):
        yield from results[name]
    elif name == "netting":
        yield from results["settlement"]["currencies"] if results["settlement"] else ()
    else:
        for auction in results["auctions"]:
            rows = (auction["influence"] or {}).get("without", ()) if name == "influence" else auction[name]
            yield from ({"auction": auction["id"], "final_price": auction["final_price"], **row} for row in rows)


def _parts(ledger: Ledger, parts: Column | slice) -> tuple[Data, Callable[[Callable[[Outcome], str | None]], pa.Array]]:
    """The columns that say which part of which trade a row is, and a way to add one that depends on its case."""
    placement = ledger.placement
    book, trade, case, currency = (
        placement.book,
        placement.triggers.trade[parts],
        placement.case[parts],
        placement.currency[parts],
    )

    def by_case(text: Callable[[Outcome], str | None]) -> pa.Array:
        return coded(case, [text(outcome) for outcome in ledger.outcomes])

    columns = {
        "trade_id": book.ids.take(trade),
        "buyer": coded(book.column("buyer")[trade], book.parties),
        "seller": coded(book.column("seller")[trade], book.parties),
        "currency": coded(currency, book.currencies),
        "notional": amounts(placement.triggers.notional[parts], book.digits[currency]),
        "bucket": by_case(lambda outcome: outcome.case.bucket),
    }
    return columns, by_case


def _settlements(_: EventState, ledger: Ledger, __: Netting) -> Data:
    columns, by_case = _parts(ledger, slice(None))
    placement = ledger.placement
    digits = placement.book.digits[placement.currency]
    which, maturities = pd.factorize(placement.book.column("maturity")[placement.triggers.trade])
    return columns | {
        "status": by_case(lambda outcome: outcome.status),
        "triggered_by": by_case(lambda outcome: outcome.case.standing.triggered_by),
        "moved_by": by_case(lambda outcome: outcome.route.moved_by),
        "auction": by_case(lambda outcome: outcome.auction),
        "price": by_case(lambda outcome: None if outcome.price is None else plain(outcome.price)),
        "payout": amounts(ledger.payout, digits, ledger.priced),
        "accrual": amounts(ledger.accrual, digits, ledger.priced),
        "net": amounts(ledger.payout + ledger.accrual, digits, ledger.priced),
        "reason": by_case(lambda outcome: outcome.reason),
        "maturity": coded(which, [date.fromordinal(day).isoformat() for day in maturities]),
    }


def _fallback(state: EventState, ledger: Ledger, _: Netting) -> Data:
    def deliverables(outcome: Outcome) -> str | None:
        if outcome.case.fits_no_auction:
            return "not worked out: the trade's own clause decides"
        ids = state.deliverables(outcome.case.seniority, outcome.case.size) if outcome.status == "fallback" else None
        return None if ids is None else "; ".join(ids) or "none"

    cases = [n for n, outcome in enumerate(ledger.outcomes) if outcome.status == "fallback"]
    columns, by_case = _parts(ledger, ledger.placement.parts(cases))
    return columns | {"deliverables": by_case(deliverables)}


def _netted(book: Book, frame: pd.DataFrame) -> Data:
    currency = frame["currency"].to_numpy()

    def written(name: str, values: Column) -> pa.Array:
        if name in ("currency", "party", "payer", "receiver"):
            return coded(values, book.currencies if name == "currency" else book.parties)
        return amounts(values, np.zeros_like(currency) if name == "trades" else book.digits[currency])

    return {str(name): written(str(name), column.to_numpy()) for name, column in frame.items()}


def _by_party(_: EventState, ledger: Ledger, netting: Netting) -> Data:
    return _netted(
        ledger.placement.book, netting.parties.assign(net=netting.parties["payout"] + netting.parties["accrual"])
    )


def _by_pair(_: EventState, ledger: Ledger, netting: Netting) -> Data:
    return _netted(ledger.placement.book, netting.pairs)


_FROM_COLUMNS = {"settlements": _settlements, "fallback": _fallback, "net_by_party": _by_party, "net_by_pair": _by_pair}
