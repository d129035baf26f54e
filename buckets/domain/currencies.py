"""Currencies and their minor units (ISO 4217)."""

from decimal import ROUND_HALF_UP, Decimal

_TWO = "AED ARS AUD BRL CAD CHF CNH CNY COP CZK DKK EUR GBP HKD HUF IDR ILS INR MXN MYR NOK NZD PEN PHP PLN QAR RON RUB"
MINOR_DIGITS = {
    **dict.fromkeys(f"{_TWO} SAR SEK SGD THB TRY TWD UAH USD ZAR".split(), 2),
    **dict.fromkeys(("CLP", "ISK", "JPY", "KRW", "VND"), 0),
    **dict.fromkeys(("BHD", "JOD", "KWD", "OMR", "TND"), 3),
}


def in_units(minor: int, currency: str) -> Decimal:
    return Decimal(int(minor)).scaleb(-MINOR_DIGITS[currency])


def to_minor_unit(amount: Decimal, currency: str) -> Decimal:
    """Rounded half away from zero."""
    return amount.quantize(Decimal(1).scaleb(-MINOR_DIGITS[currency]), ROUND_HALF_UP)


def notice_multiple(currency: str) -> int:
    """The round amount in which a trade may be triggered in part."""
    return 100_000_000 if currency == "JPY" else 1_000_000


def usual_increment(currency: str) -> int:
    """The amount increment and rounding amount of most auctions' terms."""
    return 100_000 if currency == "JPY" else 1_000
