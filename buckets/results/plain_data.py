"""Exact values as JSON holds them: numbers as decimal text, dates as ISO."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from buckets.domain.words import plain

Data = dict[str, Any]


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


def with_amounts(record: Any, *names: str) -> Data:
    """A named tuple whose whole amounts are written as text, like every other amount."""
    data = dict(record._asdict())
    return data | {name: None if data[name] is None else Decimal(data[name]) for name in names}
