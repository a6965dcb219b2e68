import numpy as np
import pytest
from accounting_cases import SETTINGS
from hypothesis import given
from hypothesis import strategies as st

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.recessions import Named
from cyclework.studies.accounting.data import bundled_sample
from cyclework.studies.accounting.estimate.results import Result
from cyclework.studies.accounting.estimate.search import estimate, replicate
from cyclework.studies.accounting.estimate.wedges import phi
from cyclework.studies.accounting.exhibits.findings import FINDINGS
from cyclework.studies.accounting.exhibits.fits import (
    episode_exhibits,
    joint_exhibits,
    sample_exhibits,
)
from cyclework.studies.accounting.exhibits.recessions import recession_exhibits
from cyclework.studies.accounting.exhibits.tables import recession_table, wedge_cause_table

CASE = SETTINGS.cases["bundled"]


@pytest.fixture(scope="module")
def inputs():
    sample, variant = bundled_sample(SETTINGS.samples.bundled), SETTINGS.variants[CASE.variant]
    fit = estimate(sample, SETTINGS.calibration, variant, CASE.growth, starts=2, seed=0)
    return sample, fit, [replicate(sample, fit, range(10), seed=0).assign(case="bundled")]


@pytest.fixture(scope="module")
def result(inputs):
    return Result.of("bundled", *inputs, coverage=0.9)


def test_phi_by_hand():
    gaps = np.array([1.0, 2.0, -2.0, 4.0])[:, None, None] * np.ones((4, 3, 1))
    assert phi(np.zeros((3, 1)), gaps).ravel() == pytest.approx(np.array([16, 4, 4, 1]) / 25)


@given(st.integers(0, 3), st.floats(1e-6, 1e6))
def test_a_perfect_fit_takes_the_whole_share(wedge, scale):
    alone = scale * np.random.default_rng(0).normal(size=(4, 5, 3))
    assert phi(alone[wedge], alone)[:, 0] == pytest.approx(np.eye(4)[wedge])


@pytest.mark.slow
def test_the_bundled_sample_goes_all_the_way_to_labelled_exhibits(result):
    whole, _ = sample_exhibits(result, SETTINGS.moments)
    assert list(whole["wedges"]) == ["date", "efficiency", "labor", "investment", "government"]
    episode = episode_exhibits(result, SETTINGS.episodes["2008"])
    paths = episode["paths"].query("experiment == 'labor'").iloc[1:]
    assert (paths["output_low"] < paths["output_high"]).all()
    for exhibit in (whole["table2"], whole["figure"], episode["table"], episode["figure"]):
        assert "employment rate stands in for hours" in exhibit.note


@pytest.mark.slow
def test_every_recession_is_split_into_parts_that_give_the_data(result):
    found = {label: result.decompose(episode) for label, episode in result.recessions.items()}
    assert (len(found), list(found)[-1]) == (8, "2007Q4-2009Q2")
    table = recession_table(found, "").data
    shares = table[["phi_efficiency", "phi_labor", "phi_investment", "phi_government"]]
    np.testing.assert_allclose(shares.sum(axis=1), 1)
    assert "labor_low" in table and "data_low" not in table
    named = dict.fromkeys(found, Named((), ""))
    causes = wedge_cause_table(result.causes(result.recessions), named, "").data
    causes = causes.set_index(["recession", "cause"])
    last, output = causes.loc["2007Q4-2009Q2", "contribution"], result.accounts.data["output"]
    assert last["Total"] == pytest.approx(100 * np.log(output["2009Q2"] / output["2007Q4"]))
    assert last.drop("Total").sum() == pytest.approx(last["Total"])


@pytest.mark.slow
def test_the_joint_exhibits_hold_each_entry_with_its_band(inputs):
    sample, fit, jobs = inputs
    samples, fits = {"accounting_bundled": sample}, {"bundled": fit}
    products = joint_exhibits(samples, fits, jobs, {"bundled": CASE}, SETTINGS.episodes, 0.9)
    table, values = products["process_bundled"].data, products["statistics"]
    assert table.loc["p.labor.efficiency", "estimate"] == fit.process.P[1][0]
    assert values["accounting.bundled.process.mean.labor_low"] == jobs[0]["mean.labor"].min()
    assert values["accounting.bundled.bootstrap.converged"] == 10
    assert values["accounting.bundled.2008.all"] == pytest.approx(
        values["accounting.bundled.2008.data"]
    )
    for key in ("accounting.bundled.2008.labor", "accounting.bundled.process.mean.labor"):
        assert 0 < values[f"{key}_low"].error < values[f"{key}_high"] - values[f"{key}_low"]
        assert not hasattr(values[key], "error")
    rough = products["linear_check"].data.query("rough").index.get_level_values("episode")
    assert "2007Q4-2009Q2" in rough and "1973Q4-1975Q1" not in rough
    assert values["accounting.linear_check.rough"] == len(rough)


@pytest.mark.slow
def test_the_bundled_data_are_a_demonstration_that_names_no_cause(inputs):
    made = recession_exhibits("bundled", *inputs, coverage=0.9)
    assert set(made["recessions"].data["verdict"]) == {"not judged"}
    assert not made["causes"].data["named"].any()
    (said,) = sentences(FINDINGS, Statistics.of("accounting", made["statistics"]))
    assert said.startswith("This is a demonstration") and said in made["figure"].note
