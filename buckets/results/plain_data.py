"""Exact values as JSON holds them: numbers as decimal text, dates as ISO."""

import json
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, overload

from buckets.domain.words import plain
from buckets.results.schema.values import Day, Number

Data = dict[str, Any]
_SCALARS = frozenset({str, int, float, bool, type(None)})


@overload
def number(value: Decimal | int) -> Number: ...
@overload
def number(value: Decimal | int | None) -> Number | None: ...
def number(value: Decimal | int | None) -> Number | None:
    return None if value is None else plain(value)


def numbers(values: Mapping[str, Decimal]) -> dict[str, Number]:
    return {name: plain(value) for name, value in values.items()}


@overload
def iso(when: date) -> Day: ...
@overload
def iso(when: date | None) -> Day | None: ...
def iso(when: date | None) -> Day | None:
    return None if when is None else when.isoformat()


def plain_data(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: plain_data(item) for key, item in value.items()}
    return [plain_data(item) for item in value]


def json_bytes(data: object) -> bytes:
    """What json.dumps gives with indent=1."""
    return (_indented(data, "\n") + "\n").encode()


def _indented(value: object, margin: str) -> str:
    """The fast encoder of json cannot indent, so it is given the line break as its separator."""
    inner, innermost = margin + " ", margin + "  "
    if not value or not isinstance(value, dict | list | tuple):
        return _encoder(inner)(value)
    if _is_flat(value.values() if isinstance(value, dict) else value):
        text = _encoder(inner)(value)
        return text[0] + inner + text[1:-1] + margin + text[-1]
    if isinstance(value, dict):
        items = (f"{_encoder(inner)(key)}: {_indented(item, inner)}" for key, item in value.items())
        return "{" + inner + f",{inner}".join(items) + margin + "}"
    if all(isinstance(item, dict) and item and _is_flat(item.values()) for item in value):
        text = _encoder(innermost)(value)
        opening, closing = "{" + innermost, inner + "}"
        # No text holds a bare line break, so this is found only between two records.
        records = text[2:-2].replace("}," + innermost + "{", closing + "," + inner + opening)
        return "[" + inner + opening + records + closing + margin + "]"
    return "[" + inner + f",{inner}".join(_indented(item, inner) for item in value) + margin + "]"


@cache
def _encoder(margin: str) -> Callable[[object], str]:
    return json.JSONEncoder(ensure_ascii=False, separators=("," + margin, ": ")).encode


def _is_flat(values: Iterable[object]) -> bool:
    return _SCALARS.issuperset(map(type, values))
