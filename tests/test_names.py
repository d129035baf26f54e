"""One name, one meaning."""

import ast
from collections import Counter

from tests.events import ROOT


def test_no_two_public_classes_share_a_name():
    files = [*ROOT.glob("buckets/**/*.py"), *ROOT.glob("cea_core/*.py")]
    nodes = [node for file in files for node in ast.parse(file.read_text("utf-8")).body]
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef) and not node.name.startswith("_"))
    assert "Ladder" in names and [name for name, times in names.items() if times > 1] == []
