"""What heads every document that leaves the team."""

from typing import TypedDict

from buckets.results.schema.values import Day


class MastheadData(TypedDict):
    """The cautions are flags, not words: a doubt, a scenario's changes or the event's note may name anyone's trade."""

    entity: str
    credit_event: str
    definitions: str | None
    clause: str | None
    currency: str
    as_of: Day | None
    provisional: bool
    scenario: bool
    invented: bool
