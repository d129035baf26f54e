"""Exact values as JSON holds them: numbers as decimal text, dates as ISO."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any, overload

from buckets.domain.words import plain
from buckets.results.schema.values import Day, Number

Data = dict[str, Any]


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
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode()
