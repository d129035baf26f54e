"""The auction-specific terms (Auction Settlement Terms, Schedule 1)."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Literal, get_args

from cea_core.arithmetic import own_context

Vintage = Literal["2008", "2009", "2010"]
Mechanism = Literal["two-stage", "double"]

PAR = Decimal(100)


def exact(value: object) -> Decimal:
    """A number as it was written: the float 0.1 is one tenth, not its binary neighbour."""
    try:
        number = value if isinstance(value, Decimal) else Decimal(str(value))
    except InvalidOperation:
        raise ValueError(f"{value!r} is not a number") from None
    if not number.is_finite():
        raise ValueError(f"{value!r} is not a finite number")
    return number


def whole(value: object) -> int:
    number = exact(value)
    if number != number.to_integral_value():
        raise ValueError(f"{value!r} is not a whole number")
    return int(number)


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the committee fixes before an auction. Numbers may be given as Decimal, int or text."""

    quotation_amount: int
    max_spread: Decimal
    cap_amount: Decimal | None = None  # half the spread
    min_submissions: int = 8
    price_increment: Decimal = Decimal("0.125")
    amount_increment: int = 1_000
    rounding_amount: int = 1_000
    trade_increment: int | None = None  # the quotation amount
    vintage: Vintage = "2010"
    mechanism: Mechanism = "two-stage"
    band: Decimal | None = None  # double auction only: the price stays this close to the midpoint

    def __post_init__(self) -> None:
        for name, convert in _NUMBERS.items():
            if (given := getattr(self, name)) is None:
                continue
            value = convert(given)
            if value < 0 or (value == 0 and name not in ("cap_amount", "band")):
                raise ValueError(f"{name} must be above zero, not {given}")
            object.__setattr__(self, name, value)
        for name, allowed in (("vintage", get_args(Vintage)), ("mechanism", get_args(Mechanism))):
            if getattr(self, name) not in allowed:
                raise ValueError(f"{name} must be one of {allowed}, not {getattr(self, name)!r}")

    @property
    @own_context
    def cap(self) -> Decimal:
        return self.max_spread / 2 if self.cap_amount is None else self.cap_amount

    @property
    def lot(self) -> int:
        """The increment in which bond trades are preferred."""
        return self.trade_increment or self.quotation_amount


_NUMBERS: dict[str, Callable[[object], Decimal | int]] = {
    "quotation_amount": whole,
    "max_spread": exact,
    "cap_amount": exact,
    "min_submissions": whole,
    "price_increment": exact,
    "amount_increment": whole,
    "rounding_amount": whole,
    "trade_increment": whole,
    "band": exact,
}
