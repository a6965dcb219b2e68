import hashlib
import multiprocessing
import re
import subprocess
import sys
from pathlib import Path

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest
from loopback import serve
from pages import code_names, words_of

from cyclework import CycleworkError, account, account_countries
from cyclework.cli import main
from cyclework.files import RECORD
from cyclework.own_data import example
from cyclework.own_data.account import FILES
from cyclework.sources import fetch
from cyclework.sources.catalog import Entry
from cyclework.studies.accounting.settings import WEDGES


def slow_growing(seed):
    """So that most of the slump is an actual fall."""
    table = made.economy(seed=seed)
    return table.assign(**table[made.GOODS].div(1.01 ** np.arange(len(table)), axis=0))


ECONOMIES = {
    "AAA": made.economy(periods=12),
    **{code: slow_growing(seed) for seed, code in enumerate(["BBB", "CCC", "DDD"])},
    "EEE": made.economy().assign(hours=float("nan")),
}
PANEL = pd.concat(table.assign(country=code) for code, table in ECONOMIES.items())


@pytest.mark.slow
def test_each_country_gets_its_own_result_or_its_reason():
    options = {"episode": "2008:2010", "starts": 1, "checks": False}
    table = account_countries(PANEL, cores=2, progress=False, **options).table
    assert list(table.index) == list(ECONOMIES)
    for code in ("BBB", "CCC", "DDD"):
        alone = account(ECONOMIES[code], **options)
        assert list(table.loc[code, list(WEDGES)]) == pytest.approx(list(alone.phi.loc["output"]))
        assert table.loc[code, "verdict"] == alone.verdict
    assert "12 complete rows" in table.loc["AAA", "reason"]
    assert "no values for EEE" in table.loc["EEE", "reason"]


@pytest.mark.slow
def test_the_command_compares_the_pairs_and_keeps_each_ones_results(tmp_path, capsys):
    PANEL.replace({"BBB": "Spain", "CCC": "@C/C"}).to_csv(file := tmp_path / "panel.csv")
    asked = ["--country", "Spain", "AAA", "@C/C", "Nowhere", "--episode", "2008:2010", "2030:2031"]
    assert (
        main(["account", str(file), *asked, "--starts", "1", "--out", str(tmp_path / "out")]) == 0
    )
    out, folder = " ".join(capsys.readouterr().out.split()), tmp_path / "out"
    assert "verdict: 2 of 8" in out and "no country 'Nowhere'" in out

    table = pd.read_csv(folder / "countries.csv")
    done = table.dropna(subset="verdict")
    assert list(table["episode"]) == ["2008-2010", "2030-2031"] * 4
    assert done["verdict"].iloc[0] == "labor" and table["reason"].count() == 6
    assert list(done["folder"]) == ["spain_2008-2010", "c-c_2008-2010"]
    for row in done.itertuples():
        assert {path.name for path in (folder / row.folder).iterdir()} == set(FILES)
        phi = pd.read_csv(folder / row.folder / "phi.csv", index_col="variable")
        assert phi.loc["output", "labor"] == row.labor
    for name in folder.glob("*.csv"):
        assert pd.read_csv(name)[["country", "episode"]].notna().all(axis=None), name
    sheet = pd.read_excel(folder / "countries.xlsx", engine="calamine")
    pd.testing.assert_frame_equal(sheet, table, check_dtype=False)
    assert re.search(r"Spain & 2008-2010 & labor & ", (folder / "countries.tex").read_text())

    page = (folder / "briefing.html").read_text(encoding="utf-8")
    links = re.findall(r'(?:src|href)="(?!data:|#)([^"]*)', page)
    assert all((folder / link).is_file() for link in links) and code_names(page) == []
    for words in ("Spain: each wedge's contribution", "12 complete rows", "investment wedge first"):
        assert words in words_of(page)
    assert set(pd.read_csv(folder / "countries_published.csv")["country"]) == {"Spain"}


@pytest.mark.slow
def test_every_country_gets_robustness_but_no_bands():
    found = account(PANEL[PANEL["country"] < "C"], country="all", starts=1)
    row, (result,) = found.table.loc["BBB"], found.accounts.values()
    assert row["cases"] == len(result.robustness) - 2 == row["cases_agreeing"]
    assert result.phi_bands is None and "bootstrap" not in row["warnings"]
    assert [text.get_text() for text in found.figure().axes[0].texts] == ["labor"]


@pytest.mark.slow
def test_all_episodes_are_the_dated_recessions_and_lists_are_told_from_pairs():
    us, quick = example.example()["1972":"1992"], {"starts": 1, "checks": False, "cores": 1}
    dated = account(us, episode="all", **quick).table
    assert [first[:4] for first in dated["episode_first"]] == ["1973", "1980", "1981", "1990"]
    spans = [("1973Q4", "1975Q1"), "1981:3:1982:4", "1981Q3:1982Q4"]
    assert list(account(us, episode=spans, **quick).table["episode"]) == [
        "1973Q4-1975Q1",
        "1981Q3-1982Q4",
    ]
    assert str(account(us, episode=["1981:3", "1982:4"], **quick).episode[0]) == "1981Q3"


@pytest.mark.slow
def test_a_later_briefing_clears_the_earlier_pairs_but_not_the_users_files(tmp_path):
    def save(*countries):
        account(PANEL, country=countries, starts=1, checks=False, cores=1).save(tmp_path)

    save("BBB", "CCC")
    (mine := next(tmp_path.glob("ccc_*")) / "mine.txt").write_text("mine")
    save("DDD")
    assert sorted(path.name[:3] for path in tmp_path.glob("*_2*")) == ["ccc", "ddd"]
    assert list(mine.parent.iterdir()) == [mine] and (tmp_path / RECORD).exists()


@pytest.mark.parametrize(
    ("country", "episode", "given", "differing"),
    [
        ("ESP", "2008:2010", {}, {"Sales taxes", "Consumer durables"}),
        ("Spain", "2007:2013", {"sales_tax_percent": 10}, {"Consumer durables"}),
        ("Spain", "2008:2010", {"sales_tax_percent": 10, "durables": 900}, set()),
        ("Spain", "2011:2014", {}, None),
        ("Portugal", "2008:2010", {}, None),
    ],
)
def test_the_published_verdict_comes_with_what_differs(country, episode, given, differing):
    table = made.economy().assign(country=country, **given)
    paper = account(table, episode=episode, starts=1, checks=False).published
    if differing is None:
        assert paper is None
    else:
        assert (paper.verdict, paper.phi["investment"]) == ("investment", 0.82)  # their Table 1
        always = {"Source", "Frequency", "Prices", "Population", "Episode", "Sample"}
        assert set(paper.differences) == always | differing


def test_with_no_file_the_pinned_table_is_fetched_checked_and_kept(tmp_path, monkeypatch):
    content = PANEL.to_csv().encode()
    files = {"pwt.csv": hashlib.sha256(content).hexdigest()}
    folder = {"path": "countries", "address": "https://example.org/", "files": files}
    entry = Entry(title="PWT", publisher="Us", credit="Us", folders=[folder])
    monkeypatch.setattr(fetch, "load_catalog", lambda _: {"penn_world_table": entry})
    monkeypatch.chdir(tmp_path)
    Path("config").mkdir()
    kept, options = Path("data/raw/pinned/countries/pwt.csv"), {"starts": 1, "checks": False}
    with serve({"/pwt.csv": content + b"\n"}) as server:
        downloads = f"{{origin: '{server.origin}', retries: 0, second_host: null, last_host: null}}"
        Path("config/config.yaml").write_text(f"mirrors: []\ndownloads: {downloads}")
        with pytest.raises(CycleworkError, match=r"(?s)SHA-256.*Or give it a file"):
            account(country="BBB", **options)
        assert not kept.exists()
        server.routes["/pwt.csv"] = content
        assert account(country="BBB", **options).verdict == "labor"
    assert kept.read_bytes() == content == example.penn_world_table().read_bytes()


def test_one_population_is_not_lent_to_every_country():
    with pytest.raises(CycleworkError, match=r"None of the 5.*'population' for no named country"):
        account_countries([PANEL.drop(columns="population"), made.economy()[["population"]]])


def test_a_wrong_option_is_one_error():
    with pytest.raises(CycleworkError, match=r"0\.016 for 1\.6%"):
        account_countries(PANEL, growth=1.6, progress=False)


def _verdicts(cores):
    return list(account_countries(PANEL, cores=cores, starts=1, checks=False).table["verdict"][1:4])


@pytest.mark.slow
def test_it_works_within_a_worker_of_the_callers():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(_verdicts, [2]) == [_verdicts(1)]


@pytest.mark.slow
def test_a_script_needs_no_guard(tmp_path):
    PANEL.to_csv(tmp_path / "panel.csv")
    (tmp_path / "script.py").write_text(
        "import cyclework\n"
        "found = cyclework.account_countries('panel.csv', cores=2, starts=1, checks=False)\n"
        "print(found.table['verdict'].count())\n"
    )
    assert subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path).split() == [b"3"]
