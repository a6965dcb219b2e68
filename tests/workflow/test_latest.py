"""All five studies under `latest`, from publishers on loopback."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd
import pytest
from builds import Build
from mishaps import WAIT, contents, kill_when, messages, trapped
from publishers import EMAIL, KEY, LIVE, PANDEMIC_FALL, extended_routes, path_of, publishers

from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.sources.live.records import Download
from cyclework.sources.receipts import Source
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.importance import importance
from cyclework.study import studies
from cyclework.workflow.config import load_config

pytestmark = pytest.mark.slow

# The real files end before the pandemic, so a period of the 2001 recession is left out in its
# place: the exhibits must then pass over a gap.
SETTINGS = (
    "accounting={left_out: [2001Q3], starts: 2, cases: {nipa: {bands: false}}}",
    "sectors={model: {left_out: [2001]}}",
    "pipeline={estimation: {left_out: [2001Q3]}, sampler: {starts: 2, draws: 20}}",
)
# Every sample that today's data feed. Only the cheapest chains are run: from a problem on, the
# vintage makes no difference.
SAMPLES = ("inventories_problems", "stages_problems", "pipeline_problem", "sectors_table1")
TARGETS = (
    *SAMPLES,
    "sectors_network_tables",
    "pipeline_census",
    *(
        f"results/latest-quick/{s}/recession_causes.csv"
        for s in ("accounting", "sectors", "pipeline")
    ),
)
PROBLEMS = {"inventories": "full", "stages": "benchmark", "pipeline": "ar1"}


@dataclass(frozen=True)
class Latest(Build):
    origin: str
    settings: tuple[str, ...] = SETTINGS

    @property
    def vintage(self):
        return "latest"

    @property
    def config(self):
        origin = f"downloads={{origin: '{self.origin}'}}"
        return ["vintage=latest", "offline=false", origin, *self.settings]

    def run(self, *words, config=(), check=True):
        return super().run(*words, config=[*self.config, *config], check=check)

    def processed(self, name):
        return pd.read_parquet(self.folder / f"data/processed/latest/{name}.parquet")

    def sample(self, study):
        file = self.results / study / f"estimates/problems/{PROBLEMS[study]}.json"
        return Problem.model_validate_json(file.read_bytes()).sample


@pytest.fixture(scope="module")
def server(mirror):
    with publishers(mirror) as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRED_API_KEY", KEY)
        patch.setenv("BLS_CONTACT_EMAIL", EMAIL)
        yield server


@pytest.fixture(scope="module")
def built(server, mirror, tmp_path_factory):
    build = Latest(tmp_path_factory.mktemp("latest"), mirror, server.origin).check_out()
    build.run("quick", *TARGETS)
    return build


@pytest.fixture
def copy(built, tmp_path):
    return built.copy(tmp_path / "copy")


def test_every_study_runs_to_the_end_of_its_data(built):
    assert {str(built.sample(study).index[-1]) for study in PROBLEMS} == {"2019Q2"}
    assert str(built.processed("accounting_nipa").index[-1]) == "2019Q2"
    assert built.processed("sectors_output").index[-1] == 2020
    assert built.processed("sectors_panel").index.unique("year")[-1] == 2017  # as does defense


def test_the_data_really_used_are_credited_and_no_secret_is_stored(built):
    about = built.processed("accounting_nipa").attrs
    assert "BLS" in about["description"] and "Cociuba" not in about["description"]
    assert "population before 1977Q1: Cociuba" in str(about["sources"])
    assert "3.7ESI" in str(built.processed("inventories_series").attrs["sources"])
    records = built.folder.glob("data/raw/latest/records/*.json")
    assert {file.stem for file in records} == set(LIVE.sources) - {"nipa_section6"}
    secrets = re.compile(f"{KEY}|{EMAIL}".encode())
    files = (file for file in built.folder.rglob("*") if file.is_file())
    assert not [file for file in files if secrets.search(file.read_bytes())]


def test_each_study_lists_the_pinned_files_that_it_uses(copy):
    tables = {name: copy.results / name / "sources_used.csv" for name in ("pipeline", "sectors")}
    copy.run("quick", *(str(file.relative_to(copy.folder)) for file in tables.values()))
    pipeline, sectors = (pd.read_csv(x, index_col="source")["release"] for x in tables.values())
    assert set(pipeline) == {"current"} and "hours_bls" in pipeline
    assert (sectors["capital_flows"], sectors["use_tables"]) == ("pinned", "current")
    assert "hours_bls" not in sectors


# The pinned sources in a vintage that release a16f254 froze after a whole build.
FROZEN_BY_THE_RELEASE = """atalay bea_bls capital_flows ckm_annual ckm_estimates ckm_quarterly
    euklems fixed_assets jorgenson88 use_tables_early wiod""".split()


def test_a_whole_build_needs_no_source_that_a_released_frozen_vintage_lacks(tmp_path):
    build = Build(tmp_path, mirror=None).check_out()
    folder = tmp_path / "data/raw/paper"
    request = {"fred": ["CNP16OV", "LNU00000097"]}
    Download(request=request, source=Source(name="population", credit="", files=())).write(folder)
    (folder / "frozen.json").write_text('{"format": 1}')
    needed = {Path(x).stem for x in build.pending("vintage=paper") if "/receipts/" in x}
    assert "atalay" in needed and needed - {*LIVE.sources, *FROZEN_BY_THE_RELEASE} == set()


def test_a_gap_is_reported_and_its_recession_is_not_explained(built):
    assert (
        "Left out of the sample: 2001Q3." in (built.results / "pipeline/posterior.md").read_text()
    )
    assert "estimated without 2001." in (built.results / "sectors/recession_causes.md").read_text()
    causes = pd.read_csv(built.results / "pipeline/recession_causes.csv")
    assert list(causes["recession"].unique()[-2:]) == ["1990Q3-1991Q1", "2007Q4-2009Q2"]


def test_regression_tables_state_their_standard_errors(built):
    note = (built.results / "sectors/table1_elasticities.md").read_text()
    assert "standard errors are in parentheses, with n − k degrees of freedom" in note


def test_an_unchanged_refresh_reruns_nothing(copy, server):
    server.requests.clear()
    assert copy.run("refresh").count("is unchanged") == len(LIVE.sources) - 1  # section 6 is new
    assert ("GET", path_of("nipa_section1")) in server.requests
    server.requests.clear()
    assert "Nothing to be done" in copy.run("quick", *TARGETS) and not server.requests


def test_a_frozen_vintage_gives_the_same_table_with_nothing_else(copy, tmp_path):
    copy.run("data/raw/latest/receipts/nipa_section6.json")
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
    # The changed list of years does not reach that table, and does reach this one.
    assert "Changed settings: sectors" in (copy.results / "sectors/recession_causes.md").read_text()


@pytest.fixture(scope="module")
def extended(built, server, mirror, tmp_path_factory):
    """Refreshed to a release with synthetic quarters up to 2021Q4."""
    build = replace(built.copy(tmp_path_factory.mktemp("extended") / "copy"), settings=())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(server, "routes", server.routes | extended_routes(mirror))
        assert "nipa_section1 is new" in build.run("refresh")
    build.run("quick", *SAMPLES, "data/processed/latest/accounting_nipa.parquet")
    return build


@pytest.mark.parametrize("study", PROBLEMS)
def test_every_case_sees_2020_and_scales_its_shocks(extended, study):
    for case in studies()[study].cases:
        file = extended.results / study / f"estimates/problems/{case}.json"
        problem = Problem.model_validate_json(file.read_bytes())
        if case != "pre":
            assert problem.sample["2020Q1":"2021Q4"].count().eq(8).all()
            assert problem.scaled_periods == ["2020Q1", "2020Q2", "2020Q3"]
            assert problem.decay_until == "2021Q4" and "scale_decay" in problem.priors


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


def test_a_run_killed_while_writing_ends_with_the_same_tables(copy):
    table = "sectors/table1_elasticities"
    unbroken = contents(copy.results, f"{table}.*")
    for file in unbroken:
        file.unlink()
    target = f"results/latest-quick/{table}.csv"
    with trapped(copy, "elasticities.tex", WAIT) as reached:
        kill_when(reached, copy, target, copy.config)
    assert list(copy.results.rglob(".partial-*"))
    copy.run("quick", target)
    assert len(unbroken) == 3 and contents(copy.results, f"{table}.*") == unbroken
    assert not list(copy.results.rglob(".partial-*"))


# A sample that ends after the data, and the rule that meets it.
OUTSIDE = {
    "accounting.samples": "data/processed/latest/accounting_nipa.parquet",
    "sectors.output": "sectors_network",
    "sectors.elasticities.sample": "sectors_panel",
    "inventories.sample": "inventories_problems",
    "stages.data": "stages_data",
    "pipeline.data": "pipeline_data",
}


def test_a_sample_outside_the_data_names_its_setting_in_every_study(copy):
    copy = replace(copy, settings=())
    late = [
        "accounting={samples: {nipa: {last: 2050Q4}}}",
        "sectors={output: {last_year: 2050}, elasticities: {sample: {last_year: 2050}}}",
        "inventories={sample: {last: 2050Q4}}",
        "stages={data: {last: 2050Q4}}",
        "pipeline={data: {last_quarter: 2050Q4}}",
    ]
    good = contents(copy.folder / "data") | contents(copy.results)
    said = messages(copy.run("quick", *OUTSIDE.values(), "--keep-going", config=late, check=False))
    assert sorted(key for key in OUTSIDE for each in said if f"`{key}`" in each) == sorted(OUTSIDE)
    assert len(said) == len(OUTSIDE)
    assert contents(copy.folder / "data") | contents(copy.results) == good
