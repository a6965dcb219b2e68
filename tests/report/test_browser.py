"""The report as a reader uses it, in a real browser."""

import base64
import re
import subprocess

import pytest
from browser import DESKTOP, PHONE, chromium
from tools import program

pytestmark = pytest.mark.slow

UNFOLD = "document.querySelectorAll('main details').forEach(x => (x.open = true))"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as page:
        yield page


@pytest.fixture
def report(quick_build):
    return quick_build.results / "report.html"


def shown_keys(page):
    return list(filter(None, page.each("#scores tbody tr", "x.offsetHeight && x.dataset.key")))


def test_the_first_screen_answers_and_the_contents_stay_in_view(tab, report):
    page = tab.open(report)
    assert page.requests() == [report.as_uri()] and not page.reported("Runtime.exceptionThrown")
    warnings = sum(page.each("#answer .warning", "x.offsetHeight + 8"))
    bottoms = page.each("#headlines li, #answer img", "x.getBoundingClientRect().bottom")
    assert len(bottoms) == 4 and max(bottoms) - warnings <= DESKTOP[1]
    assert page.js("document.documentElement.scrollHeight") < 15 * DESKTOP[1]
    page.js("document.getElementById('scorecard').scrollIntoView()")
    page.settle()
    assert all(0 <= top < DESKTOP[1] for top in page.each("nav a", "x.getBoundingClientRect().top"))
    assert page.each("nav a[aria-current]", "x.hash") == ["#scorecard"]


def test_the_keyboard_unfolds_filters_and_searches(tab, report, quick_build):
    page, card = tab.open(report), quick_build.scorecard()
    page.press(*["Tab"] * 5, "Enter")  # the skip link, the contents' heading, and three entries
    assert page.js("location.hash") == "#study-accounting"
    while page.js("document.activeElement.tagName") != "SUMMARY":
        page.press("Tab")
    for is_open in (True, False):
        page.press("Enter")
        assert page.js("document.activeElement.parentElement.open") is is_open

    page.each("select[name=study]", "x.focus()")
    verdict = card.loc["accounting.1982.labor", "verdict"]
    page.press("ArrowDown", "Tab", verdict[0], verdict[1])
    chosen = card[card.index.str.startswith("accounting.") & (card["verdict"] == verdict)]
    assert shown_keys(page) == list(chosen.index)
    drawn = page.each("#points use", "getComputedStyle(x).display != 'none'")
    assert sum(drawn) == len(chosen.dropna(subset=["published", "ours"]))

    page.press("Tab", *"LABOR 1982", "Enter")
    found = shown_keys(page)
    assert "accounting.1982.labor" in found and "accounting.1982.efficiency" not in found
    assert page.each("output", "x.value") == [str(len(found))]


def test_on_a_phone_nothing_runs_off_the_side_and_the_contents_fold(tab, report, quick_build):
    page = tab.open(report, PHONE)
    assert page.js(OVERFLOW) <= 0 and page.each("#blames", "x.checkVisibility()") == [True]
    assert not any(page.each("nav a", "x.checkVisibility()"))
    page.press("Tab", "Tab", "Enter", "Tab", "Tab", "Enter")
    page.settle()
    assert page.js("location.hash") == "#citing" and not page.js("contents.open")
    assert page.each("nav", "x.getBoundingClientRect().top") == [0]
    page.js(UNFOLD)
    assert page.js(OVERFLOW) <= 0
    drawn = page.each("img", "x.naturalWidth > 0")
    assert drawn == [True] * len(list(quick_build.results.rglob("*.png")))
    assert page.requests() == [report.as_uri()]


def test_folded_parts_are_printed_and_then_fold_again(tab, report, tmp_path):
    page = tab.open(report)
    # The whole report is hundreds of pages, so print two sections of it.
    page.each("section:not(#answer, #sources)", "x.remove()")
    folded = page.each("main details", "x.open")
    (tmp_path / "report.pdf").write_bytes(base64.b64decode(page.call("Page.printToPDF")["data"]))
    command = [program("pdftotext"), tmp_path / "report.pdf", "-"]
    text = re.sub(r"\s+", " ", subprocess.check_output(command, text=True))
    assert "Recession dates: National Bureau" in text and "2001Q4" in text
    assert "Contents" not in text
    assert not all(folded) and page.each("main details", "x.open") == folded
