"""Settle credit default swaps after a restructuring: buckets, auctions and cash."""

from typing import TYPE_CHECKING, Any

from buckets.domain.findings import InputError
from buckets.version import __version__

if TYPE_CHECKING:
    from buckets.api import Run, compare, run

__all__ = ["InputError", "Run", "__version__", "compare", "run"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `cea-buckets --help` does not wait for pandas.
    if name in __all__:
        from buckets import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
