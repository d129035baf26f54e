"""What the run makes of its figures."""

from typing import TypedDict

from buckets.results.schema.values import Number


class GapData(TypedDict):
    higher: str
    lower: str
    gap: Number
    in_midpoints: Number
    in_second_stage: Number
    message: str


class ObservationData(TypedDict):
    code: str
    auction: str
    message: str


class BasisData(TypedDict):
    party: str
    currency: str
    net_bought: dict[str, Number]  # by auction
    payout: Number


class AnalysisData(TypedDict):
    headlines: list[str]
    gaps: list[GapData]
    observations: list[ObservationData]
    basis_parties: int
    basis: list[BasisData]  # those most affected


class CheckData(TypedDict):
    """A published figure beside the computed one. Each is a number, or the direction of the open interest."""

    auction: str
    source: str
    figure: str
    published: str
    computed: str | None
    difference: Number | None
    agrees: bool | None  # None: not computed yet
