"""What `account` says of its verdict: methods, robustness, bands and absurd paths."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from national_files import local_source

import cyclework
from cyclework.errors import ConfigError
from cyclework.own_data import robustness
from cyclework.own_data.example import example
from cyclework.own_data.summary import disagreement, headline
from cyclework.studies.accounting.countries.data import authors_us_sample
from cyclework.studies.accounting.settings import OBSERVED

US = example()
account = partial(cyclework.account, checks=False, starts=1)


@pytest.fixture(scope="module")
def plain():
    return account(US, episode="1979Q1:1982Q4")


@pytest.mark.slow
def test_on_the_authors_sample_the_methods_disagree_and_the_summary_opens_with_that(
    mirror, tmp_path
):
    data = authors_us_sample(local_source("bckm_us", mirror))
    data[list(OBSERVED)] = data[list(OBSERVED)].mul(data["population"], axis=0)
    result = account(data, episode="2008Q1:2011Q3", method="bckm2016", checks=True, starts=4)
    # Tables 1 and 5A of the paper.
    np.testing.assert_allclose(result.phi.loc["output"][:3], [0.16, 0.46, 0.32], atol=0.04)
    printed = [[0.60, 0.58, 0.61], [0.76, 0.64, 0.74]]
    np.testing.assert_allclose(result.moments.loc["output"].iloc[:, :3], printed, atol=0.03)
    assert result.summary().startswith("The methods disagree")
    cases = result.robustness
    assert cases.loc["ckm2007 without adjustment cost", "investment"] == pytest.approx(
        0.6, abs=0.01
    )
    shorter = account(data, episode="2008Q1:2011Q3", method="bckm2016", sample="1997Q3:", starts=4)
    assert cases.loc["sample from 1997Q3", "labor"] == pytest.approx(
        shorter.phi.loc["output", "labor"]
    )
    low, phi, high = result.phi_bands.loc[("output", "labor"), ["low", "phi", "high"]]
    assert 0 < low < phi < high < 1

    result.save(tmp_path)
    assert (tmp_path / "robustness.csv").exists()
    shorter.save(tmp_path)
    assert not (tmp_path / "robustness.csv").exists() and (tmp_path / "moments.csv").exists()


@pytest.mark.slow
def test_what_is_given_overrides_the_method(plain):
    economy = plain.estimates.economy
    overridden = account(
        US,
        episode="1979Q1:1982Q4",
        method="bckm2016",
        calibration=economy.calibration.model_dump(),
        adjustment_cost=0,
        growth=economy.technology_growth,
        population_growth=economy.population_growth,
        government_wedge=economy.variant.government_wedge,
        mean_hours=0.263,
    )
    pd.testing.assert_frame_equal(overridden.phi, plain.phi)
    assert "with your own calibration, growth" in " ".join(overridden.notes)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "bckm2016"}, "anchored at 2008Q1"),
        ({"anchor": 2005}, "anchored at 2005Q1"),
        ({"method": "bckm2016", "sample": ":1999"}, "least squares and not anchored, since 2008Q1"),
        ({"method": "bckm2016", "anchor": "1984Q1"}, "too near the sample's middle"),
    ],
)
def test_the_notes_say_which_trend_was_taken(options, words):
    assert words in " ".join(account(US, **options).notes)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "bckm"}, "ckm2007 or bckm2016"),
        ({"anchor": "soon"}, "such as 2008Q1"),
        ({"anchor": 2008, "growth": 0.02}, "only one"),
    ],
)
def test_a_bad_method_or_anchor_is_refused(options, words):
    with pytest.raises(ConfigError, match=words):
        account(US, **options)


def test_a_slowdown_gets_a_warning_and_the_raw_change(plain):
    goods, years = ["output", "investment", "consumption"], np.arange(len(US)) / 4
    fast = US.assign(**US[goods].mul(1.05 ** np.minimum(years, 25), axis=0))
    result = account(fast, episode="1995Q1:1999Q1")
    output = fast["output"] / fast["population"]
    assert result.change["raw"] == pytest.approx(
        100 * (output[result.change.name] / output["1995Q1"] - 1)
    )
    assert "lower, relative to trend" in result.headline and "higher with the" in result.headline
    assert "One trend does not fit" in " ".join(result.warnings)
    assert "One trend" not in " ".join(plain.warnings)


@pytest.mark.parametrize("level", [7220.0, 1.0, np.nan])
def test_absurd_paths_get_no_verdict(plain, level):
    run = plain._run
    paths = {name: path.copy() for name, path in run.parts.paths.items()}
    paths["government"].loc["1982Q4", "investment"] = level
    linearized = run.linearized._replace(decomposition=replace(run.parts, paths=paths))
    absurd = replace(run, linearized=linearized)
    assert plain.verdict and absurd.parts.verdict is None
    text = headline(absurd, None)
    assert text.startswith("No verdict") and "government wedge alone" in text and "best" not in text


@pytest.mark.parametrize(
    ("verdicts", "start"),
    [
        (["labor", "labor", "labor"], ""),
        (["labor", None, "labor"], ""),
        ([None, "labor", "efficiency"], ""),
        (["labor", "efficiency", "labor"], "The methods disagree"),
        (["labor", "labor", "efficiency"], "The samples disagree"),
    ],
)
def test_disagreement_follows_the_table(verdicts, start):
    cases = [robustness.AS_RUN, robustness.method_case("bckm2016", True), "sample from 1990"]
    text = disagreement(pd.DataFrame({"method": "ckm2007", "verdict": verdicts}, cases))
    assert text.partition(" on the")[0] == start


@pytest.mark.slow
def test_bands_at_the_episode_redo_its_linearisation():
    run = account(US, episode="2007Q4:2009Q3", linearize_at="episode")._run
    accounts = run.linearized.accounts
    np.testing.assert_allclose(accounts.under(run.fit.process).states, accounts.states)
    assert not np.allclose(run.accounts.states, accounts.states, atol=1e-3)
