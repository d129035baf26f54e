"""The page, in real Chromium."""

import os
import shutil

import pytest

from benchmarks.generate import generate
from tests.events import cli
from tests.reports.conftest import HOSTILE


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        assert not os.environ.get("CI"), "CI must install Chromium"
        pytest.skip("no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture
def visit(browser):
    """Opens a run's page. Any error, dialog or request beyond the file itself fails the test."""
    troubles, contexts = [], []

    def open_page(run, **options):
        contexts.append(browser.new_context(**options))
        page, address = contexts[-1].new_page(), (run / "report.html").as_uri()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("dialog", lambda dialog: (troubles.append("dialog"), dialog.dismiss()))
        page.on("request", lambda request: request.url != address and troubles.append(request.url))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert troubles == []


def test_sorting_and_contents_by_keyboard(visit, thomson):
    page = visit(thomson)
    table = page.get_by_role("table", name="Each gap between final prices")
    table.get_by_role("button", name="In the second stage").focus()
    for expected in (["0.50", "22.25"], ["22.25", "0.50"]):
        page.keyboard.press("Enter")
        assert table.locator("td:last-child").all_inner_texts() == expected
    page.get_by_role("link", name="Findings").press("Enter")
    assert page.locator(":target").inner_text() == "Findings"


@pytest.mark.parametrize("width", [360, 1400])
def test_the_contents_stay_in_view(visit, thomson, width):
    page = visit(thomson, viewport={"width": width, "height": 700})
    page.get_by_role("link", name="Rules and assumptions").click()
    page.wait_for_selector("nav a[aria-current=true]:text('Rules and assumptions')")
    contents, heading = page.locator("nav").bounding_box(), page.locator(":target").bounding_box()
    assert contents["y"] == 0
    assert heading["y"] >= contents["height"] or heading["x"] >= contents["x"] + contents["width"]


def test_search_and_hostile_names(visit, hostile):
    page = visit(hostile[0])
    search, found = page.get_by_label("Trade id or party name"), page.locator("#search-results")
    search.fill("t07")
    assert all(
        text in found.inner_text()
        for text in ("Settles in cash: Senior 5-year", "3,101,111.11", "the buyer moved it to Senior 5-year")
    )
    search.fill("</script>")
    assert found.locator("td").first.inner_text() == HOSTILE["Dealer A"]
    assert page.locator("h1").inner_text() == "<script> *[red]* $x$"
    assert {"#panic()", "=1+1", "Łódź [bold]"} < set(page.locator("svg text").all_text_contents())


def test_at_phone_width_without_javascript(visit, thomson):
    page = visit(thomson, java_script_enabled=False, viewport={"width": 360, "height": 700})
    assert page.locator(".tiles strong").all_inner_texts() == ["96.25", "63.125", "63.25"]
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert not page.locator("#query").is_visible()


def test_no_chart_label_is_cut_off(visit, thomson, hostile):
    outside = """[...document.querySelectorAll('svg text')].filter((label) => {
        const box = label.getBBox(), frame = label.ownerSVGElement.viewBox.baseVal;
        return box.x < -1 || box.y < -1 || box.x + box.width > frame.width + 1 || box.y + box.height > frame.height + 1;
    }).map((label) => label.textContent)"""
    assert [visit(run).evaluate(outside) for run in (thomson, hostile[0])] == [[], []]


def test_a_large_book_stays_under_five_megabytes_and_says_what_is_left_out(tmp_path):
    event = generate(tmp_path / "event", 30_000)
    trades = event / "trades.csv"
    trades.write_bytes(trades.read_bytes().replace(b"Fund ", b"<Fund> with a long name " * 4))
    assert cli("run", event, "--out", tmp_path / "run", "--format", "html").exit_code == 0
    page = (tmp_path / "run/report.html").read_bytes()
    assert len(page) < 5_000_000
    assert b"the rest are left to settlements.csv" in page
