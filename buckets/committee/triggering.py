"""Who triggered how much of each trade, and who gave notice to move it."""

from dataclasses import dataclass
from datetime import date
from enum import IntEnum

import numpy as np

from buckets.committee.timetable import Timetable
from buckets.domain.book import BUYER, CLAUSES, NO_TIME, SELLER, WHOLE, Book
from buckets.domain.columns import Column, sum_by
from buckets.domain.settings import Contract, CutoffTime


class Standing(IntEnum):
    BY_BUYER = 0
    BY_SELLER = 1
    AUTOMATIC = 2
    UNTRIGGERED = 3
    NO_RESTRUCTURING = 4
    OTHER_DEFINITIONS = 5
    MATURED = 6

    @property
    def triggered_by(self) -> str | None:
        return ("buyer", "seller", "automatic")[self] if self < Standing.UNTRIGGERED else None


class MoveNotice(IntEnum):
    NONE = 0
    LATE = 1
    LATE_BY_ASSUMPTION = 2  # by the rule movement-hour
    TIMELY_BY_ASSUMPTION = 3  # by the rule movement-cutoff-2014
    TIMELY = 4

    @property
    def counts(self) -> bool:
        return self >= MoveNotice.TIMELY_BY_ASSUMPTION


@dataclass(frozen=True, eq=False)
class Triggers:
    """The parts of every trade, in the book's order: the buyer's, the seller's, then what is left."""

    trade: Column
    notional: Column
    standing: Column
    # One for each trade:
    default: Column  # its standing before any notice
    old_r: Column
    other_clause: Column
    triggered: Column  # the notional triggered
    by_seller: Column  # the seller's part of that
    both_triggered: Column
    triggered_late: Column
    buyer_move: Column
    seller_move: Column
    # One for each notice:
    cutoff: Column
    timely: Column


def trigger(contract: Contract, timetable: Timetable, book: Book) -> Triggers:
    notional, size = book.column("notional"), len(book.trades)
    old_r = (book.column("clause") == CLAUSES.index("CR")) & contract.is_restructuring
    foreign = other_clause(contract, book)
    default = _default_standing(contract, book, old_r)
    trade, party, movement, amount = (book.notices[n].to_numpy() for n in ("trade", "party", "movement", "amount"))
    cutoff = np.select(
        [movement, old_r[trade] | (not contract.has_buckets), party == BUYER],
        [_ordinal(timetable.movement_cutoff), _ordinal(timetable.eve_of_auction), _ordinal(timetable.buyer_cutoff)],
        _ordinal(timetable.seller_cutoff),
    )
    dated, moment = book.notices["date"].to_numpy(), book.notices["moment"].to_numpy()
    timely = cutoff_hour(dated, moment, cutoff, timetable.cutoff_time)
    last_certain = np.full(len(trade), _ordinal(timetable.certain_moves_until))
    certain = cutoff_hour(dated, moment, last_certain, timetable.cutoff_time)
    amount = np.where(amount == WHOLE, notional[trade], amount)

    def triggered_by(who: int) -> Column:
        counted = timely & ~movement & (party == who)
        noticed = np.minimum(sum_by(trade[counted], amount[counted], size), notional).astype(np.int64)
        given = np.where(book.column("triggered_by") & who, notional, noticed)
        return np.where(default == Standing.UNTRIGGERED, given, 0)

    def move_by(who: int) -> Column:
        state = np.zeros(size, np.int8)
        state[trade[movement & (party == who)]] = MoveNotice.LATE
        state[trade[movement & (party == who) & movement_hour(dated, cutoff, timely)]] = MoveNotice.LATE_BY_ASSUMPTION
        state[trade[movement & (party == who) & timely]] = MoveNotice.TIMELY_BY_ASSUMPTION
        state[trade[movement & (party == who) & timely & certain]] = MoveNotice.TIMELY
        state[book.column("moved_by") & who > 0] = MoveNotice.TIMELY
        return state

    by_buyer, by_seller = triggered_by(BUYER), triggered_by(SELLER)
    buyers_part, sellers_part = both_trigger(notional, by_buyer, by_seller)
    triggered = buyers_part + sellers_part
    shares = np.stack([buyers_part, sellers_part, notional - triggered], axis=1)
    part_trade, slot = np.nonzero(shares)
    triggered_late = np.zeros(size, bool)
    triggered_late[trade[~movement & ~timely]] = True
    return Triggers(
        trade=part_trade,
        notional=shares[part_trade, slot],
        standing=np.where(slot < 2, slot, default[part_trade]).astype(np.int8),
        default=default,
        old_r=old_r,
        other_clause=foreign,
        triggered=np.where(default == Standing.AUTOMATIC, notional, triggered),
        by_seller=sellers_part,
        both_triggered=(by_buyer > 0) & (by_seller > 0),
        triggered_late=triggered_late,
        buyer_move=move_by(BUYER),
        seller_move=move_by(SELLER),
        cutoff=cutoff,
        timely=timely,
    )


def cutoff_hour(dated: Column, moment: Column, cutoff: Column, hour: CutoffTime) -> Column:
    """Whether each notice is timely: by its date, or if it has a time, up to and including the hour."""
    timely: Column = dated <= cutoff
    timed = np.flatnonzero((moment != NO_TIME) & (cutoff != _ordinal(None)))
    days, which = np.unique(cutoff[timed], return_inverse=True)
    closes = np.array([int(hour.on(date.fromordinal(day)).timestamp()) for day in days.tolist()], np.int64)
    timely[timed] = moment[timed] <= closes[which]
    return timely


def movement_hour(dated: Column, cutoff: Column, timely: Column) -> Column:
    """The moves that are late only because they close at the same hour as triggers."""
    return np.asarray(~timely & (dated <= cutoff))


def both_trigger(notional: Column, by_buyer: Column, by_seller: Column) -> tuple[Column, Column]:
    """The buyer's part and the seller's: the seller prevails, and the buyer's notices take what is left."""
    return np.minimum(by_buyer, notional - by_seller), by_seller


def other_clause(contract: Contract, book: Book) -> Column:
    """The trades with a modified clause that is not the event's."""
    others = [
        CLAUSES.index(clause) for clause in ("MM", "MR") if contract.is_restructuring and clause != contract.clause
    ]
    return np.isin(book.column("clause"), others)


def other_definitions(contract: Contract, book: Book) -> Column:
    """The trades that name Definitions, and not the event's."""
    named = book.column("definitions")
    return np.asarray((named != 0) & (named != int(contract.definitions or 0)) & (contract.definitions is not None))


def _ordinal(cutoff: date | None) -> int:
    """A cut-off that is not set yet has not passed."""
    return (cutoff or date.max).toordinal()


def _default_standing(contract: Contract, book: Book, old_r: Column) -> Column:
    standing = np.full(len(book.trades), Standing.AUTOMATIC, np.int8)
    if contract.is_restructuring:
        clause = book.column("clause")
        standing[~old_r | (contract.definitions == "2009")] = Standing.UNTRIGGERED
        standing[clause == CLAUSES.index("XR")] = Standing.NO_RESTRUCTURING
    standing[other_definitions(contract, book)] = Standing.OTHER_DEFINITIONS
    if contract.event_date:
        standing[book.column("maturity") < contract.event_date.toordinal()] = Standing.MATURED
    return standing
