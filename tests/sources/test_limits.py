"""A host that limits requests or drops them, and the second host. Both lie behind one origin."""

import email.utils
import hashlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from loopback import Clock, Reply, download_settings, serve, web_page

from cyclework.errors import SourceError
from cyclework.project import ROOT
from cyclework.sources import retries
from cyclework.sources.catalog import Catalog, load_catalog
from cyclework.sources.fetch import fetch_source
from cyclework.sources.settings import SourceSettings
from cyclework.sources.transfer import CHUNK_BYTES
from cyclework.sources.vintages import VintageChoice, choose_vintage

COMMIT = "0123456789" * 4
FILES = {"a.csv": b"".join(b"%d\n" % n for n in range(50_000)), "b.csv": b"2"}
A = FILES["a.csv"]
FIRST = {name: f"/owner/repo/{COMMIT}/my data/{name}" for name in FILES}
SECOND = {name: f"/gh/owner/repo@{COMMIT}/my data/{name}" for name in FILES}


def toy(name):
    folder = {
        "path": "toy",
        "address": f"https://raw.githubusercontent.com/owner/repo/{COMMIT}/my%20data/",
        "files": {name: hashlib.sha256(FILES[name]).hexdigest()},
    }
    return {"title": "T", "publisher": "P", "credit": "C", "folders": [folder]}


CATALOG = Catalog({"a": toy("a.csv"), "b": toy("b.csv")})


def options(server, **changes):
    downloads = download_settings(server.origin, **{"retries": 3, "retry_wait": 2} | changes)
    return SourceSettings(
        vintage=None, fred_as_of=None, offline=False, mirrors=[], downloads=downloads
    )


def limited(seconds, status=429):
    return Reply(status=status, headers={"Retry-After": str(seconds)})


def in_turn(*replies):
    replies = iter(replies)
    return lambda _: next(replies)


def asked(server):
    return [path for _, path in server.requests]


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(retries, "time", clock := Clock())
    return clock


@pytest.fixture
def server():
    with serve({at[name]: FILES[name] for at in (FIRST, SECOND) for name in FILES}) as server:
        yield server


@pytest.fixture
def fetch(server, tmp_path):
    def fetch(name="a", **changes):
        source = fetch_source(name, CATALOG[name], options(server, **changes), tmp_path / "pinned")
        return source.path().read_bytes()

    return fetch


def test_every_shipped_file_has_a_second_address_and_the_origin_routes_both(server):
    downloads = options(server).downloads
    for file in load_catalog(ROOT / "config/sources.yaml").files:
        routed = {downloads.route(each) for each in downloads.hosts_of(file.address)}
        assert len(routed) == 2 and all(each.startswith(server.origin) for each in routed)


@pytest.mark.parametrize(
    "reply", [limited(60), Reply(status=429), web_page(404), web_page(200), web_page(503), b"other"]
)
def test_the_second_host_is_asked_at_once(fetch, server, clock, reply):
    server.routes[FIRST["a.csv"]] = reply
    assert fetch() == A
    assert asked(server) == [FIRST["a.csv"], SECOND["a.csv"]] and not clock.waits


def test_the_second_host_is_held_to_the_same_checksum(fetch, server, tmp_path):
    server.routes |= {FIRST["a.csv"]: web_page(404), SECOND["a.csv"]: A[::-1]}
    with pytest.raises(SourceError, match=r"404 Not Found; nor from .*/gh/.*wrong checksum"):
        fetch()
    assert not list(tmp_path.rglob("*.csv"))


@pytest.mark.parametrize(
    "reply",
    [
        limited(300),
        limited(300, status=403),
        limited(300, status=503),
        limited(email.utils.formatdate(Clock().time() + 300, usegmt=True)),
    ],
)
def test_with_one_host_the_pause_that_it_asks_for_is_kept(fetch, server, clock, reply):
    server.routes[FIRST["a.csv"]] = in_turn(reply, A)
    assert fetch(second_host=None) == A and clock.waits == [300]


@pytest.mark.parametrize("text", ["soon", "-5", "²", "Mon, 99 Foo 99999 99:99:99 GMT"])
def test_a_pause_that_cannot_be_read_is_the_usual_one(fetch, server, clock, text):
    server.routes[FIRST["a.csv"]] = in_turn(limited(text), A)
    assert fetch(second_host=None) == A and clock.waits == [20]


def test_other_sources_leave_a_host_alone_during_its_pause(fetch, server):
    server.routes[FIRST["a.csv"]] = limited(3600)
    assert (fetch("a"), fetch("b")) == tuple(FILES.values())
    assert FIRST["b.csv"] not in asked(server)


def test_a_long_pause_stops_the_run_and_a_later_run_goes_on(fetch, server, clock):
    server.routes[FIRST["a.csv"]] = in_turn(limited(3600), A)
    for _ in range(2):
        with pytest.raises(SourceError, match="pause of 60 minutes"):
            fetch(second_host=None)
    assert len(server.requests) == 1
    clock.sleep(3600)
    assert fetch(second_host=None) == A


def test_a_download_that_is_cut_off_again_and_again_goes_on_where_it_stopped(fetch, server):
    for at in (FIRST, SECOND):
        server.routes[at["a.csv"]] = Reply(A, cut_at=2 * CHUNK_BYTES, ranges=True)
    assert fetch() == A
    ranges = [headers.get("Range") for headers in server.headers]
    assert ranges == [None, f"bytes={2 * CHUNK_BYTES}-", f"bytes={4 * CHUNK_BYTES}-"]


@settings(max_examples=12)
@given(
    start=st.sampled_from([A, A[::-1], 2 * A]),
    cut_at=st.integers(0, 2 * len(A)),
    ranges=st.booleans(),
)
def test_whatever_the_first_host_left_the_second_completes(tmp_path_factory, start, cut_at, ranges):
    routes = {FIRST["a.csv"]: Reply(start, cut_at=cut_at), SECOND["a.csv"]: Reply(A, ranges=ranges)}
    with serve(routes) as server:
        folder = tmp_path_factory.mktemp("raw")
        source = fetch_source("a", CATALOG["a"], options(server, retries=0), folder)
    assert source.path().read_bytes() == A


@pytest.mark.parametrize(
    "reply",
    [Reply(status=429), limited(3600), Reply(status=403, headers={"X-RateLimit-Remaining": "0"})],
)
@pytest.mark.parametrize("host", [FIRST, SECOND])
def test_a_rate_limit_never_gives_the_bundled_data(server, tmp_path, reply, host):
    server.routes = {host["a.csv"]: reply}
    for _ in range(2):  # the second time, a pause may be on record
        assert choose_vintage(options(server), CATALOG, tmp_path) == VintageChoice("pinned")


def test_the_bundled_data_need_both_hosts_to_fail(server, tmp_path):
    del server.routes[FIRST["a.csv"]]
    assert choose_vintage(options(server), CATALOG, tmp_path).name == "pinned"
    del server.routes[SECOND["a.csv"]]
    choice = choose_vintage(options(server), CATALOG, tmp_path)
    assert choice.name == "bundled" and choice.notice.count("404 Not Found") == 2
