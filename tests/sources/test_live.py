"""Downloading, recording, refreshing and freezing, on small made-up files."""

import hashlib
import json
import logging
import re
import traceback
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from loopback import Reply, download_settings, no_waiting, serve, web_page
from national_files import nipa_sheet
from publishers import KEY, LIVE, fred_error, fred_routes, path_of, workbook, zipped

from cyclework.errors import ConfigError, SourceError
from cyclework.exhibits.data import sources_used
from cyclework.sources.catalog import Entry
from cyclework.sources.fred import read_fred_csv
from cyclework.sources.live.fetch import fetch_current, refresh
from cyclework.sources.live.records import Download, freeze
from cyclework.sources.nipa import parse_section
from cyclework.sources.settings import SourceSettings
from cyclework.sources.vintages import choose_vintage

RAW = Path("data/raw/latest")
GRAPH, API, SECTION1 = "/graph/fredgraph.csv", "/fred/series/observations", path_of("nipa_section1")
TWO = LIVE.model_copy(
    update={"sources": {n: LIVE.sources[n] for n in ("defense", "nipa_section1")}}
)


def dated(values, start="2000Q1"):
    return pd.Series(values, pd.period_range(pd.Period(start), periods=len(values)), dtype=float)


RELEASES = {"FDEFX": {"2000-07-28": dated([1, 2]), "2001-01-31": dated([1, 3, np.nan, 5])}}


def section1(value=100, sheet="T10105-Q"):
    rows = nipa_sheet("[Millions of dollars]", ["2000Q1"], [1, "Durable goods", "DDURRC", value])
    rows[2] = ["Data published September 26, 2019"]
    return workbook({sheet: rows})


def options(origin=None, **changes):
    downloads = download_settings(origin, timeout=0.5, retries=2, retry_wait=1)
    usual = {"vintage": "latest", "offline": origin is None, "fred_as_of": None, "mirrors": []}
    return SourceSettings(**usual | changes, downloads=downloads)


def on_disk():
    return {file: file.read_bytes() for file in Path().rglob("[!.]*") if file.is_file()}


@pytest.fixture(autouse=True)
def waits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FRED_API_KEY", raising=False)
    with no_waiting() as waits:
        yield waits


@pytest.fixture
def server():
    with serve({SECTION1: section1(), **fred_routes(RELEASES, page=3)}) as server:
        yield server


@pytest.fixture
def fetch(server):
    def fetch(name, folder=RAW, **changes):
        settings = options(server.origin, **changes)
        request = LIVE.request(name, settings.fred_as_of)
        return fetch_current(name, None, request, LIVE, settings, folder)

    return fetch


@pytest.fixture
def with_key(monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", KEY)


def defense(source):
    return read_fred_csv(source.path(), "FDEFX")


def test_a_download_is_recorded_and_not_repeated(fetch, server):
    source = fetch("nipa_section1")
    (file,) = json.loads((RAW / "records/nipa_section1.json").read_text())["source"]["files"]
    assert file["address"] == LIVE.sources["nipa_section1"].address
    assert file["sha256"] == hashlib.sha256(server.routes[SECTION1]).hexdigest()
    assert file["released"] == "2019-09-26" and date.fromisoformat(file["downloaded"]).year > 2019
    assert source.credit.endswith("release of 2019-09-26")
    server.routes[SECTION1] = section1(200)
    assert fetch("nipa_section1") == source and len(server.requests) == 1


def test_a_discontinued_table_does_not_date_the_release(fetch, server, mirror):
    server.routes[path_of("nipa_section6")] = mirror / "nipa/bea_2019/Section6.xlsx"
    assert fetch("nipa_section6").files[0].released == "2019-09-26"


@pytest.mark.parametrize("key", ["", KEY])
def test_a_gap_in_fred_is_missing_and_never_zero(fetch, server, monkeypatch, key):
    """The API's answer comes in two pages here."""
    monkeypatch.setenv("FRED_API_KEY", key)
    np.testing.assert_array_equal(defense(fetch("defense")), [1, 3, np.nan, 5])
    assert server.requests[0] == ("GET", API if key else GRAPH)
    assert not any(KEY.encode() in content for content in on_disk().values())


def test_a_series_as_of_a_day_has_the_last_value_published_by_then(fetch, with_key):
    assert list(defense(fetch("defense", fred_as_of="2001-01-30"))) == [1, 2]
    assert list(defense(fetch("defense", fred_as_of="2001-01-31")).dropna()) == [1, 3, 5]


def test_a_past_day_needs_a_key(fetch):
    with pytest.raises(SourceError, match=r"fred_as_of.*FRED_API_KEY"):
        fetch("defense", fred_as_of="2001-01-30")


@pytest.mark.parametrize("reply", [web_page(404), web_page(200), b""])
def test_a_moved_address_is_named_and_no_error_page_is_stored(fetch, server, reply):
    server.routes[SECTION1] = reply
    with pytest.raises(SourceError, match=f"nipa_section1: {server.origin}{SECTION1}.*latest.yaml"):
        fetch("nipa_section1")
    assert on_disk() == {}


DETAIL = {"APIErrorDescription": "Invalid request", "ErrorDetail": {"Description": "No such year"}}


@pytest.mark.parametrize("inside", [{"Error": DETAIL}, {"Results": {"Error": [DETAIL]}}])
def test_an_error_inside_a_reply_of_status_200_is_given_in_beas_words(fetch, server, inside):
    echo = {"Request": {"RequestParam": [{"ParameterName": "USERID", "ParameterValue": KEY}]}}
    server.routes[SECTION1] = json.dumps({"BEAAPI": echo | inside}).encode() + b"<html></html>"
    with pytest.raises(SourceError, match="Invalid request; No such year") as caught:
        fetch("nipa_section1")
    assert KEY not in str(caught.value) and on_disk() == {}


def test_a_renamed_zip_member_loads_or_the_members_are_listed(fetch, server, mirror):
    content = (mirror / "io/bea_2021/GrossOutput.xlsx").read_bytes()
    server.routes[path_of("industry_indexes")] = zipped({"GO.xlsx": content, "VA.xlsx": b""})
    with pytest.raises(SourceError, match=r"It holds: GO.xlsx, VA.xlsx. Correct `member`"):
        fetch("industry_indexes")
    server.routes[path_of("industry_indexes")] = zipped({"new/gross_output_2030.XLSX": content})
    assert fetch("industry_indexes").path().read_bytes() == content


@pytest.mark.parametrize(
    "reply",
    [
        fred_error(400, f"The key {KEY} is not registered."),
        fred_error(429, "Too many requests."),
        web_page(500),
        web_page(200),
        b"<observations",
        b'<observations count="2"></observations>',
        Reply(b"<observations/>", cut_at=3),
        Reply(b"<observations/>", cut_at=3, hang=True),
        Reply(status=302, headers={"Location": f"{API}?api_key={KEY}"}),
    ],
)
def test_no_failure_shows_the_key(fetch, server, with_key, capsys, caplog, reply):
    server.routes[API] = reply
    with caplog.at_level(logging.DEBUG, "cyclework"), pytest.raises(SourceError) as caught:
        fetch("defense")
    shown = "".join([*traceback.format_exception(caught.value), *capsys.readouterr(), caplog.text])
    assert "Source defense" in shown and KEY not in shown and on_disk() == {}


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        (Reply(status=503), [1, 2]),
        (Reply(status=429), [1, 2]),
        (Reply(status=429, headers={"Retry-After": "7"}), [7, 7]),
        (Reply(status=429, headers={"Retry-After": "3600"}), []),
        (Reply(status=404), []),
    ],
)
def test_retries_are_bounded_and_wait_as_asked(fetch, server, waits, reply, expected):
    server.routes[GRAPH] = reply
    with pytest.raises(SourceError, match=str(reply.status)):
        fetch("defense")
    assert waits == expected and len(server.requests) == len(expected) + 1


def test_a_fault_that_passes_is_survived(fetch, server):
    replies = iter([Reply(section1(), cut_at=50), Reply(status=503), section1()])
    server.routes[SECTION1] = lambda _: next(replies)
    assert list(parse_section(fetch("nipa_section1"), 1)["value"]) == [100]


def test_a_refresh_touches_only_what_changed_and_keeps_the_old_release(fetch, server):
    refresh(TWO, options(server.origin), RAW)
    before, old = on_disk(), fetch("nipa_section1")
    server.routes[SECTION1] = section1(200)
    refresh(TWO, options(server.origin), RAW)
    changed = {file for file, content in before.items() if file.read_bytes() != content}
    assert changed == {RAW / kind / "nipa_section1.json" for kind in ("receipts", "records")}
    assert [parse_section(s, 1)["value"][0] for s in (old, fetch("nipa_section1"))] == [100, 200]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (section1()[:900], "cut off"),
        (section1(sheet="T20100-Q"), "holds NIPA section 2, not 1"),
        (section1(sheet="Contents"), "no NIPA table"),
        (section1("withheld"), "line 1 of sheet 'T10105-Q'"),
    ],
    ids=["truncated", "wrong", "no sheet", "no number"],
)
def test_a_bad_workbook_fails_a_refresh_and_holds_back_no_other_source(
    fetch, server, content, cause
):
    refresh(TWO, options(server.origin), RAW)
    good = {name: fetch(name) for name in TWO.sources}
    server.routes |= {SECTION1: content, **fred_routes({"FDEFX": {"2002-01-01": dated([7, 8])}})}
    with pytest.raises(
        SourceError, match=f"Section1All_xls.xlsx: .*{cause}.*latest.yaml"
    ) as caught:
        refresh(TWO, options(server.origin), RAW)
    assert "sources.yaml" not in str(caught.value)
    assert fetch("nipa_section1") == good["nipa_section1"]
    assert list(defense(fetch("defense"))) == [7, 8]


def test_the_sections_of_one_release_are_refreshed_together_or_not_at_all(fetch, server):
    names = ("nipa_section1", "nipa_section2", "defense")
    three = LIVE.model_copy(update={"sources": {name: LIVE.sources[name] for name in names}})
    old = fetch("nipa_section1")
    server.routes[SECTION1] = section1(200)
    with pytest.raises(
        SourceError, match=r"Not refreshed: nipa_section1, nipa_section2\. All other"
    ):
        refresh(three, options(server.origin), RAW)
    assert fetch("nipa_section1") == old and (RAW / "receipts/defense.json").exists()
    assert ["use_tables", "industry_indexes"] in LIVE.releases()


def test_a_pinned_source_among_current_ones_says_so_once(fetch, server):
    folder = {
        "path": "toy",
        "address": f"{server.origin}/",
        "files": {"a.csv": hashlib.sha256(b"1").hexdigest()},
    }
    entry = Entry(title="T", publisher="P", credit="Made up", folders=[folder])
    server.routes["/a.csv"] = b"1"
    pinned = fetch_current("toy", entry, None, LIVE, options(server.origin), RAW)
    assert pinned.credit == "Made up (pinned copy)"
    Download(request={}, source=pinned).write(frozen := RAW.with_name("pinned"))
    (frozen / "frozen.json").touch()
    assert fetch_current("toy", entry, None, LIVE, options(), frozen) == pinned

    mixed = sources_used([fetch("defense"), pinned])
    assert mixed.data["release"].to_dict() == {"toy": "pinned", "defense": "current"}
    assert mixed.note.endswith(": toy.") and "No pinned" in sources_used([fetch("defense")]).note


def test_a_missing_line_is_named(fetch, server):
    rows = nipa_sheet("[Billions of dollars]", ["2000"], [1, "Private fixed assets", "", 1.0])
    server.routes[path_of("industry_investment")] = workbook({"FAAt307ESI-A": rows})
    with pytest.raises(SourceError, match=r"Section3All_xls.xlsx: it lacks 'Agriculture"):
        fetch("industry_investment")


def test_a_frozen_vintage_outlives_a_refresh_and_is_never_overwritten(fetch, server):
    with pytest.raises(SourceError, match="not downloaded yet"):
        freeze("paper", RAW.parent, TWO)
    refresh(TWO, options(server.origin), RAW)
    folder = freeze("paper", RAW.parent, TWO)
    server.routes[SECTION1] = section1(200)
    refresh(TWO, options(server.origin), RAW)
    moved = folder.rename("elsewhere")
    assert parse_section(fetch("nipa_section1", moved, offline=True), 1)["value"][0] == 100
    for name in ("latest", "pinned", "a-quick", "../up"):
        with pytest.raises(ConfigError, match="cannot name a vintage"):
            freeze(name, RAW.parent, TWO)
    moved.rename(folder)
    with pytest.raises(ConfigError, match="never changed"):
        freeze("paper", RAW.parent, TWO)


@pytest.mark.parametrize("key", ["", KEY])
def test_no_record_names_the_proxy(server, monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    refresh(TWO, options(server.origin), RAW)
    freeze("paper", RAW.parent, TWO)
    assert not any(server.origin.encode() in content for content in on_disk().values())


@pytest.mark.parametrize("key", ["", KEY])
def test_a_proxy_in_an_older_record_is_not_passed_on(fetch, server, monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    refresh(TWO, options(server.origin), RAW)
    public = {name: fetch(name) for name in TWO.sources}
    for record in RAW.glob("records/*.json"):
        head, mark, files = record.read_text().partition('"files"')
        record.write_text(head + mark + re.sub(r"https://[^/]+", "https://proxy.invalid/a", files))
    assert {name: fetch(name) for name in TWO.sources} == public
    frozen = freeze("paper", RAW.parent, TWO)
    assert not any("proxy" in each.read_text() for each in frozen.rglob("*.json"))


def test_a_refresh_sets_an_edited_download_aside(fetch, server):
    (path := fetch("defense").path()).write_text("my corrections")
    refresh(TWO, options(server.origin), RAW)
    (kept,) = RAW.glob(f"set-aside/**/{path.name}")
    assert kept.read_text() == "my corrections" and list(defense(fetch("defense")))[:2] == [1, 3]


def test_freds_api_is_asked_at_most_twice_a_second_and_again_after_a_limit(
    fetch, server, with_key, waits
):
    refusals = iter([fred_error(429, "Too many requests.")])
    server.gates[API] = lambda _: next(refusals, None)
    assert list(defense(fetch("defense")).dropna()) == [1, 3, 5]
    assert len(waits) == len(server.requests) and min(waits) >= 0.5


# As format 1 was released. Users' frozen vintages look like this for good: never edit it.
FORMAT_1 = {
    "frozen.json": '{"format": 1, "frozen": "2026-12-21"}\n',
    "defense/40c44d3652c7/FDEFX.csv": "observation_date,FDEFX\n2000-01-01,1.5\n2000-04-01,2.5\n",
    "records/defense.json": """{
 "format": 1,
 "request": {"address": null, "member": null, "fred": ["FDEFX"], "as_of": null},
 "source": {
  "name": "defense",
  "credit": "Made-up values, downloaded 2026-12-21",
  "files": [{
   "path": "defense/40c44d3652c7/FDEFX.csv",
   "address": "https://example.org/graph/fredgraph.csv?id=FDEFX",
   "sha256": "40c44d3652c78ced794797c71b18947656ce0060f3ca0132247a38387839556f",
   "location": "data/raw/another-name/defense/40c44d3652c7/FDEFX.csv",
   "downloaded": "2026-12-21",
   "released": null
  }]
 }
}""",
}


def test_a_vintage_frozen_in_format_1_still_loads(fetch):
    folder, settings = RAW.with_name("paper"), options(vintage="paper")
    for name, text in FORMAT_1.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, newline="\n")
    assert choose_vintage(settings, None, RAW.parent).name == "paper"
    assert list(defense(fetch("defense", folder, offline=True))) == [1.5, 2.5]
    (folder / "frozen.json").write_text('{"format": 99}')
    with pytest.raises(SourceError, match="later cyclework"):
        choose_vintage(settings, None, RAW.parent)
