"""Scenarios: their settings, their folders, and what they take from the main build."""

import os
import subprocess
import sys

import pytest
from builds import Build
from mishaps import messages

from cyclework.archive.verify import OpenArchive
from cyclework.cli import main
from cyclework.errors import ConfigError
from cyclework.workflow.scenarios import Scenarios

LOOSE = {"sectors": {"model": {"parameters": {"eps_m": 0.3}}}}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(**command_line):
    scenarios = Scenarios.of(command_line)
    settings = scenarios.settings()
    scenarios.remember()
    return settings


def test_the_name_alone_gives_the_settings_and_later_ones_are_added():
    run(scenario="loose", offline=True, **LOOSE)
    again = run(scenario="loose")
    assert again.sectors.model.parameters.eps_m == 0.3 and not again.offline
    run(scenario="loose", seed=2)
    both = run(scenario="loose", quick=True)
    assert (both.sectors.model.parameters.eps_m, both.seed) == (0.3, 2)
    assert run().sectors.model.parameters.eps_m == 0.1
    notice = Scenarios.of({"scenario": "loose"}).notice()
    assert notice == "Scenario loose: seed = 2; sectors.model.parameters.eps_m = 0.3."


def test_the_config_wins_over_what_was_remembered():
    run(scenario=2020, seed=1, **LOOSE)
    listed = run(scenario=2020, scenarios={2020: {"sectors.model.parameters.eps_m": 0.5}})
    assert (listed.scenario, listed.seed) == ("2020", run().seed)
    assert listed.sectors.model.parameters.eps_m == 0.5


@pytest.mark.parametrize(
    ("command_line", "words"),
    [
        ({"scenario": "lose", "offline": True}, "no scenario `lose`. There are: loose"),
        ({"scenario": "quick", "seed": 1}, "reserved"),
        ({"scenario": "a-Quick", "seed": 1}, "reserved"),
        ({"scenarios": {"quick": {"seed": 1}}}, "reserved"),
        ({"scenario": "../pinned", "seed": 1}, "cannot name a scenario"),
        ({"scenario": ["a", "b"]}, "the target `scenarios`"),
        ({"scenarios": ["a"]}, "needs a name and its settings"),
        ({"scenarios": {"a": {"sede": 1}}}, "In the scenario `a`: Unknown setting `sede`"),
        ({"scenarios": {"a": {"vintage": "latest"}}}, "Give that on the command line"),
        ({"scenario": "a", "fred_as_of": "2019-09-30"}, "main build's downloads"),
    ],
)
def test_a_fault_is_named_and_nothing_is_remembered(command_line, words):
    run(scenario="loose", **LOOSE)
    with pytest.raises(ConfigError, match=words):
        run(**command_line)
    assert list(Scenarios.of({}).changes) == ["loose"]


def test_a_scenario_and_a_vintage_never_share_a_folder(tmp_path):
    (tmp_path / "data/raw/latest").mkdir(parents=True)
    (tmp_path / "data/raw/latest-old").mkdir()
    (tmp_path / "data/raw/latest-old/frozen.json").touch()
    with pytest.raises(ConfigError, match="Rename the scenario"):
        Scenarios.of({"scenario": "old", "seed": 1}).check_folders("latest")
    with pytest.raises(ConfigError, match="belongs to the scenario `old`"):
        Scenarios.of({"scenarios": {"old": {"seed": 1}}}).check_folders("latest-old")


def state(*folders):
    files = (file for folder in folders for file in folder.rglob("*") if file.is_file())
    return {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in files}


def computed(build, name):
    logs = build.folder.glob(f"logs/{name}/*.log")
    return {log.stem for log in logs if "done in" in log.read_text()}


@pytest.mark.slow
def test_plain_snakemake_builds_listed_scenarios_together(tmp_path):
    build = Build(tmp_path / "project", None).check_out()
    results = build.folder / "results"

    def snakemake(*words):
        command = [sys.executable, "-m", "snakemake", "--cores", "1", *words]
        environment = os.environ | {"PYTHONPATH": str(build.folder / "src")}
        subprocess.run(
            [*command, "--config", "vintage=bundled"], cwd=build.folder, env=environment, check=True
        )

    snakemake("pipeline", "sectors")
    (edited := results / "bundled/sectors/symmetric_example.csv").write_text("mine")
    before = state(results / "bundled")
    (build.folder / "both.yaml").write_text(
        "scenarios:\n  short: {pipeline.exhibits.horizon: 4}\n  tidy: {checks.draws: 50}"
    )
    snakemake("-n", "--config", "scenario=dry", "seed=1")
    assert list(results.iterdir()) == [results / "bundled"]

    snakemake("scenarios", "pipeline", "sectors", "--configfile", "both.yaml")
    assert state(results / "bundled") == before
    assert "sectors_example" in computed(build, "bundled-short")
    assert (results / "bundled-short/sectors" / edited.name).read_text() != "mine"
    assert computed(build, "bundled-tidy") == set()

    table = results / "bundled-short/pipeline/propagation.md"
    text = table.read_text()
    table.unlink()
    snakemake("pipeline", "--config", "scenario=short")
    assert table.read_text() == text and "pipeline.exhibits.horizon = 4" in text
    assert "no scenario `long`. There are: short, tidy" in "".join(
        messages(build.run("pipeline", config=["scenario=long"], check=False))
    )


def test_an_elasticity_draws_no_chain_and_its_table_can_be_archived_alone(
    quick_build, mirror, tmp_path, capsys, monkeypatch
):
    build = quick_build.copy(tmp_path / "project")
    build.run("quick")  # the copy's dates are put in order
    kept = build.results, build.folder / "data/processed/pinned", build.folder / "data/raw"
    before, own = state(*kept), "results/pinned-loose-quick"
    loose = ["scenario=loose", "sectors.model.parameters.eps_m=0.3"]
    build.run("quick", "pipeline", f"{own}/sectors/figure4_history.png", config=loose)
    ran = computed(build, "pinned-loose-quick")
    assert ran and all(name.startswith("sectors") for name in ran)
    table = "pipeline/posterior.csv"
    assert (build.folder / own / table).read_bytes() == (build.results / table).read_bytes()

    part = ["scenario=loose", "archive.allow_quick=true", "archive.only=figure4_history"]
    build.run("quick", "archive", config=part)
    assert state(*kept) == before
    assert not (build.folder / own / "accounting").exists()
    (path,) = (build.folder / own).glob("*.zip")
    files = OpenArchive(path).manifest.files
    assert f"{own}/sectors/figure4_history.pdf" in files
    assert not [x for x in files if "/pipeline/posterior" in x or "/bca/" in x or "wiod2013" in x]
    assert main(["verify", str(path), "--rebuild", "--cores", "1"]) == 0

    monkeypatch.chdir(build.folder)
    capsys.readouterr()
    assert main(["compare", "pinned-quick", "pinned-loose-quick"]) == 0
    said = capsys.readouterr().out
    assert "Settings that differ:\n  sectors.model.parameters.eps_m: 0.1 -> 0.3\n\n" in said
    assert "(moved)" in said and "  pipeline." not in said
    assert main(["compare", "pinned-quick", str(path), "--out", "elsewhere"]) == 0
    assert "eps_m: 0.1 -> 0.3\n\n" in capsys.readouterr().out
