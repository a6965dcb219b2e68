import multiprocessing
import subprocess
import sys

import made_up_downloads as made
import pandas as pd
import pytest

from cyclework import CycleworkError, account, account_countries
from cyclework.cli import main
from cyclework.files import RECORD
from cyclework.own_data.countries import COLUMNS, FILES, Countries
from cyclework.studies.accounting.settings import WEDGES

ECONOMIES = {
    "AAA": made.economy(periods=12),
    **{code: made.economy(seed=seed) for seed, code in enumerate(["BBB", "CCC", "DDD"])},
    "EEE": made.economy().assign(hours=float("nan")),
}
PANEL = pd.concat(table.assign(country=code) for code, table in ECONOMIES.items())


@pytest.mark.slow
def test_each_country_gets_its_own_result_or_its_reason():
    options = {"method": "bckm2016", "episode": "2008:2011", "starts": 1, "checks": False}
    table = account_countries(PANEL, cores=2, progress=False, **options).table
    assert list(table.index) == list(ECONOMIES)
    for code in ("BBB", "CCC", "DDD"):
        alone = account(ECONOMIES[code], **options).phi.loc["output"]
        assert list(table.loc[code, list(WEDGES)]) == pytest.approx(list(alone))
        assert table.loc[code, "verdict"] == "labor"
    assert "12 complete rows" in table.loc["AAA", "reason"]
    assert "no values for EEE" in table.loc["EEE", "reason"]


@pytest.mark.slow
def test_the_command_writes_a_table_and_a_figure(tmp_path, capsys):
    PANEL[PANEL["country"] < "C"].to_csv(tmp_path / "panel.csv")
    flags = ["--country", "all", "--starts", "1", "--out", str(tmp_path / "out")]
    assert main(["account", str(tmp_path / "panel.csv"), *flags]) == 0
    out, bar = capsys.readouterr()
    assert "verdict: 1 of 2" in out and "Countries" not in bar  # which only a terminal gets
    assert {path.name for path in (tmp_path / "out").iterdir()} == {*FILES, RECORD}
    row = pd.read_csv(tmp_path / "out/countries.csv", index_col="code").loc["BBB"]
    assert row["cases"] == 3 + 3  # other methods, and shorter samples
    assert row["verdict"] == "labor" and 0 < row["cases_agreeing"] <= row["cases"]


def test_one_population_is_not_lent_to_every_country():
    with pytest.raises(CycleworkError, match=r"None of the 5.*'population' for no named country"):
        account_countries([PANEL.drop(columns="population"), made.economy()[["population"]]])


def test_a_wrong_option_is_one_error():
    with pytest.raises(CycleworkError, match=r"0\.016 for 1\.6%"):
        account_countries(PANEL, growth=1.6, progress=False)


def test_the_figure_and_summary_mark_a_verdict_that_does_not_hold():
    row = {"episode_first": "2008", "episode_last": "2011", "method": "bckm2016", "cases": 6}
    row |= {"warnings": "", **dict(zip(WEDGES, (0.1, 0.6, 0.2, 0.1), strict=True))}
    rows = [
        row | {"country": "Firm", "verdict": "labor", "cases_agreeing": 6},
        row | {"country": "Shaky", "verdict": "labor", "cases_agreeing": 5},
        {"country": "Absent", "reason": "No hours."},
    ]
    result = Countries(pd.DataFrame(rows, list("FSA"), COLUMNS))
    labels = [label.get_text() for label in result.figure().axes[0].get_yticklabels()]
    assert labels == ["Firm", "Shaky †"]
    assert "2 of 3" in result.summary() and "tried in 1 of them" in " ".join(str(result).split())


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
