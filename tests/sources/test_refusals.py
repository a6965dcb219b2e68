"""The BLS's demand for an email address, files saved by hand, and `cyclework doctor`."""

import logging
import traceback
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pandas as pd
import pytest
from loopback import Reply, dead_origin, download_settings, serve, web_page
from publishers import EMAIL, KEY, LIVE, agent_gates, fred_routes, path_of, workbook, zipped

from cyclework.cli import main
from cyclework.errors import SourceError
from cyclework.project import ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.hours import read_bls_hours
from cyclework.sources.live.fetch import fetch_current, refresh
from cyclework.sources.live.records import freeze
from cyclework.sources.settings import SourceSettings
from cyclework.sources.web import CONTACT, contact_for

RAW, BLS = Path("data/raw/latest"), path_of("hours_bls")
PINNED = load_catalog(ROOT / "config/sources.yaml")
TWO = LIVE.model_copy(update={"sources": {n: LIVE.sources[n] for n in ("hours_bls", "defense")}})


def hours(value=240):
    rows = [["Component", "Measure", "Units", "Year", "Qtr", "Value"]]
    for measure in ("Hours worked", "Employment"):
        rows.append(["Total U.S. economy", measure, "Billions", 2000, 1, value])
    return workbook({"MachineReadable": rows})


def options(origin, offline=False):
    return SourceSettings(
        vintage="latest",
        offline=offline,
        fred_as_of=None,
        mirrors=[],
        downloads=download_settings(origin),
    )


def stored():
    return b"".join(file.read_bytes() for file in Path("data").rglob("*") if file.is_file())


@pytest.fixture(autouse=True)
def clean_slate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in (CONTACT, "FRED_API_KEY"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def with_email(monkeypatch):
    monkeypatch.setenv(CONTACT, EMAIL)


@pytest.fixture
def server():
    """Everything answers. Only the hours can be read as well."""
    series = pd.Series([1.0, 2.0], pd.period_range("2000Q1", "2000Q2", freq="Q"))
    entries = LIVE.sources.items()
    routes = fred_routes({code: {"2001-01-01": series} for _, e in entries for code in e.fred})
    routes |= {path_of(name): zipped({"a": b"1"}) for name, entry in entries if entry.address}
    routes |= {unquote(urlsplit(file.address).path): b"1" for file in PINNED.files}
    with serve(routes | {BLS: hours()}) as server:
        server.gates = agent_gates()
        yield server


@pytest.fixture
def fetch(server):
    def fetch(name="hours_bls", offline=False):
        settings = options(server.origin, offline)
        return fetch_current(name, None, LIVE.request(name, None), LIVE, settings, RAW)

    return fetch


def test_a_refusal_names_both_remedies(fetch):
    with pytest.raises(SourceError, match=f"403.*{CONTACT}.*prod2.*`cyclework supply hours_bls"):
        fetch()


def test_the_email_goes_to_the_bls_alone_and_is_stored_nowhere(server, with_email, capsys, caplog):
    with caplog.at_level(logging.DEBUG):
        refresh(TWO, options(server.origin), RAW)
    freeze("paper", RAW.parent, TWO)
    sent = zip(server.requests, server.headers, strict=True)
    assert [path for (_, path), headers in sent if EMAIL in str(headers)] == [BLS]
    assert len(server.requests) == 2
    assert EMAIL.encode() not in stored() and EMAIL not in f"{capsys.readouterr()}{caplog.text}"


def test_the_email_follows_a_redirect_within_the_bls_and_none_beyond(fetch, server, with_email):
    with serve({"/on": Reply(status=302, headers={"Location": "/h"}), "/h": hours()}) as other:
        server.routes[BLS] = Reply(status=301, headers={"Location": "/moved"})
        server.routes["/moved"] = Reply(status=302, headers={"Location": f"{other.origin}/on"})
        fetch()
    assert [EMAIL in str(each) for each in server.headers + other.headers] == [1, 1, 0, 0]


@pytest.mark.parametrize(
    "address",
    ["https://notbls.gov/a", "https://bls.gov.example.org/a", "https://example.org/www.bls.gov"],
)
def test_a_name_like_the_blss_gets_no_email(with_email, address):
    assert contact_for(address) == "" and contact_for(LIVE.sources["hours_bls"].address) == EMAIL


def test_a_refusal_that_quotes_the_email_does_not_show_it(fetch, server, with_email):
    server.routes[BLS] = Reply(f'{{"error": "{EMAIL} is barred"}}'.encode(), 403)
    with pytest.raises(SourceError, match=r"is barred.*even with.*cyclework supply") as caught:
        fetch()
    assert EMAIL not in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize("text", ["nobody", f"{EMAIL}\nX: 1", "é@example.org"])
def test_a_malformed_email_is_neither_sent_nor_shown(fetch, server, monkeypatch, text):
    monkeypatch.setenv(CONTACT, text)
    with pytest.raises(SourceError, match=f"{CONTACT} is not an email") as caught:
        fetch()
    assert text not in str(caught.value) and not server.requests


def test_a_file_saved_by_hand_is_used_and_outlasts_a_refused_refresh(fetch, server):
    saved = Path("my hours (1).xlsx")
    for value in (240, 250):
        saved.write_bytes(hours(value))
        assert main(["supply", "hours_bls", str(saved)]) == 0
        assert read_bls_hours(fetch(offline=True).path())["hours"].item() == value
    saved.unlink()
    with pytest.raises(SourceError, match="Not refreshed: hours_bls"):
        refresh(TWO, options(server.origin), RAW)
    source = fetch(offline=True)
    assert "saved by hand" in source.credit and source.path().exists()
    assert saved.name.encode() not in stored()


def test_series_saved_by_hand_are_told_apart_by_their_headers(fetch):
    codes = LIVE.sources["financial_accounts"].fred
    for at, code in enumerate(reversed(codes)):
        Path(f"{at}.csv").write_text(f"observation_date,{code}\n2000-01-01,1\n2000-04-01,2\n")
    assert main(["supply", "financial_accounts", "0.csv", "1.csv", "2.csv"]) == 0
    source = fetch("financial_accounts", offline=True)
    assert all(code in source.path(f"{code}.csv").read_text() for code in codes)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["GdpByInd.zip", "GrossOutput.xlsx"])
def test_a_zip_file_may_be_supplied_whole_or_unpacked(fetch, mirror, name):
    content = (mirror / "io/bea_2021/GrossOutput.xlsx").read_bytes()
    Path(name).write_bytes(zipped({"GrossOutput.xlsx": content}) if "zip" in name else content)
    assert main(["supply", "industry_indexes", name]) == 0
    assert fetch("industry_indexes", offline=True).path().read_bytes() == content
    assert not list(RAW.rglob(name))  # the user's name for it is not kept


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("hours page", "Name one of: nipa_section1"),
        ("hours_bls absent", "no file absent"),
        ("hours_bls page page", "takes one file"),
        ("hours_bls page", "from page was not kept"),
        ("defense page", "column FDEFX"),
        ("use_tables page", "no zip file"),
    ],
)
def test_a_wrong_file_is_refused_and_nothing_is_stored(capsys, words, cause):
    Path("page").write_bytes(web_page().body)
    assert main(["supply", *words.split()]) == 1
    assert cause in capsys.readouterr().err and not stored()


@pytest.fixture
def doctor(capsys):
    def doctor(origin, *config):
        """The exit status, and the lines of the pinned and of the live sources, by name."""
        status = main(["doctor", "--config", f"downloads.origin={origin}", "mirrors=[]", *config])
        parts = capsys.readouterr().out.partition("Today's")[::2]
        lines = ([x for x in part.splitlines() if x.startswith("  ")] for part in parts)
        return status, *({x.split()[1]: x.strip() for x in part} for part in lines)

    return doctor


def failing(lines):
    return [name for name, line in lines.items() if not line.startswith("ok")]


@pytest.mark.parametrize("key", ["", KEY])
def test_the_doctor_asks_once_and_stores_nothing(doctor, server, with_email, monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    status, pinned, live = doctor(server.origin)
    assert (status, tuple(pinned), list(live)) == (0, PINNED.names, list(LIVE.sources))
    each_series_or_file = sum(len(entry.fred) or 1 for entry in LIVE.sources.values())
    assert len(server.requests) == len(pinned) + each_series_or_file
    assert not Path("data").exists() and EMAIL not in str(live) and KEY not in str(live)


def test_the_doctor_says_what_to_do_about_each_fault(doctor, server):
    server.routes |= {path_of("census_m3"): web_page(200), path_of("use_tables"): b"Moved."}
    (edited := Path("data/raw/pinned", PINNED["defense"].files[0].path)).parent.mkdir(parents=True)
    edited.write_text("edited")
    status, pinned, live = doctor(server.origin, "fred_as_of=2019-09-30")
    remedies = {
        "use_tables": "latest.yaml",
        "hours_bls": CONTACT,
        "census_m3": "cyclework supply census_m3",
    } | dict.fromkeys(("defense", "population", "financial_accounts"), "FRED_API_KEY")
    assert (status, failing(pinned), failing(live)) == (1, ["defense"], list(remedies))
    assert all(remedy in live[name] for name, remedy in remedies.items())
    assert "wrong checksum" in pinned["defense"]


def test_the_doctor_leaves_a_limiting_host_alone(doctor, server):
    server.routes = dict.fromkeys(server.routes, Reply(status=429))
    status, pinned, live = doctor(server.origin, "vintage=pinned")
    assert status == 1 and not live and all("429" in line for line in pinned.values())
    assert sum(not path.startswith(("/gh/", "/api/")) for _, path in server.requests) == 1


def test_the_doctor_with_no_network(doctor, server):
    with dead_origin() as origin:
        _, pinned, live = doctor(origin)
    assert failing(pinned) == list(pinned) and failing(live) == list(live)
    assert doctor(server.origin, "offline=true")[0] == 1 and not server.requests
