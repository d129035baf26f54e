import contextlib
import json
import os
import re
import subprocess
import sys

import pytest

import buckets
import cea_core
import reports
from buckets.cli import commands
from tests.events import cli


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def on_a_terminal(*arguments):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = os.environ | {"COLUMNS": "80", "TERM": "xterm"}
    started = subprocess.Popen(
        [sys.executable, "-m", "buckets", *arguments], stdout=theirs, stderr=theirs, env=environment
    )
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError), os.fdopen(ours, "rb", buffering=0) as screen:
        while chunk := screen.read(4096):
            shown += chunk
    assert started.wait() == 0
    return re.sub(r"\x1b\[[0-9;?]*\w", "", shown.decode())


def test_help_is_light_and_every_command_has_an_example():
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "buckets", "--help"], capture_output=True, text=True, check=True
    )
    assert "pandas" not in trace.stderr and "networkx" not in trace.stderr
    assert all(
        f"cea-buckets {name} " in cli(name, "--help").stdout.partition("Example")[2] for name in commands.commands
    )
    assert buckets.__version__ in cli("--version").stdout


def test_the_summary_fits_a_screen():
    lines = on_a_terminal("run", "thomson", "--format", "none").rpartition("Thomson:")[2].splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    assert ["senior-5y", "21Jun12-23Oct14", "3,282", "criterion", "80.375", "220.669m", "sell", "63.125"] in map(
        str.split, lines
    )


def test_a_sweep_shows_progress_on_a_terminal():
    assert "/50" in on_a_terminal(
        "sweep", "primer", "terms.cap_amount", "--from", "0", "--to", "1", "--points", "50", "--format", "none"
    )


def test_a_failed_auction_exits_1_with_the_rest_written(tmp_path):
    result = cli("run", "invented", "--set", "terms.by_auction.senior-5y.min_submissions=9", "--out", "run")
    assert (result.exit_code, "senior-5y auction failed" in result.stderr) == (1, True)
    assert [a["status"] for a in json.loads((tmp_path / "run/results.json").read_text())["auctions"]] == [
        "final",
        "failed",
        "final",
    ]


@pytest.mark.parametrize("target", ["new", "new.xlsx"])
def test_a_blank_event_runs_and_says_what_it_needs(target, tmp_path):
    assert cli("init", target).exit_code == 0
    assert "Waiting for the Final List" in cli("check", target).stdout
    assert [path.name for path in tmp_path.iterdir()] == [target]
    assert (cli("run", target).exit_code, cli("init", target).exit_code) == (0, 2)


def test_compare_different_events(tmp_path):
    for name in ("primer", "lehman"):
        cli("run", name, "--format", "none")
    assert "cleared at 55.75" in cli("compare", "runs/primer", "runs/lehman").stdout
    assert json.loads((tmp_path / "runs/comparison/comparison.json").read_text())["parties"] == []


def test_model_json():
    # Proposition 4, worked: with no trading cost and vast benefits nobody is constrained, so
    # (1 - m) p = m (1 - p) / 2, and p = m / (2 - m).
    solved = json.loads(cli("model", "--m", "0.8", "--c", "0", "--b-max", "1e9", "--json").stdout)
    assert (solved["high_state_price"], solved["low_state_price"]) == pytest.approx((2 / 3, 1 / 3))
    assert (solved["high_state_competitive_price"], len(solved["curve"])) == (0.8, 49)


@pytest.mark.parametrize(
    "arguments",
    [
        "run thompson",
        "run primer --format doc",
        "run primer --set cap",
        "run primer --scenario none.toml",
        "verify .",
        "compare runs",
        "model --m 0.4",
        "model --m 0.7 --trader 1 1",
        "sweep primer terms.cap --values 1,2",
        "sweep primer terms.cap_amount --from 2 --to 1 --step 1",
        "sweep invented open_interest --values 1m",
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(arguments, tmp_path):
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])


def test_every_public_name_exists():
    assert all(getattr(package, name) for package in (buckets, cea_core, reports) for name in package.__all__)
