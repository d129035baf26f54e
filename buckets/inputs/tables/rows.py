"""The small tables, as objects: obligations and dealers' submissions."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Generic, TypeVar, cast

import numpy as np

from buckets.domain.event import Obligation
from buckets.domain.findings import Place
from buckets.domain.settings import Seniority
from buckets.inputs.tables.names import Spellings
from buckets.inputs.tables.quantities import check_currency, decimals, numbers, refuse_millions
from buckets.inputs.tables.table import Coded, Table
from buckets.inputs.values import vocabulary
from cea_core import InitialMarket, LimitOrder, SettlementRequest
from cea_core.submissions import Side

T = TypeVar("T")
_PERPETUAL = dict.fromkeys(("perpetual", "perp", "undated"), date.max)


@dataclass(frozen=True)
class Row(Generic[T]):
    auction: str  # as written
    place: Place
    submission: T


def read_obligations(table: Table, currency: str) -> tuple[Obligation, ...]:
    ids = table.values("id", vocabulary.tidy).each()
    first = {vocabulary.name_key(name or ""): n for n, name in reversed(list(enumerate(ids)))}
    earlier = [first[vocabulary.name_key(name or "")] if name else n for n, name in enumerate(ids)]
    table.reject(
        np.array(earlier) != np.arange(len(ids)),
        "id",
        lambda row: f"is a duplicate of row {table.rows[earlier[row]]}",
        "Delete the repeated row, or give each obligation its own id.",
    )
    currency = next(iter(table.heading("outstanding").currencies), currency)
    currencies = [code or currency for code in table.values("currency", vocabulary.currency).each()]
    outstanding, prices = numbers(table, "outstanding"), numbers(table, "price")
    check_currency(table, "outstanding", outstanding, currencies, np.arange(len(table)))
    refuse_millions(table, "outstanding", outstanding.array(lambda n: n.value, 0, object))
    for column, read in (("outstanding", outstanding), ("price", prices)):
        table.reject(read.array(lambda n: n.value < 0, False, bool), column, "is negative", "Give it without a sign.")
    columns = zip(
        table.dates("maturity", _PERPETUAL).each(),
        table.values("seniority", vocabulary.seniority).each(),
        table.values("restructured", vocabulary.yes_no).each(),
        table.dates("original_maturity", _PERPETUAL).each(),
        table.values("description", vocabulary.tidy).each(),
        outstanding.each(),
        prices.each(),
        strict=True,
    )
    transferable = table.doubtful("transferable", vocabulary.yes_no, "the obligation is taken to pass the test").each()
    return tuple(
        Obligation(
            id=ids[n] or "",
            maturity=None if maturity == date.max else maturity,
            seniority=cast(Seniority, seniority or "senior"),
            restructured=bool(restructured),
            original_maturity=None if original == date.max else original,
            description=description or "",
            currency=currencies[n],
            outstanding=amount.value if amount else None,
            price=price.value if price else None,
            transferable=transferable[n] is not False,
            place=table.place(n),
        )
        for n, (maturity, seniority, restructured, original, description, amount, price) in enumerate(columns)
        if not table.bad[n]
    )


class SubmissionTable:
    """The columns that the three tables of submissions share. Bad rows are reported, then left out."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.dealers: Coded[str] = table.values("dealer", vocabulary.tidy)
        self._auctions = table.values("auction", vocabulary.auction_name).each()

    def _good(self, names: Spellings) -> list[tuple[int, str, Place, str]]:
        rows = enumerate(zip(self._auctions, self.dealers.each(), strict=True))
        return [(n, a or "", self.table.place(n), names(d or "")) for n, (a, d) in rows if not self.table.bad[n]]

    def _prices(self, column: str) -> list[Decimal]:
        return cast(list[Decimal], decimals(self.table, column).each())

    def _sides(self) -> list[Side]:
        return cast(list[Side], self.table.values("side", vocabulary.side).each())

    def _sizes(self, currency: str) -> list[int]:
        table, read = self.table, numbers(self.table, "size")
        check_currency(table, "size", read, [currency], np.zeros(len(table), int))
        sizes = read.array(lambda number: number.value, Decimal(0), object)
        refuse_millions(table, "size", sizes)
        remedy = 'Sizes are in currency units: write 17500000 or 17.5m, or head the column "size (mm)".'
        table.reject((sizes % 1 != 0) & ~table.bad, "size", "is not a whole amount, and looks like millions", remedy)
        return [int(size) for size in sizes]

    def markets(self, names: Spellings) -> tuple[Row[InitialMarket], ...]:
        bids, offers = self._prices("bid"), self._prices("offer")
        return tuple(Row(a, at, InitialMarket(d, bids[n], offers[n])) for n, a, at, d in self._good(names))

    def requests(self, names: Spellings, currency: str) -> tuple[Row[SettlementRequest], ...]:
        sides, sizes = self._sides(), self._sizes(currency)
        return tuple(Row(a, at, SettlementRequest(d, sides[n], sizes[n])) for n, a, at, d in self._good(names))

    def orders(self, names: Spellings, currency: str) -> tuple[Row[LimitOrder], ...]:
        sides, prices, sizes = self._sides(), self._prices("price"), self._sizes(currency)
        return tuple(Row(a, at, LimitOrder(d, sides[n], prices[n], sizes[n])) for n, a, at, d in self._good(names))
