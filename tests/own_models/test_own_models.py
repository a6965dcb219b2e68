"""The config's section `models`, on the manual's example."""

import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import estimate_at
from manual_model import MOD, SETTINGS

from cyclework.cli import main
from cyclework.errors import ConfigError
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.own_models.exhibits import us_exhibits
from cyclework.own_models.problems import checked_files, read_model, us_problem
from cyclework.own_models.study import RESULTS
from cyclework.workflow.changed_settings import changed_settings
from cyclework.workflow.config import load_config

DATES = pd.date_range("1960-01-01", "2023-10-01", freq="QS")
COLUMNS = ["output_growth", "inflation", "policy_rate"]
SIMULATED = pd.DataFrame(
    np.random.default_rng(0).normal([0.5, 1, 5], 1, (len(DATES), 3)), None, COLUMNS
)
SIMULATED = SIMULATED.assign(date=DATES, policy_rate=SIMULATED["policy_rate"][8:])
SIMULATED.attrs["units"] = dict.fromkeys(COLUMNS, "Simulated")


def settings(**changes):
    return load_config({"models": {"nk": SETTINGS | changes}}).models["nk"]


@pytest.fixture
def file(tmp_path):
    (tmp_path / "nk.mod").write_text(MOD)
    return tmp_path / "nk.mod"


def test_the_sample_is_the_scaled_columns_and_reaches_through_the_pandemic(file):
    problem = us_problem([file], SIMULATED, settings(first=None, last=None))["problem"]
    assert str(problem.sample.index[0]) == "1962Q1" and problem.decay_until == "2022Q4"
    assert problem.sample["rate"].tolist() == pytest.approx(
        (SIMULATED["policy_rate"][8:] / 4).tolist()
    )
    assert not us_problem([file], SIMULATED, settings())["problem"].scaled_periods


def test_a_series_without_a_mean_in_the_model_loses_its_own_and_no_later_one_leaks(file):
    """The mean of dy starts at zero too, but is estimated."""
    file.write_text(
        MOD.replace("infl = pi_bar +", "infl =").replace(
            "growth, normal_pdf, 0.4", "growth, normal_pdf, 0"
        )
    )
    made = us_problem([file], SIMULATED, settings())
    assert made["problem"].sample.mean().tolist() == pytest.approx([0.5, 0, 1.25], abs=0.15)
    assert made["problem"].sample["infl"].mean() == pytest.approx(0, abs=1e-12)
    training = made["holdout"].problem.sample.loc[: made["holdout"].trained_to]
    assert len(training) == 162 and training["infl"].mean() == pytest.approx(0, abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, 0.01])
def test_a_recessions_total_is_outputs_fall_in_percent_whatever_the_units(file, scale):
    own = settings(
        observables=SETTINGS["observables"] | {"dy": {"column": "output_growth", "scale": scale}}
    )
    problem, model = us_problem([file], SIMULATED, own)["problem"], read_model(file)
    points = [problem.start | {"h": h} for h in np.linspace(0.5, 0.7, 20)]
    estimate = estimate_at(problem, *points, model=model)
    made = us_exhibits("nk", [file], estimate, None, SIMULATED, own, 20, 0)
    table = made["recession_causes"].data.set_index(["recession", "cause"])["contribution"]
    growth = SIMULATED.set_index("date")["output_growth"]["2008-01":"2009-06"]
    assert table["2007Q4-2009Q2", "Total"] == pytest.approx((growth - 0.4 / scale).sum())
    said = sentences(RESULTS, Statistics.of("nk", made["statistics"]))
    assert "of the 7 US recessions" in said[0] and len(said) == 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"observables": {"dy": "output_growth"}}, "observes infl.* rate. Give each a column"),
        ({"observables": {"dy": "output_growth", "inf": "inflation"}}, "`inf`.*Choose from infl"),
        ({"observables": {"dy": "output_growth", "infl": "cpi"}}, "`cpi`.*columns of us_quarterly"),
        ({"observables": {"dy": "inflation"}}, "needs output"),
        ({"causes": {"e_r": "Policy"}}, "models.nk.causes"),
        ({"output": {"variable": "gdp"}}, "models.nk.output"),
        ({"samples": 1}, "Unknown setting `models.nk.samples`"),
        ({"last": "2030Q1"}, "data run from 1960Q1 to 2023Q4"),
    ],
)
def test_settings_that_do_not_fit_the_file_are_named(file, changes, message):
    with pytest.raises(ConfigError, match=message):
        own = settings(**changes)
        us_problem(checked_files("nk", str(file), own, COLUMNS), SIMULATED, own)


def test_a_model_of_ones_own_is_no_change_to_the_projects_results():
    assert changed_settings(load_config({"models": {"nk": SETTINGS}})) == {}


def test_a_model_joins_the_report_and_an_archive_that_rebuilds(quick_build, mirror, tmp_path):
    build, home = quick_build.copy(tmp_path / "copy"), tmp_path / "SECRET-home"
    (home / "models").mkdir(parents=True)
    equations, priors = MOD.split("varobs")
    (home / "models/nk.mod").write_text(f'{equations}@#include "../priors.mod"\n')
    (home / "priors.mod").write_text(f"varobs{priors}")
    config = {"models": {"nk": SETTINGS | {"file": str(home / "models/nk.mod")}}}
    (home / "own.yaml").write_text(json.dumps(config | {"archive": {"allow_quick": True}}))
    flags, other = ["--configfile", str(home / "own.yaml")], build.results / "stages/checks.csv"
    before = other.stat().st_ino
    build.run("quick", "report", "archive", *flags, config=["archive.only=nk"])
    assert other.stat().st_ino == before
    assert 'id="study-nk"' in (build.results / "report.html").read_text()
    overview = pd.read_csv(build.results / "overview/recessions.csv").query("study == 'nk'")
    assert {"efficiency", "Monetary policy"} < set(overview["part"])
    assert set(overview["verdict"]) == {"Withheld"}

    (archive,) = build.results.glob("*.zip")
    with zipfile.ZipFile(archive) as files:
        names = {name.split("/", 1)[1] for name in files.namelist()}
        assert not any(b"SECRET" in files.read(name) for name in files.namelist())
    assert {"inputs/1/models/nk.mod", "inputs/1/priors.mod"} < names
    (home / "priors.mod").write_text(f"varobs{priors}".replace("0.6, 0.1", "0.5, 0.1"))
    assert "posterior_chain" in build.run("quick", "nk", "-n", *flags)
    (home / "priors.mod").unlink()
    assert main(["verify", "--rebuild", "--packages", "installed", str(archive)]) == 0
