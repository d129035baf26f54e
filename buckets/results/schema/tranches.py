"""What the entity costs each slice of an index."""

from typing import TypedDict

from buckets.results.schema.values import Number


class SliceCostData(TypedDict):
    """On 10 million of the tranche's original notional, all triggered."""

    settles_in: str  # an auction, or a bucket with a deemed price
    price: Number
    payout_per_10m: Number
    written_down_per_10m: Number


class SliceData(TypedDict):
    """Shares of the pool are in words, as 3% or 1/75."""

    attachment: str
    exhaustion: str
    weight: str
    prior_loss: str
    prior_recovery: str
    trades: int
    on_entity_per_10m: Number
    costs: list[SliceCostData]
