"""Dates and numbers as people write them; and that any bytes give a value or a located error."""

from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buckets import InputError
from buckets.inputs.values.dates import date_readings
from buckets.inputs.values.numbers import KINDS, number_readings
from buckets.inputs.values.vocabulary import auction_name
from tests.events import example, run_files

EVENT = example("invented")


@pytest.mark.parametrize(
    "text",
    [
        "2014-06-20",
        "20-Jun-14",
        "20 June 2014",
        "20/06/2014",
        "20.06.2014",
        "20140620",
        "41810",
        "June 20th, 2014",
        "6/20/2014 12:00:00 AM",
        "Fri, 20 Jun 2014",
        "20JUN2014",
        "2014-06-20T00:00:00Z",
    ],
)
def test_dates(text):
    assert set(date_readings(text).values()) == {date(2014, 6, 20)}


@pytest.mark.parametrize("text", ["2014-06-31", "June 2014", "2014", "5y", "20/20/2014", "2014-06-20 or so"])
def test_not_dates(text):
    assert not date_readings(text)


@pytest.mark.parametrize(
    ("kind", "value", "texts"),
    [
        (
            "amount",
            "1e7",
            "10,000,000|10.000.000,00|10m|10mm|10 000 000|10'000'000|1E+07|€10M|EUR 10 million|1,00,00,000",
        ),
        ("price", "96.25", "96.25%|96 1/4|96,25|96¼|96-1/4"),
        ("coupon", "100", "100|100bp|1%"),
        ("weight", "0.008", "0.008|0,008|0.8%|8e-3"),
    ],
)
def test_numbers(kind, value, texts):
    for text in texts.split("|"):
        assert {number.value for number in number_readings(text, kind).values()} == {D(value)}, text


@pytest.mark.parametrize("text", ["1,00,0", "10 0", "1O0", "nan", "inf", "1e99", "10%", "--5", "1.2.3", "."])
def test_not_amounts(text):
    assert not number_readings(text, "amount")


@pytest.mark.parametrize("text", ["Senior 2.5 year", "SNR 2,5Y", "senior_2.5y", "Senior – 2.5 years bucket"])
def test_bucket_names(text):
    assert auction_name(text) == "senior-2.5y"


@settings(max_examples=300)
@given(st.text(max_size=12) | st.text("0123456789.,/- e%mjun'(", max_size=14), st.sampled_from(list(KINDS)))
def test_any_text_is_a_value_or_nothing(text, kind):
    assert all(found.year >= 1950 for found in date_readings(text).values())
    assert all(abs(number.value) <= KINDS[kind].most for number in number_readings(text, kind).values())


@given(st.dates(date(1950, 1, 1), date(2099, 12, 31)), st.integers(0, 10**14))
def test_what_is_written_is_read_back(day, cents):
    assert date_readings(f"{day:%d/%m/%Y}")["day-first"] == date_readings(f"{day:%m/%d/%Y}")["month-first"] == day
    written = f"{D(cents) / 100:,.2f}"
    swapped = written.translate(str.maketrans(",.", ".,"))
    assert (
        number_readings(written, "amount")["point"].value
        == number_readings(swapped, "amount")["comma"].value
        == D(cents) / 100
    )


splices = st.binary(max_size=6) | st.text(',;"\n\r\t0123456789.-=[]{}', max_size=6).map(str.encode)


@settings(max_examples=max(150, settings().max_examples))
@given(st.sampled_from(sorted(EVENT)), st.floats(0, 1), st.integers(0, 12) | st.just(10**6), splices)
def test_any_damage_gives_a_run_or_a_located_error(name, where, cut, splice):
    at = int(where * len(EVENT[name]))
    try:
        results = run_files(EVENT | {name: EVENT[name][:at] + splice + EVENT[name][at + cut :]}).results
    except InputError as error:
        assert all(problem.place.file in EVENT and problem.remedy for problem in error.problems)
    else:
        assert results["format"] == 1


@given(
    st.sampled_from(["csv", "xlsx", "parquet"]),
    st.binary(min_size=1, max_size=60).filter(lambda b: any(map(str.isalnum, b.decode("ascii", "ignore")))),
)
def test_any_bytes_are_refused_by_name(suffix, data):
    with pytest.raises(InputError, match=f"trades.{suffix}"):
        run_files({"event.toml": EVENT["event.toml"], f"trades.{suffix}": data})
