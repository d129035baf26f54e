"""float32 is read as the decimal that was meant."""

import io
from decimal import Decimal

import pandas as pd
import pytest

from tests.events import doubts, files, message, rows, run_files, trade


def run_narrow(column, **values):
    saved = io.BytesIO()
    pd.DataFrame([trade("A"), trade("B", **values)]).astype({column: "float32"}).to_parquet(saved)
    return run_files(files() | {"trades.parquet": saved.getvalue()})


def test_a_weight():
    run = run_narrow("weight", notional=1_250_000_000, weight=0.008)
    assert (rows(run.settlements, "notional"), doubts(run)) == ([(Decimal(10_000_000),)] * 2, [])
    assert '"weight"' in message(run, "float32")


@pytest.mark.parametrize(("notional", "doubted"), [(3_333_000_000, False), (1_234_567, False), (123_456_789, True)])
def test_digits_that_float32_cannot_keep_are_a_doubt(notional, doubted):
    run = run_narrow("notional", notional=notional)
    assert doubts(run) == (["digits-lost"] if doubted else [])
    assert (rows(run.settlements, "notional")[1] == (notional,)) != doubted
