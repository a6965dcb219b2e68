"""All five studies under `latest`, from publishers on loopback."""

import os
import subprocess
import sys
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
from builds import Build
from publishers import KEY, LIVE, PANDEMIC_FALL, extended_routes, path_of, publishers

from cyclework.estimate.problem import Problem
from cyclework.studies.sectors.model.importance import importance
from cyclework.studies.sectors.network.economy import Economy
from cyclework.workflow.config import load_config

# Still fewer draws than a quick build's. The real files end before the pandemic, so a period of
# the 2001 recession is left out in its place: every exhibit must then pass over a gap.
SETTINGS = (
    "accounting={left_out: [2001Q3], starts: 2}",
    "sectors={model: {left_out: [2001]}}",
    "inventories={sample: {left_out: [2001Q3]}, sampler: {draws: 20}}",
    "stages={data: {left_out: [2001Q3]}, sampler: {draws: 20}}",
    "pipeline={estimation: {left_out: [2001Q3]}, sampler: {starts: 2, draws: 20}}",
)
PANDEMIC = ["2020Q1", "2020Q2", "2020Q3", "2020Q4"]
PROBLEMS = {"inventories": "full", "stages": "benchmark", "pipeline": "baseline"}


@dataclass(frozen=True)
class Latest(Build):
    origin: str
    settings: tuple[str, ...] = SETTINGS

    @property
    def vintage(self):
        return "latest"

    def run(self, *words, config=(), check=True):
        online = ["vintage=latest", "offline=false", f"downloads={{origin: '{self.origin}'}}"]
        return super().run(*words, config=[*online, *self.settings, *config], check=check)

    def processed(self, name):
        return pd.read_parquet(self.folder / f"data/processed/latest/{name}.parquet")

    def sample(self, study):
        file = self.results / study / f"estimates/problems/{PROBLEMS[study]}.json"
        return Problem.model_validate_json(file.read_bytes()).sample


@pytest.fixture(scope="module")
def server(mirror):
    with publishers(mirror) as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRED_API_KEY", KEY)
        yield server


@pytest.fixture(scope="module")
def built(server, mirror, tmp_path_factory):
    build = Latest(tmp_path_factory.mktemp("latest"), mirror, server.origin).check_out()
    build.run("quick", "--keep-going")
    return build


@pytest.fixture
def copy(built, tmp_path):
    return built.copy(tmp_path / "copy")


def test_every_study_runs_to_the_end_of_its_data(built):
    assert (built.results / "report.html").exists()
    assert {str(built.sample(study).index[-1]) for study in PROBLEMS} == {"2019Q2"}
    assert str(built.processed("accounting_nipa").index[-1]) == "2016Q4"  # as do consumer durables
    assert built.processed("sectors_output").index[-1] == 2020
    assert built.processed("sectors_panel").index.unique("year")[-1] == 2017  # as does defense


def test_the_data_really_used_are_credited_and_the_key_is_nowhere(built):
    about = built.processed("accounting_nipa").attrs
    assert "BLS" in about["description"] and "Cociuba" not in str(about)
    assert "3.7ESI" in str(built.processed("inventories_series").attrs["sources"])
    records = built.folder.glob("data/raw/latest/records/*.json")
    assert {file.stem for file in records} == set(LIVE.sources)
    files = (file for file in built.folder.rglob("*") if file.is_file())
    assert not [file for file in files if KEY.encode() in file.read_bytes()]


@pytest.mark.parametrize("study", PROBLEMS)
def test_a_gap_is_reported_and_its_recession_is_not_explained(built, study):
    notes = (file.read_text() for file in built.results.glob(f"{study}/posterior*.md"))
    assert any("Left out of the sample: 2001Q3." in note for note in notes)
    causes = pd.read_csv(built.results / study / "recession_causes.csv")
    assert list(causes["recession"].unique()[-2:]) == ["1990Q3-1991Q1", "2007Q4-2009Q2"]


def test_an_unchanged_refresh_reruns_nothing(copy, server):
    server.requests.clear()
    assert copy.run("refresh").count("is unchanged") == len(LIVE.sources)
    assert ("GET", path_of("nipa_section1")) in server.requests
    server.requests.clear()
    assert "Nothing to be done" in copy.run("quick") and not server.requests


def test_a_frozen_vintage_gives_the_same_table_with_nothing_else(copy, tmp_path):
    environment = os.environ | {"PYTHONPATH": str(copy.folder / "src")}
    command = [sys.executable, "-m", "cyclework", "freeze", "paper"]
    subprocess.run(command, cwd=copy.folder, env=environment, check=True)
    later = Build(tmp_path / "later", mirror=None).check_out()
    (later.folder / "data/raw").mkdir(parents=True)
    (copy.folder / "data/raw/paper").rename(later.folder / "data/raw/paper")
    table = "sectors/table_a1_shares.md"  # from live and from pinned sources
    later.run("quick", f"results/paper-quick/{table}", config=["vintage=paper"])
    frozen = later.folder / "results/paper-quick" / table
    assert frozen.read_bytes() == (copy.results / table).read_bytes()


def test_changes_sets_two_builds_side_by_side(copy, quick_build):
    output = copy.run("quick", "changes", check=False)
    assert "Run `./run quick --config vintage=pinned`" in output and "Traceback" not in output
    (copy.folder / "results/pinned-quick").symlink_to(quick_build.results)
    copy.run("quick", "changes")
    table = pd.read_csv(copy.results / "changes_from_pinned.csv", index_col="key")
    for side, build in (("before", quick_build), ("after", copy)):
        ours = pd.read_csv(build.results / "sectors/statistics.csv", index_col="key")["value"]
        np.testing.assert_allclose(table.loc[ours.index, side], ours, rtol=1e-9)
    assert table.loc["sectors.table1.ols.n", "change"] > 0
    assert table.loc["data.ckm.quarterly_gap", "change"] == 0


@pytest.fixture(scope="module")
def extended(built, server, mirror, tmp_path_factory):
    """Refreshed to a release with synthetic quarters up to 2021Q4."""
    build = replace(built.copy(tmp_path_factory.mktemp("extended") / "copy"), settings=())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(server, "routes", server.routes | extended_routes(mirror))
        assert "nipa_section1 is new" in build.run("refresh")
    targets = ["inventories_problems", "stages_problems", "pipeline_problem", "sectors_table1"]
    build.run("quick", *targets, "data/processed/latest/accounting_nipa.parquet")
    return build


@pytest.mark.parametrize("study", PROBLEMS)
def test_2020_is_missing_from_the_problems_and_moves_no_trend(extended, study):
    sample = extended.sample(study)
    assert str(sample.index[-1]) == "2021Q4"
    assert list(sample.index[sample.isna().any(axis=1)].astype(str)) == PANDEMIC
    assert sample.loc[PANDEMIC].isna().all(axis=None)
    np.testing.assert_allclose(sample.mean(), 0, atol=1e-10)


def test_2020_stays_in_the_accounting_sample_for_its_wedges(extended):
    output = extended.processed("accounting_nipa")["output"]
    assert str(output.index[-1]) == "2021Q4"
    assert output["2020Q2"] / output["2020Q1"] == pytest.approx(PANDEMIC_FALL, abs=0.03)


def test_2020_enters_no_regression_and_no_statistic_of_the_sectors(extended):
    assert extended.processed("sectors_panel").index.unique("year")[-1] == 2019
    note = (extended.results / "sectors/table1_elasticities.md").read_text()
    assert "Left out of the sample: 2020." in note

    model = load_config({"vintage": "latest"}).sectors.model
    economy = Economy.load(extended.folder / "data/processed/latest/sectors_economy.parquet")
    usual = importance(economy, model)
    economy.output.loc[2020] *= 0.5
    assert importance(economy, model).r2 == pytest.approx(usual.r2, abs=1e-9)
    assert importance(economy, model.changed(left_out=[])).r2 < usual.r2 - 0.1


def test_regression_tables_state_their_standard_errors(built):
    tables = list(built.results.glob("sectors/table1[1-4_]*.md"))
    assert len(tables) == 5
    for table in tables:
        assert "standard errors are in parentheses, with n − k degrees" in table.read_text(), table
