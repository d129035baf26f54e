"""Runs the commands and code that the manual shows. A text block is what the commands before it must print."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from tests.events import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.skipif(sys.platform == "win32", reason="the manual's commands are for a POSIX shell")
@pytest.mark.parametrize("page", ["README.md", "docs/walkthrough.md", "docs/what-if.md", "docs/python-api.md"])
def test_what_is_shown_works(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    blocks = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"))
    printed = None
    for language, code in blocks:
        if language == "text":
            assert [line for line in code.splitlines() if line not in printed] == [], printed
        elif not code.startswith("python3 -m venv"):  # those two install and test, and .ci/run runs them
            command = {"sh": ["bash", "-ec", code], "python": [sys.executable, "-c", code]}[language]
            done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
            assert done.returncode == 0, done.stderr
            printed = done.stdout
    assert printed is not None


def test_the_manual_has_the_current_rules():
    tool = runpy.run_path(str(ROOT / "tools/rule_table.py"))
    for page, text in tool["updated_pages"]().items():
        assert text == page.read_text("utf-8"), "run tools/rule_table.py"


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)# ]+)", page.read_text("utf-8"))]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
