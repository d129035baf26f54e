"""The results of an earlier version, with the keys that have been added since."""

from copy import deepcopy
from typing import cast

from buckets.results.plain_data import Data
from buckets.results.schema.run import Results


def upgraded(stored: Data) -> Results:
    """Each key gets the value that its absence meant. No stored figure changes."""
    results: Data = deepcopy(stored | {"auctions": []})
    results["auctions"] = [dict(auction) for auction in stored["auctions"]]  # their fills are too many to copy
    results["event"].setdefault("provisional", False)
    results.setdefault("range_gaps", [])
    results.setdefault("account", [])
    results["analysis"].setdefault("drivers", [])
    if results["settlement"]:
        results["settlement"].setdefault("outcomes", [])
    results.setdefault("tranches", [])
    for obligation in results["obligations"]:
        obligation.setdefault("transferable", True)
    return cast(Results, results)
