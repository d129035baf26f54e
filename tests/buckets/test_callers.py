"""The API inside someone else's program: their settings, and their worker processes."""

import copy
import pickle

import pytest

from buckets import InputError
from tests.events import run_event, trade


@pytest.mark.parametrize("carry", [lambda thing: pickle.loads(pickle.dumps(thing)), copy.copy, copy.deepcopy])
def test_an_input_error_comes_back_from_a_worker(carry):
    with pytest.raises(InputError) as raised:
        run_event(trades=[*(trade(f"T{n}", notional="lots") for n in range(12)), trade("U", maturity="soon")])
    raised.value.add_note("in the third event")
    back = carry(raised.value)
    assert (str(back), back.problems, back.__notes__) == (
        str(raised.value),
        raised.value.problems,
        ["in the third event"],
    )
    assert [problem.repeats for problem in back.problems] == [11, 0]
