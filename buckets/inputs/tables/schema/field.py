"""What is known of a column before any file is read."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

ValueKind = Literal["text", "date", "amount", "price", "coupon", "weight"]


@dataclass(frozen=True)
class Field:
    name: str
    kind: ValueKind = "text"
    _: KW_ONLY
    required: bool = False
    aliases: tuple[str, ...] = ()  # the headings that the market uses for it
    if_blank: str = "Fill it in, or delete the row."
    added_later: bool = False  # an earlier release ignored it, so nothing about it may be an error


SENIORITY = Field("seniority", aliases=("tier", "rank", "ranking", "senior sub", "debt type"))
CURRENCY = Field("currency", aliases=("ccy", "curr", "notional currency", "trade currency"))
