import pytest
from loopback import dead_origin, download_settings, serve, web_page

from cyclework.sources.catalog import Catalog
from cyclework.sources.settings import SourceSettings
from cyclework.sources.vintages import VintageChoice, choose_vintage


@pytest.fixture
def server():
    with serve({"/gdp.csv": b"1", "/hours.csv": b"2"}) as server:
        yield server


@pytest.fixture
def choose(server, tmp_path):
    files = {"gdp.csv": "0" * 64, "hours.csv": "1" * 64}
    folder = {"path": "bea", "address": f"{server.origin}/", "files": files}
    catalog = Catalog({"toy": {"title": "T", "publisher": "P", "credit": "C", "folders": [folder]}})

    def choose(vintage=None, offline=False, timeout=30, origin=None):
        settings = SourceSettings(
            vintage=vintage,
            fred_as_of=None,
            offline=offline,
            mirrors=[tmp_path / "mirror"],
            downloads=download_settings(origin, timeout=timeout),
        )
        return choose_vintage(settings, catalog, tmp_path / "raw")

    return choose


@pytest.mark.parametrize("offline", [False, True])
@pytest.mark.parametrize("vintage", ["pinned", "bundled"])
def test_a_named_vintage_never_falls_back(choose, server, vintage, offline):
    server.routes.clear()
    assert choose(vintage, offline) == VintageChoice(vintage, None)
    assert server.requests == []


@pytest.mark.parametrize("offline", [False, True])
@pytest.mark.parametrize("place", ["raw/pinned", "mirror"])
def test_any_pinned_file_on_disk_means_pinned(choose, server, tmp_path, place, offline):
    """Even a damaged one: fetching must get to report it."""
    (tmp_path / place / "bea").mkdir(parents=True)
    (tmp_path / place / "bea" / "hours.csv").write_bytes(b"damaged")
    assert choose(offline=offline) == VintageChoice("pinned", None)
    assert server.requests == []


def test_reachable_files_mean_pinned_after_one_short_request(choose, server):
    assert choose() == VintageChoice("pinned", None)
    assert server.requests == [("GET", "/gdp.csv")]


def test_what_a_failed_download_leaves_does_not_count(choose, tmp_path):
    folder = tmp_path / "raw" / "pinned" / "bea"
    folder.mkdir(parents=True)
    (folder / ".partial-0-gdp.csv").touch()
    assert choose(offline=True).name == "bundled"


def test_offline_falls_back_without_a_request_and_says_so(choose, server):
    choice = choose(offline=True)
    assert choice.name == "bundled"
    assert server.requests == []
    for words in ("BUNDLED", "Left out", "offline=false", "mirrors="):
        assert words in choice.notice


@pytest.mark.parametrize(("silent", "why"), [(False, "no connection"), (True, "silent for 0.2 s")])
def test_no_network_falls_back(choose, tmp_path, silent, why):
    with dead_origin(silent=silent) as origin:
        choice = choose(origin=origin, timeout=0.2)
    assert choice.name == "bundled"
    assert why in choice.notice
    assert origin not in choice.notice and str(tmp_path) not in choice.notice  # it is shared


@pytest.mark.parametrize("status", [200, 403, 404, 410, 429, 451, 500])
def test_any_answer_proves_a_connection(choose, server, status):
    server.routes["/gdp.csv"] = web_page(status)
    assert choose() == VintageChoice("pinned", None)
