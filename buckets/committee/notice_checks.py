"""Findings on notices: late, repeated, of an odd amount, or without effect."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import numpy as np

from buckets.columns import Column, summable
from buckets.committee.triggering import Standing, Triggers
from buckets.currencies import in_units, notice_multiple
from buckets.event import BUYER, PARTY_NAMES, WHOLE, Book
from buckets.findings import Finding, Place, first_few
from buckets.words import cash, day


def notice_findings(book: Book, triggers: Triggers) -> Iterator[Finding]:
    if book.notices.empty:
        return
    notices = {name: column.to_numpy() for name, column in book.notices.items()}
    trade, movement, amount = notices["trade"], notices["movement"], notices["amount"]

    def report(code: str, where: Column, fault: Callable[[Any], str], rest: str) -> list[Finding]:
        def describe(n: Any) -> Finding:
            kind = "movement" if movement[n] else "credit event"
            subject = f"The {PARTY_NAMES[notices['party'][n]]}'s {kind} notice for {book.trade_id(trade[n])}"
            return Finding(code, f"{subject} {fault(n)}.", Place(book.notices_file, int(notices["row"][n])))

        return first_few(np.flatnonzero(where).tolist(), describe, rest)

    def money(n: int, values: Column) -> str:
        currency = book.currency(trade[n])
        return cash(currency, in_units(values[n], currency))

    needed = triggers.default[trade] == Standing.UNTRIGGERED
    yield from report(
        "late-notice",
        ~triggers.timely & (needed | movement),
        lambda n: (
            f"is dated {day(date.fromordinal(notices['date'][n]))}, after the cut-off of "
            f"{day(date.fromordinal(triggers.cutoff[n]))}, and has no effect"
        ),
        "notices are late; see the reason column of settlements.csv.",
    )
    yield from report(
        "notice-not-covered",
        ~movement & (triggers.default[trade] > Standing.UNTRIGGERED),
        lambda n: "has no effect: this event does not cover the trade",
        "notices are for trades that this event does not cover.",
    )
    counted = triggers.timely & ~movement & needed
    remainder = _remainder_before(book, counted)
    yield from report(
        "notice-exceeds-notional",
        counted & ((amount > remainder) | (remainder == 0)),
        lambda n: (
            f"is for {money(n, amount)}, but only {money(n, remainder)} was left to trigger; the excess is ignored"
            if remainder[n]
            else "adds nothing: that party had already triggered the whole trade"
        ),
        "notices cover more than was left to trigger.",
    )
    multiples = np.array([notice_multiple(currency) for currency in book.currencies]) * 10**book.digits
    multiple = multiples[book.column("currency")[trade]]
    left_by_seller = remainder - np.where(notices["party"] == BUYER, triggers.by_seller[trade], 0)
    yield from report(
        "odd-partial-notice",
        counted & (amount != WHOLE) & (amount < left_by_seller) & (amount % multiple != 0),
        lambda n: (
            f"is for {money(n, amount)}, neither a multiple of {money(n, multiple)} nor the whole remainder; "
            "it is counted as given"
        ),
        "partial notices are for an odd amount.",
    )
    yield from report(
        "partial-move",
        movement & triggers.timely & (amount != WHOLE) & (amount < triggers.triggered[trade]),
        lambda n: (
            f"names {money(n, amount)}, but a move applies to all that was triggered; to move only a part, "
            "enter the trade as two rows"
        ),
        "movement notices name only part of a trade, and are applied to all of it.",
    )
    if (counted & (triggers.cutoff == date.max.toordinal())).any():
        message = "No cut-off is known yet, so notices are taken as timely. Give dates.final_list to check them."
        yield Finding("no-cutoff", message, Place(book.notices_file))


def _remainder_before(book: Book, counted: Column) -> Column:
    """What that party had not yet triggered when each notice arrived."""
    rows = np.flatnonzero(counted)
    trade, party, dated, amount = (book.notices[n].to_numpy()[rows] for n in ("trade", "party", "date", "amount"))
    sender = trade.astype(np.int64) * 4 + party
    order = np.argsort(sender * 2**22 + dated, kind="stable")
    notional = book.column("notional")[trade]
    amounts = summable(np.where(amount == WHOLE, notional, amount)[order])
    before = np.cumsum(amounts) - amounts
    starts = np.diff(sender[order], prepend=-1) != 0
    before = before - before[starts][np.cumsum(starts) - 1]
    remainder = np.zeros(len(counted), np.int64)
    remainder[rows[order]] = np.maximum(notional[order] - before, 0)
    return remainder
