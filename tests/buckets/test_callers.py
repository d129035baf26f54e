"""The API inside someone else's program: their settings, and their worker processes."""

import copy
import decimal
import pickle
import subprocess
import sys

import pytest

import buckets
import reports
from buckets import InputError
from tests.events import FOR, OBLIGATIONS, ROOT, SETTINGS, files, priced, run_event, trade, write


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


def test_the_callers_decimal_context_changes_no_amount(tmp_path):
    settings = f'{SETTINGS}[committee]\nvotes."senior-2.5y" = {FOR}\n'
    tables = {"trades": [trade(notional="12345678.90")], **priced(**{"senior-2.5y": decimal.Decimal("61.125")})}
    event = write(tmp_path, files(settings, obligations=OBLIGATIONS, **tables))

    def answers():
        run = buckets.run(event)
        other = run.what_if({"terms.max_spread": "2.125"})
        frames = run.settlements, run.choices("T"), run.basis(), run.sweep("terms.cap_amount", ["0.125"])
        return (
            [frame.to_dict() for frame in frames],
            other.results,
            run.explain("T"),
            buckets.compare({"a": run, "b": other}),
        )

    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN) as theirs:
        theirs.clear_flags()
        found = answers()
        assert decimal.getcontext() is theirs
        assert not theirs.flags[decimal.Inexact]
    assert found[0][0]["payout"] == {0: decimal.Decimal("4799382.67")}  # 12,345,678.90 × 38.875% is 4,799,382.672375
    assert found == answers()


def test_nor_do_settings_made_before_the_import_change_a_byte(tmp_path):
    program = f"""
import decimal, numpy, pandas
decimal.DefaultContext.prec = 2
decimal.setcontext(decimal.Context(rounding=decimal.ROUND_UP, traps=list(decimal.getcontext().traps)))
numpy.seterr(all="raise")
pandas.set_option("display.precision", 1, "mode.string_storage", "python")
import buckets, reports
buckets.run("invented").save({str(tmp_path / "theirs")!r}, reports.renderer("html", "xlsx"))
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
    buckets.run("invented").save(tmp_path / "ours", reports.renderer("html", "xlsx"))
    assert (tmp_path / "theirs/manifest.json").read_bytes() == (tmp_path / "ours/manifest.json").read_bytes()
