import errno
import gzip
import hashlib
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from loopback import Reply, dead_origin, download_settings, pinned_routes, serve, web_page
from national_files import local_source
from pydantic import ValidationError

from cyclework.errors import SourceError
from cyclework.sources import web
from cyclework.sources.catalog import Entry, load_catalog
from cyclework.sources.fetch import fetch_source
from cyclework.sources.receipts import Source
from cyclework.sources.settings import SourceSettings

GDP = b"year,gdp\n" + b"1947,243.1\n" * 20_000
ROUTE = "/a commit/gdp.csv"
CATALOG = Path(__file__).parents[2] / "config" / "sources.yaml"


def entry(origin, contents):
    files = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    folder = {"path": "bea", "address": f"{origin}/a%20commit/", "files": files}
    return Entry(title="Toy", publisher="Tests", credit="Made up for tests", folders=[folder])


def options(mirrors=(), offline=False, timeout=30, origin=None):
    downloads = download_settings(origin, timeout=timeout)
    return SourceSettings(
        vintage=None, fred_as_of=None, offline=offline, mirrors=mirrors, downloads=downloads
    )


def put(place, content=GDP):
    path = place / "bea" / "gdp.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


@pytest.fixture
def server():
    with serve({ROUTE: GDP}) as server:
        yield server


@pytest.fixture
def raw(tmp_path):
    return tmp_path / "raw"


@pytest.fixture
def fetch(server, raw):
    def fetch(contents=None, **changes):
        toy = entry(server.origin, contents or {"gdp.csv": GDP})
        return fetch_source("toy", toy, options(**changes), raw)

    return fetch


def test_data_raw_comes_before_a_mirror(fetch, server, raw, tmp_path):
    own = put(raw)
    put(tmp_path / "mirror")
    assert fetch(mirrors=[tmp_path / "mirror"]).path() == own
    assert server.requests == []


def test_the_first_mirror_with_the_file_is_read_in_place(fetch, server, raw, tmp_path):
    mirrors = [tmp_path / name for name in ("absent", "first", "second")]
    first = put(mirrors[1])
    put(mirrors[2])
    assert fetch(mirrors=mirrors).path() == first
    assert server.requests == []
    assert not raw.exists()


def test_a_file_is_downloaded_once_and_announced(fetch, server, raw, capsys):
    assert fetch().path().read_bytes() == GDP
    assert fetch().path() == raw / "bea" / "gdp.csv"
    assert server.requests == [("GET", ROUTE)]
    assert files_in(raw) == ["gdp.csv"]
    assert capsys.readouterr().err.count("Downloading gdp.csv") == 1


def test_a_terminal_gets_a_progress_bar(fetch, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    fetch()
    assert "0.00/220k" in terminal.getvalue()


def test_redirected_and_compressed_replies_are_followed(fetch, server):
    server.routes[ROUTE] = Reply(status=302, headers={"Location": "/moved"})
    server.routes["/moved"] = Reply(gzip.compress(GDP), headers={"Content-Encoding": "gzip"})
    assert fetch().path().read_bytes() == GDP


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (GDP.replace(b"243", b"342"), "wrong checksum"),
        (b"", "was empty"),
        (Reply(GDP, cut_at=100_000), "cut off"),
        (Reply(GDP, cut_at=100_000, declare_length=False), "cut off"),
        (Reply(status=302, headers={"Location": "/a%20commit/gdp.csv"}), "redirects"),
        (web_page(404), "404 Not Found"),
        (web_page(503), "503"),
        (web_page(200), "a web page"),
    ],
    ids=["changed", "empty", "cut", "cut unseen", "loop", "moved", "down", "sign-in page"],
)
def test_a_bad_download_is_named_and_leaves_nothing(fetch, server, raw, reply, cause):
    server.routes[ROUTE] = reply
    with pytest.raises(SourceError, match=rf"toy: gdp\.csv .*{server.origin}/a%20commit.*{cause}"):
        fetch()
    assert files_in(raw) == []
    server.routes[ROUTE] = GDP
    assert fetch().path().read_bytes() == GDP


def test_a_download_that_stalls_is_given_up(fetch, server, raw):
    server.routes[ROUTE] = Reply(GDP, cut_at=100, hang=True)
    with pytest.raises(SourceError, match=r"gdp\.csv .*silent for 0\.2 s"):
        fetch(timeout=0.2)
    assert files_in(raw) == []


def test_no_network_is_named(fetch):
    with dead_origin() as origin, pytest.raises(SourceError, match=r"gdp\.csv .*no connection"):
        fetch(origin=origin)


def test_a_full_disk_is_named(fetch, raw, monkeypatch):
    def fill_disk(target, _):
        target.write_text("year")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    with pytest.raises(SourceError, match=r"gdp\.csv could not be written: No space"):
        fetch()
    assert files_in(raw) == []


@settings(max_examples=20)
@given(cut_at=st.integers(0, len(GDP) - 1), declare_length=st.booleans())
def test_a_cut_off_download_never_replaces_a_good_copy(tmp_path_factory, cut_at, declare_length):
    good = put(tmp_path_factory.mktemp("raw"))
    with serve({ROUTE: Reply(GDP, cut_at=cut_at, declare_length=declare_length)}) as server:
        (file,) = entry(server.origin, {"gdp.csv": GDP}).files
        with pytest.raises(SourceError, match=r"cut off|empty"):
            web.download(file, good, options().downloads)
    assert good.read_bytes() == GDP
    assert files_in(good.parent) == ["gdp.csv"]


def test_files_that_arrived_before_a_failure_are_not_downloaded_again(fetch, server):
    both = {"gdp.csv": GDP, "hours.csv": b"40"}
    with pytest.raises(SourceError, match=r"hours\.csv"):
        fetch(both)
    server.routes["/a commit/hours.csv"] = b"40"
    assert fetch(both).path("hours.csv").read_bytes() == b"40"
    assert server.requests.count(("GET", ROUTE)) == 1


@pytest.mark.parametrize("place", ["raw", "mirror"])
def test_a_wrong_copy_on_disk_stops_the_run_and_is_kept(fetch, server, tmp_path, place):
    wrong = put(tmp_path / place, b"edited")
    put(tmp_path / "good")
    with pytest.raises(SourceError, match="wrong checksum") as caught:
        fetch(mirrors=[tmp_path / "mirror", tmp_path / "good"])
    assert str(wrong) in str(caught.value)
    assert wrong.read_bytes() == b"edited"
    assert server.requests == []


def test_offline_uses_the_disk_only(fetch, server, raw):
    with pytest.raises(SourceError, match=r"bea/gdp\.csv is not in .*offline"):
        fetch(offline=True)
    own = put(raw)
    assert fetch(offline=True).path() == own
    assert server.requests == []


def test_origin_reroutes_the_request_but_not_the_receipt(fetch, server):
    with serve({f"/github{ROUTE}": GDP}) as proxy:
        source = fetch(origin=f"{proxy.origin}/github/")
    assert source.path().read_bytes() == GDP
    assert source.files[0].address.startswith(server.origin)
    assert server.requests == []


@pytest.mark.parametrize(
    "change",
    [
        {"origin": "proxy.invalid"},
        {"origin": "ftp://proxy.invalid"},
        {"origin": "https://proxy.invalid/?key=1"},
        {"origin": "https://me:word@proxy.invalid"},
        {"timeout": 0},
        {"timeout": float("inf")},
    ],
)
def test_bad_download_settings_are_refused(change):
    with pytest.raises(ValidationError, match=f"downloads.{next(iter(change))}"):
        options(**change)


def test_one_mirror_needs_no_list_and_may_be_in_the_home_folder(raw):
    assert options(mirrors="~/data").places(raw) == (raw, Path.home() / "data")
    assert options(mirrors=None).places(raw) == (raw,)


def test_a_receipt_notices_a_file_that_changed_or_went(fetch):
    source = Source.model_validate_json(fetch().model_dump_json())
    assert (source.names, source.credit) == (("gdp.csv",), "Made up for tests")
    path = source.path()
    path.write_bytes(b"edited")
    with pytest.raises(SourceError, match=r"gdp\.csv has changed.*receipts/toy\.json"):
        source.path()
    path.unlink()
    with pytest.raises(SourceError, match=r"gdp\.csv is gone.*receipts/toy\.json"):
        source.path()


@pytest.mark.parametrize("name", [None, "b101.xls"])
def test_a_receipt_does_not_guess_which_file_is_meant(tmp_path, name):
    with pytest.raises(SourceError, match=r"Name one of: b101\.csv"):
        local_source("financial_accounts", tmp_path).path(name)


def test_real_files_arrive_under_their_public_paths(mirror, raw):
    catalog = load_catalog(CATALOG)
    with serve(pinned_routes(catalog, mirror)) as server:
        for name in ("jorgenson88", "financial_accounts"):
            source = fetch_source(name, catalog[name], options(origin=server.origin), raw)
            for file in source.files:
                assert source.path(file.name).read_bytes() == (mirror / file.path).read_bytes()
    assert len(server.requests) == len(files_in(raw)) == 8
