"""A scenario file: settings to change, dealers and orders to drop or add, and who triggers and moves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Annotated, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buckets.domain.columns import Column
from buckets.domain.event import Book
from buckets.domain.findings import Place
from buckets.domain.words import did_you_mean, listed, plain, quoted
from buckets.inputs.auctions import Directory
from buckets.inputs.config.keys import Keys, flattened, from_toml
from buckets.inputs.config.models import AuctionName, Name, NameList, Price, Section, Size, reads, validate
from buckets.inputs.log import Log
from buckets.inputs.parsing import Overrides
from buckets.inputs.tables.book import suggest_trade
from buckets.inputs.tables.names import Spellings
from buckets.inputs.tables.rows import Row
from buckets.inputs.values import vocabulary
from cea_core import InitialMarket, LimitOrder, SettlementRequest

_WHO = ("nobody", "the buyer", "the seller", "both")


class _DropDealer(Section):
    dealer: Name
    auction: AuctionName | None = None


class _DropOrder(Section):
    auction: AuctionName
    dealer: Name
    price: Price | None = None
    size: Size | None = None


class _AddRequest(Section):
    auction: AuctionName
    dealer: Name
    side: Annotated[Any, reads(vocabulary.side)]
    size: Size


class _AddOrder(_AddRequest):
    price: Price


class _Trades(Section):
    ids: NameList = ()
    buyer: Name | None = None
    seller: Name | None = None
    triggered_by: Annotated[int, reads(vocabulary.parties)] | None = None
    moved_by: Annotated[int, reads(vocabulary.parties)] | None = None


class _ScenarioFile(Section):
    name: Name | None = None
    set: dict[str, Any] = {}
    drop_dealer: dict[str, _DropDealer] = {}
    drop_order: dict[str, _DropOrder] = {}
    add_request: dict[str, _AddRequest] = {}
    add_order: dict[str, _AddOrder] = {}
    trades: dict[str, _Trades] = {}


@dataclass(frozen=True, eq=False)
class Scenario:
    keys: Keys
    file: _ScenarioFile

    @property
    def name(self) -> str:
        return self.file.name or PurePath(self.keys.file).stem

    @property
    def overrides(self) -> Overrides:
        return {key: (value, self.keys.place("set", key)) for key, value in flattened(self.file.set).items()}

    def changes(self) -> Iterator[str]:
        """In words, for the report. The settings are listed with those from --set."""
        file = self.file
        for gone in file.drop_dealer.values():
            yield f"{gone.dealer} takes no part in {gone.auction or 'any auction'}."
        for order in file.drop_order.values():
            which = (f" for {order.size:,}" if order.size else "") + (
                "" if order.price is None else f" at {plain(order.price)}"
            )
            yield f"{order.dealer}'s limit orders{which} in {order.auction} are dropped."
        for added in (*file.add_request.values(), *file.add_order.values()):
            what = f"limit order at {plain(added.price)}" if isinstance(added, _AddOrder) else "request"
            yield f"{added.dealer} adds a {what} to {added.side} {added.size:,} in {added.auction}."
        for rule in file.trades.values():
            subject = f"Trades: {listed(rule.ids)}" if rule.ids else "All trades"
            subject += (f" bought by {rule.buyer}" if rule.buyer else "") + (
                f" sold by {rule.seller}" if rule.seller else ""
            )
            done = [
                f"{verb} by {_WHO[who]}"
                for verb, who in (("triggered", rule.triggered_by), ("moved", rule.moved_by))
                if who is not None
            ]
            yield f"{subject}: {listed(done)}."


def read_scenario(file: str, data: bytes, log: Log) -> Scenario:
    keys = from_toml(file, data, log)
    own = Log()  # its keys must not be mistaken for the event's
    scenario = Scenario(keys, validate(_ScenarioFile, keys, own))
    log.problems += own.problems
    return scenario


def alter_submissions(
    scenario: Scenario,
    markets: dict[str, list[Row[InitialMarket]]],
    requests: dict[str, list[Row[SettlementRequest]]],
    orders: dict[str, list[Row[LimitOrder]]],
    directory: Directory,
    names: Spellings,
    log: Log,
) -> set[str]:
    """Changes the three in place, and returns the auctions whose requests changed."""
    file, place, altered = scenario.file, scenario.keys.place, set[str]()

    def drop(rows: list[Any], dealer: str, **only: object) -> bool:
        wanted = {"dealer": names(dealer)} | {name: value for name, value in only.items() if value is not None}
        kept = [row for row in rows if any(getattr(row.submission, name) != value for name, value in wanted.items())]
        dropped, rows[:] = len(kept) < len(rows), kept
        return dropped

    def unmatched(at: Place, dealer: str, what: str) -> None:
        hint = "" if names(dealer) in names.known() else did_you_mean(dealer, names.known())
        log.problem(at, f"{quoted(dealer)} has no such {what} to drop", f"{hint}Check it against the submissions.")

    for n, gone in file.drop_dealer.items():
        chosen = (
            [directory.auction(gone.auction, place("drop_dealer", n))]
            if gone.auction
            else list(markets | requests | orders)
        )
        found = {
            a
            for a in filter(None, chosen)
            for table in (markets, requests, orders)
            if drop(table.get(a, []), gone.dealer)
        }
        altered |= found
        if all(chosen) and not found:
            unmatched(place("drop_dealer", n), gone.dealer, "submission")
    for n, order in file.drop_order.items():
        auction = directory.auction(order.auction, place("drop_order", n))
        if auction and not drop(orders.get(auction, []), order.dealer, price=order.price, size=order.size):
            unmatched(place("drop_order", n), order.dealer, "limit order")
    for n, asked in file.add_request.items():
        if auction := directory.auction(asked.auction, at := place("add_request", n)):
            requests.setdefault(auction, []).append(
                Row(auction, at, SettlementRequest(names(asked.dealer), asked.side, asked.size))
            )
            altered.add(auction)
    for n, new in file.add_order.items():
        if auction := directory.auction(new.auction, at := place("add_order", n)):
            orders.setdefault(auction, []).append(
                Row(auction, at, LimitOrder(names(new.dealer), new.side, new.price, new.size))
            )
    return altered


def alter_trades(scenario: Scenario, book: Book | None, names: Spellings, log: Log) -> Book | None:
    """What a scenario says of a trade replaces its notices of that kind."""
    for n, rule in scenario.file.trades.items():
        place = scenario.keys.place("trades", n)
        if book is None or (rule.triggered_by is None and rule.moved_by is None):
            log.problem(place, "this changes nothing", "It needs triggered_by or moved_by, and an event with trades.")
            continue
        chosen = _chosen(rule, book, names, place, log)
        for column, who, movement in (("triggered_by", rule.triggered_by, False), ("moved_by", rule.moved_by, True)):
            if who is not None:
                replaced = chosen[book.notices["trade"].to_numpy()] & (book.notices["movement"].to_numpy() == movement)
                trades = book.trades.assign(**{column: np.where(chosen, who, book.column(column))})
                book = replace(book, trades=trades, notices=book.notices[~replaced])
    return book


def _chosen(rule: _Trades, book: Book, names: Spellings, place: Place, log: Log) -> Column:
    chosen: Column = np.ones(len(book.trades), bool)
    ids = book.ids
    if rule.ids:
        chosen = pc.is_in(ids, value_set=pa.array(rule.ids)).to_numpy()
        for name in sorted(set(rule.ids) - set(ids.filter(chosen).to_pylist())):
            log.problem(place, f"{quoted(name)} is not a trade", f"{suggest_trade(name, ids)}Correct the id.")
    for side, party in (("buyer", rule.buyer), ("seller", rule.seller)):
        if party and not (chosen := chosen & (book.trades[side] == names(party)).to_numpy()).any():
            log.problem(
                place,
                f"no such trade has the {side} {quoted(party)}",
                f"{did_you_mean(party, book.parties)}Correct it.",
            )
    return chosen
