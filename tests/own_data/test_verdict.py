"""What `account` says of its verdict: methods, robustness, bands and absurd paths."""

import re
from dataclasses import replace
from functools import partial

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest
from national_files import local_source

import cyclework
from cyclework import account_countries
from cyclework.errors import ConfigError
from cyclework.own_data.estimation import ending
from cyclework.own_data.example import example
from cyclework.studies.accounting.countries.data import authors_us_sample
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

US = example()
account = partial(cyclework.account, checks=False, starts=1)


@pytest.fixture(scope="module")
def plain():
    return account(US, episode="1981Q1:1982Q4", method="ckm2007")


@pytest.mark.slow
def test_on_the_authors_sample_the_methods_disagree_and_the_defaults_are_the_papers(
    mirror, tmp_path
):
    data = authors_us_sample(local_source("bckm_us", mirror))
    data[list(OBSERVED)] = data[list(OBSERVED)].mul(data["population"], axis=0)
    result = account(data, episode="2008Q1:2011Q3", checks=True, starts=4)
    # Tables 1 and 5A of the paper.
    np.testing.assert_allclose(result.phi.loc["output"][:3], [0.16, 0.46, 0.32], atol=0.04)
    printed = [[0.60, 0.58, 0.61], [0.76, 0.64, 0.74]]
    np.testing.assert_allclose(result.moments.loc["output"].iloc[:, :3], printed, atol=0.03)
    assert result.verdict == "no firm leader"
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
        episode="1981Q1:1982Q4",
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
        ({"episode": "2007Q4:2009Q2"}, "anchored at 2007Q4"),
        ({"episode": "2007Q4:2009Q2", "method": "ckm2007"}, "% (estimated), population"),
        ({"anchor": 2005, "sample": ":"}, "anchored at 2005Q1"),
        ({"anchor": "2008Q1", "sample": ":1999"}, "least squares and not anchored, since 2008Q1"),
        ({"sample": ":", "anchor": "1984Q1"}, "too near the sample's middle"),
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
    assert re.search(
        r"actual output per person is \S+ higher.*trend it is \S+ lower", result.headline
    )
    assert result.verdict == "no firm leader" and "The trend makes the episode" in result.headline
    assert "One trend does not fit" in " ".join(result.warnings)
    assert "One trend" not in " ".join(plain.warnings)


@pytest.mark.parametrize("level", [7220.0, 1.0, np.nan])
def test_absurd_paths_get_no_verdict(plain, level):
    run = plain._run
    paths = {name: path.copy() for name, path in run.parts.paths.items()}
    paths["government"].loc["1982Q4", "investment"] = level
    linearized = run.linearized._replace(decomposition=replace(run.parts, paths=paths))
    absurd = replace(plain, _run=replace(run, linearized=linearized))
    assert plain.verdict and absurd.verdict is None
    assert absurd.headline.startswith("No verdict") and "government wedge alone" in absurd.headline


def test_series_that_seem_not_to_belong_together_get_no_verdict():
    table = made.economy()
    table["government"] = table["output"] - table["investment"] - table.pop("consumption")
    table[["investment", "government"]] /= 4
    result = account(table)
    assert result.verdict is None and "quarterly rates" in result.headline
    assert account(table, series_are_right=True).verdict is not None


@pytest.fixture(scope="module")
def checked():
    """The slump starts in 2008, and is the labor wedge's."""
    return account(made.economy(), episode=["2008:2010"], checks=True, cores=1).accounts.popitem()[
        1
    ]


@pytest.mark.slow
def test_a_wedge_is_named_only_if_it_leads_in_every_case(checked):
    assert checked.verdict == "labor" and set(checked.robustness["leader"]) == {"labor"}
    for case in ("ckm2007 with adjustment cost", "slowly changing trend", "episode to 2011"):
        table = checked.robustness
        table.loc[case, list(WEDGES)] = 0.7, 0.1, 0.1, 0.1
        other = replace(checked, _checks=replace(checked._checks, robustness=table))
        assert other.verdict == "no firm leader" and case in other.grounds


@pytest.mark.slow
def test_a_moved_end_is_what_asking_for_it_would_give(checked):
    for end in (2009, 2011):
        asked = account(made.economy(), episode=(2008, end)).phi.loc["output"]
        row = checked.robustness.loc[f"episode to {end}", list(WEDGES)]
        assert list(row) == pytest.approx(list(asked))


@pytest.mark.slow
def test_an_end_past_the_sample_keeps_the_estimates():
    result = account(made.economy(), episode="2003:2012", checks=False)
    longer = made.economy().loc["1978":"2013"]
    table = longer.assign(government=longer["output"] - longer[made.GOODS[1:]].sum(axis=1))
    moved = ending(result._run, table, pd.Period("2013"))
    assert str(result.wedges.index[-1]) == "2012"
    pd.testing.assert_frame_equal(moved.contributions[:-1], result.contributions)


@pytest.mark.slow
def test_a_slowly_changing_trend_uncovers_the_wedge_that_a_slowdown_hides():
    table = made.economy()
    slowing = np.exp(0.03 * np.minimum(np.arange(len(table)), 28))
    table[made.GOODS] = table[made.GOODS].mul(slowing, axis=0)
    found = account_countries(table.assign(country="A"), episode="2008:2011", starts=1, cores=1)
    leaders = found.robustness.set_index("case")["leader"]
    assert (leaders["as run"], leaders["slowly changing trend"]) == ("efficiency", "labor")
    assert found.table.loc["A", "verdict"] == "no firm leader"


def test_the_chart_adds_up_and_a_larger_part_overrules_phi(plain):
    parts, paths = plain.contributions, plain.decomposition["output"]
    np.testing.assert_allclose(
        parts[[*WEDGES, "capital"]].sum(axis=1), paths["data"] - 100, atol=1e-9
    )
    (axes,) = plain.figures()["contributions"].axes
    drawn = {bars.get_label().lower(): bars.datavalues for bars in axes.containers}
    pd.testing.assert_frame_equal(pd.DataFrame(drawn, parts.index), parts[[*WEDGES, "capital"]])
    assert plain.verdict == parts.loc[plain.change.name, list(WEDGES)].idxmin() == "efficiency"

    run = plain._run
    overshooting = run.parts.paths | {"labor": 100 * (run.parts.paths["data"] / 100) ** 2}
    linearized = run.linearized._replace(decomposition=replace(run.parts, paths=overshooting))
    other = replace(plain, _run=replace(run, linearized=linearized))
    assert other.phi.loc["output"].idxmax() == "efficiency"
    assert other.verdict == "no firm leader" and "labor has the largest part" in other.grounds


@pytest.mark.slow
def test_bands_at_the_episode_redo_its_linearisation():
    run = account(US, episode="2007Q4:2009Q3", linearize_at="episode")._run
    accounts = run.linearized.accounts
    np.testing.assert_allclose(accounts.under(run.fit.process).states, accounts.states)
    assert not np.allclose(run.accounts.states, accounts.states, atol=1e-3)
