import json

from hypothesis import given
from hypothesis import strategies as st

from buckets.results.plain_data import json_bytes

texts = st.text('a"{},:\n é', max_size=6)
scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | texts
records = st.lists(st.dictionaries(texts, scalars, max_size=3), max_size=3)
values = st.recursive(
    scalars | records,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(texts, inner, max_size=3),
    max_leaves=6,
)


@given(values)
def test_the_bytes_are_those_of_the_standard_library(value):
    assert json_bytes(value).decode() == json.dumps(value, ensure_ascii=False, indent=1) + "\n"
