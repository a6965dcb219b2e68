"""The report as a reader uses it, in a real browser."""

import base64

import pytest
from browser import DESKTOP, PHONE, chromium
from pages import sheets_of

from cyclework.study import studies

pytestmark = pytest.mark.slow

UNFOLD = "document.querySelectorAll('main details').forEach(x => (x.open = true))"
LOAD_PICTURES = "Promise.all([...document.images].map(x => (x.loading = 'eager') && x.decode()))"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as page:
        yield page


@pytest.fixture
def report(quick_build):
    return quick_build.results / "report.html"


@pytest.fixture
def appendix(quick_build):
    return quick_build.results / "appendix"


def shown_keys(page):
    return list(filter(None, page.each("#scores tbody tr", "x.offsetHeight && x.dataset.key")))


def printed(page, folder):
    """The text of each sheet."""
    (folder / "page.pdf").write_bytes(base64.b64decode(page.call("Page.printToPDF")["data"]))
    return sheets_of(folder / "page.pdf")


@pytest.mark.parametrize("size", [DESKTOP, PHONE])
def test_every_page_loads_alone_and_nothing_runs_off_its_side(tab, quick_build, size):
    drawn = []
    for file in quick_build.results.rglob("*.html"):
        page = tab.open(file, size)
        assert page.requests() == [file.as_uri()] and not page.reported("Runtime.exceptionThrown")
        page.js(UNFOLD)
        page.js(LOAD_PICTURES)
        assert page.js(OVERFLOW) <= 0, file
        drawn += page.each("img", "x.naturalWidth > 0") * (file.parent.name == "appendix")
    assert drawn == [True] * len(list(quick_build.results.rglob("*.png")))


def test_the_chapters_tables_fit_a_desktop_and_long_notes_are_folded(tab, report):
    page = tab.open(report, DESKTOP)
    assert set(page.each(".scroll", "x.scrollWidth - x.clientWidth")) == {0}
    assert max(page.each("figure > p.note", "x.textContent.length")) < 600


def test_the_first_screen_answers_and_the_contents_stay_in_view(tab, report):
    page = tab.open(report)
    warnings = sum(page.each("#answer .warning", "x.offsetHeight + 8"))
    (bottom,) = page.each("#answer img", "x.getBoundingClientRect().bottom")
    assert bottom - warnings <= DESKTOP[1]
    page.js("document.getElementById('study-sectors').scrollIntoView()")
    page.settle()
    assert all(0 <= top < DESKTOP[1] for top in page.each("nav a", "x.getBoundingClientRect().top"))
    assert page.each("nav a[aria-current]", "x.hash") == ["#study-sectors"]


def test_the_keyboard_follows_the_contents_and_unfolds(tab, appendix):
    page = tab.open(appendix / "accounting.html")
    page.press(*["Tab"] * 5, "Enter")  # the skip link, the contents' heading, and three entries
    assert page.js("location.hash") == "#group-1"
    while page.js("document.activeElement.tagName") != "SUMMARY":
        page.press("Tab")
    for is_open in (True, False):
        page.press("Enter")
        assert page.js("document.activeElement.parentElement.open") is is_open


def test_the_keyboard_filters_and_searches_the_scorecard(tab, appendix, quick_build):
    page, card = tab.open(appendix / "scorecard.html"), quick_build.scorecard()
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


def test_a_studys_appendix_leads_to_its_own_rows_of_the_scorecard(tab, appendix, mirror):
    page = tab.open(appendix / "sectors.html")
    (link,) = page.each("#findings a", "x.href")
    assert {key.split(".")[0] for key in shown_keys(page.go(link))} == {"sectors"}


def test_on_a_phone_the_contents_fold(tab, report):
    page = tab.open(report, PHONE)
    assert not any(page.each("nav a", "x.checkVisibility()"))
    page.press("Tab", "Tab", "Enter", "Tab", "Tab", "Enter")
    page.settle()
    assert page.js("location.hash") == "#side-by-side" and not page.js("contents.open")
    assert page.each("nav", "x.getBoundingClientRect().top") == [0]


def test_the_summary_prints_on_two_sheets(tab, quick_build, tmp_path):
    sheets = printed(tab.open(quick_build.results / "summary.html"), tmp_path)
    assert len(sheets) <= 2 and "What not to use" in sheets[-1]


def test_folded_parts_are_printed_and_then_fold_again(tab, report, tmp_path):
    page = tab.open(report)
    folded, text = page.each("main details", "x.open"), " ".join(printed(page, tmp_path))
    assert "Recession dates: National Bureau" in text and "Contents" not in text
    assert all(study.question in text for study in studies().values() if study.output)
    assert not all(folded) and page.each("main details", "x.open") == folded
