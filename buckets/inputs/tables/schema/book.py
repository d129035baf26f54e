"""The columns of the trades and the notices."""

from buckets.inputs.tables.schema.field import CURRENCY, SENIORITY, Field

_TRADE_ID = Field(
    "trade_id",
    required=True,
    aliases=("id", "trade", "trade ref", "trade reference", "trade no", "trade number", "deal id", "uti", "usi"),
)

TRADES = (
    _TRADE_ID,
    Field(
        "buyer", required=True, aliases=("protection buyer", "buyer of protection", "fixed rate payer", "buyer name")
    ),
    Field(
        "seller",
        required=True,
        aliases=("protection seller", "seller of protection", "floating rate payer", "seller name"),
    ),
    Field(
        "notional",
        "amount",
        required=True,
        aliases=("notional amount", "calculation amount", "nominal", "amount", "size"),
    ),
    Field(
        "maturity",
        "date",
        required=True,
        aliases=("maturity date", "scheduled termination date", "termination date", "end date", "std"),
    ),
    SENIORITY,
    Field("clause", aliases=("doc clause", "restructuring", "restructuring clause", "restructuring type")),
    CURRENCY,
    Field("coupon_bp", "coupon", aliases=("coupon", "fixed rate", "fixed coupon", "coupon rate", "running coupon")),
    Field("weight", "weight", aliases=("index weight", "entity weight", "weighting")),
    Field("triggered_by", aliases=("trigger", "triggering party")),
    Field("moved_by", aliases=("movement", "moving party")),
    Field(
        "definitions",
        aliases=("isda definitions", "credit definitions", "defs", "contractual definitions", "isda version"),
        added_later=True,
    ),
)
NOTICES = (
    _TRADE_ID,
    Field("party", required=True, aliases=("notifying party", "sent by", "from", "sender")),
    Field("type", required=True, aliases=("notice type", "notice", "kind")),
    Field("date", "date", required=True, aliases=("notice date", "delivery date", "date delivered", "delivered")),
    Field("amount", "amount", aliases=("exercise amount", "partial exercise amount", "notional", "size")),
    Field(
        "time",
        aliases=("notice time", "delivery time", "time delivered", "time received", "time of day"),
        added_later=True,
    ),
)
