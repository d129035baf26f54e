"""Every rule has one function that bears its name and a worked test, and nothing cites a rule that does not exist."""

import ast
import re
import runpy

import pytest

import buckets
from buckets.domain.rules import RULES
from tests.events import ROOT, cli

TOOL = runpy.run_path(str(ROOT / "tools/rule_table.py"))


def test_each_rule_is_carried_out_by_one_function_of_its_name():
    marked = sorted((name, function) for name, function, _ in TOOL["functions"]())
    assert marked == sorted((name, re.sub("[-.]", "_", name)) for name in RULES)


def test_each_rule_has_a_worked_test():
    assert {name for name, _, _ in TOOL["worked_tests"]()} == set(RULES)


def test_an_explanation_cites_only_rules_that_exist():
    trees = [ast.parse(path.read_text("utf-8")) for path in ROOT.glob("buckets/explain/*.py")]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    cited = {
        a.value
        for call in calls
        if ast.unparse(call.func) == "say"
        for a in call.args[1:]
        if isinstance(a, ast.Constant)
    }
    assert "payout" in cited and cited <= set(RULES)


@pytest.fixture(scope="module")
def invented():
    return buckets.run("invented")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        # T03 is past September 2015 but short of SNR-2016, and T04 past March 2018 but short of SNR-2019.
        ("rounding-down", "It decided 2 trades with a notional of EUR 25,000,000: T03 and T04."),
        ("Buyer move", "It decided 1 trade with a notional of EUR 10,000,000: T07."),
        ("restructured-to-5y", "It decided 4 trades with a notional of EUR 36,600,000: T01, T03, T16 and T19."),
        ("old-r", "It decided 1 trade with a notional of EUR 7,000,000: T15."),
        ("midpoint", "It applied in 3 auctions"),
        ("pre-2.5y", "It did not apply in this run, and decided 0 trades."),
    ],
)
def test_explaining_a_rule(invented, name, said):
    assert said in invented.explain(name)


def test_every_rule_can_be_explained_with_its_sentence_and_source(invented, tmp_path):
    for name, rule in RULES.items():
        assert rule.text in invented.explain(name) and rule.source in invented.explain(name)
    cli("run", "sns", "--out", tmp_path, "--format", "none")
    assert "decided 0 trades, as none is given" in cli("explain", tmp_path, "rounding-down").stdout
