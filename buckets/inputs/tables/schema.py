"""The event's tables: their columns, and the headings that the market uses for them."""

from typing import NamedTuple


class Field(NamedTuple):
    name: str
    kind: str  # text, date, amount, price, coupon or weight
    required: bool
    aliases: tuple[str, ...]
    if_blank: str = "Fill it in, or delete the row."
    added_later: bool = False  # an earlier release ignored it, so nothing about it may be an error


def _field(name: str, kind: str = "text", aliases: str = "") -> Field:
    return Field(name.rstrip("?"), kind, not name.endswith("?"), tuple(filter(None, aliases.split(", "))))


def _added(name: str, kind: str = "text", aliases: str = "") -> Field:
    return _field(f"{name}?", kind, aliases)._replace(added_later=True)


_AUCTION = _field("auction", aliases="bucket, maturity bucket, auction id, auction name")
_DEALER = _field("dealer", aliases="dealer name, bidder, participating bidder, participant, bank")
_SIDE = _field("side", aliases="direction, buy sell, bid offer, bid ask")
_SIZE = _field("size", "amount", "amount, quantity, qty, notional, volume, order size, request size")
_SENIORITY = _field("seniority?", aliases="tier, rank, ranking, senior sub, debt type")
_CURRENCY = _field("currency?", aliases="ccy, curr, notional currency, trade currency")
_TRADE_ID = _field(
    "trade_id", aliases="id, trade, trade ref, trade reference, trade no, trade number, deal id, uti, usi"
)

TABLES: dict[str, tuple[Field, ...]] = {
    "obligations": (
        _field("id", aliases="isin, cusip, identifier, obligation, obligation id, security id, bond id"),
        _field("maturity", "date", "maturity date, final maturity, final maturity date, redemption date")._replace(
            if_blank='Give the date, or write "perpetual".'
        ),
        _SENIORITY,
        _field("restructured?", aliases="is restructured, restructured bond or loan, restructured obligation"),
        _field("original_maturity?", "date", "original maturity date"),
        _field("description?", aliases="name, security, security name"),
        _CURRENCY,
        _field("outstanding?", "amount", "amount outstanding, outstanding amount, outstanding principal, amount"),
        _field("price?", "price", "market price, mid price, last price"),
        _added("transferable", aliases="fully transferable, conditionally transferable, transfer test, transferrable"),
    ),
    "trades": (
        _TRADE_ID,
        _field("buyer", aliases="protection buyer, buyer of protection, fixed rate payer, buyer name"),
        _field("seller", aliases="protection seller, seller of protection, floating rate payer, seller name"),
        _field("notional", "amount", "notional amount, calculation amount, nominal, amount, size"),
        _field("maturity", "date", "maturity date, scheduled termination date, termination date, end date, std"),
        _SENIORITY,
        _field("clause?", aliases="doc clause, restructuring, restructuring clause, restructuring type"),
        _CURRENCY,
        _field("coupon_bp?", "coupon", "coupon, fixed rate, fixed coupon, coupon rate, running coupon"),
        _field("weight?", "weight", "index weight, entity weight, weighting"),
        _field("triggered_by?", aliases="trigger, triggering party"),
        _field("moved_by?", aliases="movement, moving party"),
        _added(
            "definitions", aliases="isda definitions, credit definitions, defs, contractual definitions, isda version"
        ),
    ),
    "notices": (
        _TRADE_ID,
        _field("party", aliases="notifying party, sent by, from, sender"),
        _field("type", aliases="notice type, notice, kind"),
        _field("date", "date", "notice date, delivery date, date delivered, delivered"),
        _field("amount?", "amount", "exercise amount, partial exercise amount, notional, size"),
        _added("time", aliases="notice time, delivery time, time delivered, time received, time of day"),
    ),
    "initial_markets": (
        _AUCTION,
        _DEALER,
        _field("bid", "price", "bid price, initial market bid"),
        _field("offer", "price", "ask, offer price, ask price, initial market offer"),
    ),
    "settlement_requests": (_AUCTION, _DEALER, _SIDE, _SIZE),
    "limit_orders": (_AUCTION, _DEALER, _SIDE, _field("price", "price", "limit, limit price, level"), _SIZE),
}

# Other names that a table's file or sheet may have.
TABLE_ALIASES = {
    "finallist": "obligations",
    "deliverableobligations": "obligations",
    "initialmarketsubmissions": "initial_markets",
    "physicalsettlementrequests": "settlement_requests",
}
