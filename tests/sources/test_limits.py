"""A host that limits requests or drops them, and the other hosts. All lie behind one origin."""

import email.utils
import hashlib
import time

import pytest
from loopback import Reply, dead_origin, download_settings, no_waiting, serve, web_page

from cyclework.errors import SourceError
from cyclework.project import ROOT
from cyclework.sources.catalog import Catalog, load_catalog
from cyclework.sources.fetch import fetch_source
from cyclework.sources.settings import SourceSettings
from cyclework.sources.vintages import VintageChoice, choose_vintage

COMMIT = "0123456789" * 4
FILES = {"a.csv": b"".join(b"%d\n" % n for n in range(50_000)), "b.csv": b"2"}
A = FILES["a.csv"]
FIRST = {name: f"/owner/repo/{COMMIT}/my data/{name}" for name in FILES}
SECOND = {name: f"/gh/owner/repo@{COMMIT}/my data/{name}" for name in FILES}
LAST = f"/api/1/content/sha256:{hashlib.sha256(A).hexdigest()}/raw/"


def toy(name):
    folder = {
        "path": "toy",
        "address": f"https://raw.githubusercontent.com/owner/repo/{COMMIT}/my%20data/",
        "files": {name: hashlib.sha256(FILES[name]).hexdigest()},
    }
    return {"title": "T", "publisher": "P", "credit": "C", "folders": [folder]}


CATALOG = Catalog({"a": toy("a.csv"), "b": toy("b.csv")})


def options(server, **changes):
    downloads = download_settings(server.origin, retries=3, retry_wait=2) | changes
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
def waits():
    with no_waiting() as waits:
        yield waits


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


def test_every_shipped_file_has_three_addresses_and_the_origin_routes_all(server):
    downloads = options(server).downloads
    for file in load_catalog(ROOT / "config/sources.yaml").files:
        routed = {downloads.route(each) for each in downloads.hosts_of(file)}
        assert len(routed) == 3 and all(each.startswith(server.origin) for each in routed)


@pytest.mark.parametrize(
    "reply", [limited(60), Reply(status=429), web_page(404), web_page(200), web_page(503), b"other"]
)
def test_the_second_host_is_asked_at_once(fetch, server, waits, reply):
    server.routes[FIRST["a.csv"]] = reply
    assert fetch() == A
    assert asked(server) == [FIRST["a.csv"], SECOND["a.csv"]] and not waits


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
    ],
)
def test_with_one_host_the_pause_that_it_asks_for_is_kept(fetch, server, waits, reply):
    server.routes[FIRST["a.csv"]] = in_turn(reply, A)
    assert fetch(second_host=None) == A and waits == [300]


@pytest.mark.parametrize("text", ["soon", "-5", "²", "Mon, 99 Foo 99999 99:99:99 GMT"])
def test_a_pause_that_cannot_be_read_is_the_usual_one(fetch, server, waits, text):
    server.routes[FIRST["a.csv"]] = in_turn(limited(text), A)
    assert fetch(second_host=None) == A and waits == [2]


def test_a_pause_may_be_a_date_and_is_kept_at_every_retry(fetch, server, waits):
    reply = limited(email.utils.formatdate(time.time() + 300, usegmt=True))
    server.routes[FIRST["a.csv"]] = in_turn(reply, reply, A)
    assert fetch(second_host=None) == A and waits == pytest.approx([300, 300], abs=30)


def test_a_long_pause_is_reported_and_not_waited_for(fetch, server, waits):
    server.routes[FIRST["a.csv"]] = limited(3600)
    with pytest.raises(SourceError, match="pause of 60 minutes"):
        fetch(second_host=None, last_host=None)
    assert len(server.requests) == 1 and not waits


def test_a_download_that_breaks_off_is_tried_again(fetch, server):
    server.routes[FIRST["a.csv"]] = in_turn(*[Reply(A, cut_at=100)] * 3, A)
    assert fetch(second_host=None) == A


def test_a_deleted_repository_leaves_the_file_at_the_last_host(fetch, server, waits, tmp_path):
    server.routes = {LAST: A}
    assert choose_vintage(options(server), CATALOG, tmp_path) == VintageChoice("pinned")
    assert fetch() == A
    assert asked(server)[-3:] == [FIRST["a.csv"], SECOND["a.csv"], LAST] and not waits


def test_the_last_host_is_held_to_the_checksum_and_the_remedy_is_named(fetch, server, tmp_path):
    server.routes = {LAST: A[::-1]}
    with pytest.raises(SourceError, match=r"Source a: .*404.*404.*raw/: .*checksum.*save a copy"):
        fetch()
    assert not list(tmp_path.rglob("*.csv"))


def test_the_bundled_data_need_every_host_to_be_silent(server, tmp_path):
    with dead_origin() as dead:
        folder = {"path": "toy", "address": f"{dead}/", "files": {"a.csv": "0" * 64}}
        catalog = Catalog({"a": toy("a.csv") | {"folders": [folder]}})
        for last_host, vintage in ((server.origin, "pinned"), (dead, "bundled")):
            settings = options(server, origin=None, last_host=last_host)
            assert choose_vintage(settings, catalog, tmp_path).name == vintage
