"""A finished auction."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from cea_core.allocation import Fill, allocate
from cea_core.bond_trades import BondTrade, bond_trades
from cea_core.book import Entry, build_book
from cea_core.first_stage import FirstStage
from cea_core.pricing import clear
from cea_core.submissions import LimitOrder


@dataclass(frozen=True, kw_only=True)
class AuctionResult:
    """Fills and bond trades are worked out when first read, since a what-if often needs only the price."""

    first_stage: FirstStage
    book: tuple[Entry, ...]
    final_price: Decimal  # bonds trade at this
    settlement_price: Decimal  # swaps settle at this: at most par
    exhausted: bool  # the book could not absorb the open interest
    priced_by: str = "final-price"  # the name of the rule that set the price

    @cached_property
    def fills(self) -> tuple[Fill, ...]:
        return allocate(self.first_stage, self.book, self.final_price)

    @cached_property
    def bond_trades(self) -> tuple[BondTrade, ...]:
        return bond_trades(self.first_stage.terms, self.fills)

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of those that applied in the second stage."""
        shared = sum(0 < fill.filled < fill.size for fill in self.fills) > 1
        return (self.priced_by, *(["pro-rata"] if shared else []), "settlement-price", "bond-trades")


def second_stage(first: FirstStage, orders: Sequence[LimitOrder]) -> AuctionResult:
    """Orders must already be valid."""
    book = build_book(first, orders)
    cleared = clear(first, book, first.open_interest)
    return AuctionResult(
        first_stage=first,
        book=book,
        final_price=cleared.final_price,
        settlement_price=cleared.settlement_price,
        exhausted=cleared.exhausted,
        priced_by=cleared.rule,
    )
