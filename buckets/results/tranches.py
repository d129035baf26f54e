"""The tranches' part of results.json."""

from collections.abc import Iterator

from buckets.analysis.slices import slices
from buckets.domain.words import share
from buckets.engine.state import EventState
from buckets.results.plain_data import number
from buckets.results.schema.tranches import SliceData


def slice_data(state: EventState) -> Iterator[SliceData]:
    for terms, trades, on_entity, costs in slices(state):
        yield {
            "attachment": share(terms.attachment),
            "exhaustion": share(terms.exhaustion),
            "weight": share(terms.weight),
            "prior_loss": share(terms.prior_loss),
            "prior_recovery": share(terms.prior_recovery),
            "trades": trades,
            "on_entity_per_10m": number(on_entity),
            "costs": [
                {
                    "settles_in": cost.venue,
                    "price": number(cost.price),
                    "payout_per_10m": number(cost.payout),
                    "written_down_per_10m": number(cost.written_down),
                }
                for cost in costs
            ],
        }
