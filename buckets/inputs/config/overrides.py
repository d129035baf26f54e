"""Settings given by --set or a scenario, in place of the event's own."""

from collections.abc import Mapping

from buckets.domain.findings import Place
from buckets.inputs.config.keys import Keys

Overrides = Mapping[str, tuple[object, Place]]


def overridden(keys: Keys, overrides: Overrides) -> Keys:
    for key, (value, place) in overrides.items():
        keys = keys.with_value(key, value, place)
    return keys
