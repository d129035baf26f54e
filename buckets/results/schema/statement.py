"""All that one party is sent. Every amount is from its side: received is positive."""

from typing import Literal, TypeAlias, TypedDict

from buckets.results.schema.masthead import MastheadData
from buckets.results.schema.values import Day, Number

Business: TypeAlias = Literal["swap", "delivery", "bond trade", "adjustment amount"]


class StatementLine(TypedDict):
    """A row of the party's CSV file."""

    record: Business
    trade_id: str | None
    side: str
    counterparty: str
    currency: str
    notional: Number | None
    maturity: Day | None
    product: str | None
    status: str | None
    triggered_by: str | None
    bucket: str | None
    moved_by: str | None
    auction: str | None
    price: Number | None
    payout: Number | None
    accrual: Number | None
    net: Number | None
    payment_date: Day | None
    written_down: Number | None
    deliverables: str | None
    reason: str | None


class StatementSection(TypedDict):
    rows: int
    lines: list[StatementLine]  # the first of them


class StatementPayment(TypedDict):
    record: Business
    payment_date: Day | None
    counterparty: str | None  # None: all of them together
    currency: str
    net: Number


class StatementReason(TypedDict):
    """The party's swaps in one currency that came out in one way."""

    reason: str  # as in the lines
    words: str  # without the names of its rules
    currency: str
    price: Number | None
    trades: int
    bought: Number
    sold: Number
    net: Number | None


class StatementCorrection(TypedDict):
    version: str  # that made the run
    trades: list[str]  # the party's own that differ
    totals: list[StatementPayment]  # as that version had them


class Statement(TypedDict):
    masthead: MastheadData
    party: str
    correction: StatementCorrection | None
    trades_by_status: dict[str, int]
    sections: dict[Business, StatementSection]
    payments: list[StatementPayment]
    totals: list[StatementPayment]
    reasons: list[StatementReason]
    assumptions: list[str]  # the unconfirmed rules on which its own trades rest
