"""The trades and notices tables, as columns."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from buckets.domain.book import CLAUSES, Book
from buckets.domain.columns import Column, categories, codes
from buckets.domain.currencies import MINOR_DIGITS
from buckets.domain.products import index_weight
from buckets.domain.settings import Settings
from buckets.domain.words import count, did_you_mean
from buckets.inputs import limits
from buckets.inputs.tables.names import Spellings
from buckets.inputs.tables.notice_times import moments
from buckets.inputs.tables.quantities import decimals, minor_units, numbers, refuse_millions
from buckets.inputs.tables.table import Coded, Table
from buckets.inputs.values import vocabulary

T = TypeVar("T")
_NOTICE_TYPES = {
    "trade": np.int32,
    "party": np.int8,
    "movement": bool,
    "date": np.int32,
    "moment": np.int64,
    "other_moment": np.int64,
    "amount": np.int64,
    "row": np.int32,
}


def read_book(
    trades: Table, notices: Table | None, sides: Sequence[Coded[str]], names: Spellings, settings: Settings
) -> Book:
    """`sides` are the buyer and seller columns, already read for the sake of `names`."""
    # Hashing a million ids is the slowest part, and Arrow does it without holding up the other columns.
    ids = trades.cells["trade_id"]
    with ThreadPoolExecutor(1) as pool:
        distinct = pool.submit(pc.count_distinct, ids)
        noticed = pool.submit(pc.index_in, notices.cells["trade_id"], value_set=ids) if notices else None
        frame = _read_trades(trades, sides, names, settings)
    _check_ids(trades, distinct.result().as_py())
    _remark(trades, frame)
    given: dict[str, Any] = dict.fromkeys(_NOTICE_TYPES, ())
    if notices and noticed:
        given = _read_notices(notices, _trades_named(notices, trades, noticed.result()), frame, settings)
    columns = {name: np.asarray(given[name], kind) for name, kind in _NOTICE_TYPES.items()}
    return Book(frame, pd.DataFrame(columns, copy=False), trades.file, notices.file if notices else None)


def _read_trades(trades: Table, sides: Sequence[Coded[str]], names: Spellings, settings: Settings) -> pd.DataFrame:
    parties = sorted({names(name or "") for side in sides for name in side.values})
    buyer, seller = (_categorical(side, "", parties, names) for side in sides)
    stated = trades.heading("notional").currencies
    usual = settings.currency if not stated or settings.currency in stated else stated[0]
    currency = _categorical(trades.values("currency", vocabulary.currency), usual)
    currencies = list(currency.categories)
    face = minor_units(trades, "notional", currencies, currency.codes)
    refuse_millions(trades, "notional", _roughly_in_units(face, currencies, currency.codes))
    weight = _categorical(decimals(trades, "weight"), Decimal(1))
    notional = index_weight(face, list(weight.categories), weight.codes)
    trades.reject(
        (notional <= 0) & (face > 0), "weight", "leaves no notional", "Give a weight above zero, or leave it blank."
    )
    return pd.DataFrame(
        {
            "trade_id": pd.arrays.ArrowExtensionArray(trades.cells["trade_id"]),
            "buyer": buyer,
            "seller": seller,
            "face": face,
            "notional": notional,
            "maturity": trades.dates("maturity").array(date.toordinal, 0, np.int32),
            "subordinated": trades.values("seniority", vocabulary.seniority).array(
                lambda s: s != "senior", False, bool
            ),
            "clause": _categorical(
                trades.values("clause", vocabulary.clause), settings.contract.clause or "XR", CLAUSES
            ),
            "currency": currency,
            "coupon_bp": _coupons(trades),
            "weight": weight,
            "triggered_by": trades.values("triggered_by", vocabulary.parties).array(int, 0, np.int8),
            "moved_by": trades.values("moved_by", vocabulary.parties).array(int, 0, np.int8),
            "definitions": _definitions(trades),
            "row": trades.rows,
        },
        copy=False,
    )


def _roughly_in_units(minor: Column, currencies: Sequence[str], currency: Column) -> Column:
    """Floats, which serve only to judge a column's scale."""
    return np.asarray(minor / np.array([10 ** MINOR_DIGITS[code] for code in currencies])[currency])


def _categorical(
    column: Coded[T], default: T, known: Sequence[T] | None = None, spell: Callable[[T], T] = lambda value: value
) -> "pd.Categorical[Any]":
    """Categories are sorted, so that the order of the rows changes nothing."""
    values: list[Any] = [default if value is None else spell(value) for value in column.values]
    known = known or sorted(set(values))
    position = {value: n for n, value in enumerate(known)}
    lookup = np.array([position.get(value, 0) for value in values], np.int32)
    return pd.Categorical.from_codes(
        lookup[column.codes], pd.Index(np.array(known, object), dtype=object), validate=False
    )


def _check_ids(trades: Table, distinct: int) -> None:
    ids = trades.cells["trade_id"]
    length = pc.utf8_length(ids).to_numpy()
    trades.reject(length == 0, "trade_id", "is blank", "Fill it in, or delete the row.")
    odd = pc.match_substring_regex(ids, f"{vocabulary.CONTROL}|^#(N/A|REF!|VALUE!)").to_numpy()
    trades.reject(odd | (length > limits.TEXT_LENGTH), "trade_id", "is not a short, plain text", "Type it again.")
    if distinct < len(ids):
        first = pc.index_in(ids, value_set=ids).to_numpy()
        trades.reject(
            (first != np.arange(len(ids))) & (length > 0),
            "trade_id",
            lambda row: f"is a duplicate of row {trades.rows[first[row]]}",
            "Delete the repeated row, or give each trade its own id.",
        )


def _coupons(trades: Table) -> "pd.Categorical[Any]":
    read, heading = numbers(trades, "coupon_bp"), trades.heading("coupon_bp")
    trades.reject(read.array(lambda n: n.value < 0, False, bool), "coupon_bp", "is negative", "Give it without a sign.")
    # 1 and 0.01 are both ways of writing 100 basis points, so small bare numbers need a unit.
    doubt = 1 if heading.unit else 20
    if heading.unit in (None, 1):
        small = read.array(lambda n: 0 < n.value < doubt and not n.has_unit, False, bool)
        remedy = 'Write basis points (100) or a percentage (1%), or put the unit in the heading: "Coupon (%)".'
        trades.reject(small, "coupon_bp", "does not look like basis points", remedy)
    return _categorical(Coded(read.codes, [number and number.value for number in read.values]), Decimal(0))


def _definitions(trades: Table) -> Column:
    """Those that each trade names, in a column of their own or in its clause."""
    in_clause = trades.doubtful("clause", vocabulary.definitions_in_clause, "").array(int, 0, np.int16)
    taken = "the trade is taken to be under the event's"
    stated = trades.doubtful("definitions", vocabulary.definitions, taken).array(int, 0, np.int16)
    if len(differing := np.flatnonzero((stated != 0) & (in_clause != 0) & (stated != in_clause))):
        message = (
            f"In {count(len(differing), 'trade')}, the clause names other Definitions than "
            f"{trades.heading('definitions').text} does. That column is followed, and decides whether it is covered."
        )
        trades.log.doubt("definitions-conflict", message, "Correct one of the two.", trades.place(differing[0]))
    return np.where(stated != 0, stated, in_clause)


def _remark(trades: Table, frame: pd.DataFrame) -> None:
    own = np.flatnonzero((codes(frame["buyer"]) == codes(frame["seller"])) & ~trades.bad)
    if len(own):
        message = f"The buyer is also the seller in {count(len(own), 'trade')}, counted and settled like any other."
        trades.log.warn("buyer-is-seller", message, trades.place(own[0]))


def _read_notices(notices: Table, trade: Column, frame: pd.DataFrame, settings: Settings) -> dict[str, Any]:
    dated = notices.dates("date").array(date.toordinal, 0, np.int32)
    currencies, currency = categories(frame["currency"]), codes(frame["currency"])[trade]
    amount = minor_units(notices, "amount", currencies, currency)
    if frame["notional"].max() >= 1000 * 10 ** MINOR_DIGITS[settings.currency]:
        refuse_millions(notices, "amount", _roughly_in_units(amount, currencies, currency))
    moment, other_moment = moments(notices, dated, settings)
    return {
        "moment": moment,
        "other_moment": other_moment,
        "trade": trade,
        "party": notices.values("party", vocabulary.party).array(int, 0, np.int8),
        "movement": notices.values("type", vocabulary.is_movement).array(bool, False, bool),
        "date": dated,
        "amount": amount,
        "row": notices.rows,
    }


def _trades_named(notices: Table, trades: Table, found: pa.ChunkedArray) -> Column:
    ids, named = trades.cells["trade_id"], notices.cells["trade_id"]
    if found.null_count:
        folded = pc.utf8_lower(ids)
        if pc.count_distinct(folded).as_py() == len(ids):
            found = pc.index_in(pc.utf8_lower(named), value_set=folded)
    notices.reject(
        pc.is_null(found).to_numpy(),
        "trade_id",
        f"is not a trade in {trades.file}",
        lambda row: f"{suggest_trade(notices.cell('trade_id', row), ids)}Correct the id, or add the trade.",
    )
    return np.asarray(pc.fill_null(found, 0).to_numpy())


def similar_ids(name: str, ids: pa.ChunkedArray) -> list[str]:
    """A short list to search for a mistyped id: those that share its start or its end."""
    if len(ids) <= 20_000:
        return list(ids.to_pylist())
    half = max(len(name) // 2, 1)
    ends = (pc.starts_with(ids, name[:-2], ignore_case=True), pc.ends_with(ids, name[-half:], ignore_case=True))
    return [found for where in ends for found in ids.filter(where).slice(0, 5_000).to_pylist()]


def suggest_trade(name: str, ids: pa.ChunkedArray) -> str:
    return did_you_mean(name, similar_ids(name, ids))
