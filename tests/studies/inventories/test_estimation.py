"""From series to exhibits, on data simulated from the model."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import fitted_at
from made_up_inventories import QUARTERS, SETTINGS, TRUTH, made_up_series
from numpy.testing import assert_allclose

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.settings import load_section
from cyclework.studies.inventories.data.samples import cycles, data_ratios, split
from cyclework.studies.inventories.estimate.implications import implied
from cyclework.studies.inventories.estimate.problems import problems
from cyclework.studies.inventories.exhibits.calibrated import calibrated_exhibits
from cyclework.studies.inventories.exhibits.dynamics import recession_table, variance_table
from cyclework.studies.inventories.exhibits.findings import FINDINGS
from cyclework.studies.inventories.exhibits.parameters import _posterior_table, parameter_exhibits
from cyclework.studies.inventories.model.equations import build_model
from cyclework.studies.inventories.settings import Settings


def stated(**changes):
    settings = load_section("inventories", Settings, changes)
    return problems(made_up_series(), None, settings)


def test_samples_meet_at_the_break_and_may_run_to_the_end():
    parts = split(made_up_series(), SETTINGS.sample.model_copy(update={"last_in_levels": "2005Q4"}))
    spans = [(str(part.index[0]), str(part.index[-1])) for part in parts.values()]
    levels = [("1960Q1", "2005Q4"), ("1960Q1", "1983Q4"), ("1984Q1", "2005Q4")]
    assert spans == [("1960Q1", "2009Q4"), *levels]


@pytest.mark.parametrize("trend", ["linear", "quadratic", "hp"])
def test_steady_growth_leaves_no_cycle(trend):
    assert_allclose(cycles(made_up_series(), trend), 0, atol=1e-9)


def test_capital_comes_from_investment_or_from_stocks():
    series = made_up_series()
    expected = {"f": 0.3, "m": 1.4, "y_s": 0.8, "k_g": 7, "k_s": 11}
    assert data_ratios(series, SETTINGS.calibration) == pytest.approx(expected)
    closing = series["Yg_nominal"].groupby(QUARTERS.asfreq("Y")).last()
    sizes = {"goods": 3, "services": 1, "real_estate": 2, "residential": 9}
    capital = pd.DataFrame({name: size * closing for name, size in sizes.items()})
    measured = data_ratios(series, SETTINGS.calibration, capital)
    assert measured == pytest.approx(expected | {"k_g": 4.5, "k_s": 10.5})
    assert data_ratios(series, SETTINGS.calibration, capital[:-5]) == pytest.approx(measured)


def test_a_calibrated_parameter_is_not_estimated():
    cases = stated(calibration={"mu": 0.3, "z_M": 0.4})
    assert "mu" not in cases["pre"].priors and cases["pre"].calibration["mu"] == 0.3
    assert cases["usage"].priors.keys() - cases["full"].priors.keys() == {"zeta_M"}
    assert "z_M" not in cases["full"].calibration


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sample": {"first": "1950Q1"}}, "run from 1959Q1 to 2009Q4"),
        ({"sample": {"last": "2030Q1"}}, "run from 1959Q1 to 2009Q4"),
        (
            {"sample": {"last_in_levels": None, "break_period": "2009Q1"}},
            "run from 1959Q1 to 2009Q4",
        ),
        ({"sample": {"last": "1985Q1"}}, "break_period must lie"),
        ({"sample": {"observables": ["F", "F"]}}, "each series once"),
        ({"calibration": {"beta": 1.2}}, "beta needs a value"),
        ({"calibration": {"f": 0.3}}, "comes from the data"),
        ({"sensitivity": {"substitutes": {"upper": 1}}}, "from -1 to 0"),
        ({"case_priors": {"ful": {}}}, "case_priors.ful"),
        ({"case_priors": {"pre": {"error_M": dict(SETTINGS.priors["sd_eM"])}}}, "both pre and"),
        ({"claims": {"cycle": [32, 8]}}, "shorter period first"),
        ({"training_share": 1}, "training_share"),
    ],
)
def test_bad_settings_are_named(changes, message):
    with pytest.raises(ConfigError, match=message):
        stated(**changes)


@pytest.fixture(scope="module")
def fit():
    """The true model, on data simulated from it."""
    known = fitted_at(build_model, stated()["full"], TRUTH)
    return known.observing(
        draw_sample(known.at_mode, known.problem.sample, np.random.default_rng(0))
    )


def private_gdp(sample):
    return 100 * (sample["Yg"] + 0.8 * sample["Ys"]) / 1.8


@pytest.mark.slow
def test_the_parameters_behind_simulated_data_are_recovered(fit):
    posterior = ModelLikelihood(build_model(target=True), fit.problem).posterior()
    mode = find_modes(posterior, 1, seed=0, hint=fit.estimate.modes.peak).modes[0]
    errors, truth = np.sqrt(np.diag(mode.covariance)), posterior.priors.free(fit.estimate.mode)
    assert mode.converged and (np.abs(mode.point - truth) < 3.5 * errors).all()
    assert np.median(errors) < 0.5


@pytest.mark.slow
def test_recessions_and_variances_add_up(fit):
    gdp, causes = private_gdp(fit.problem.sample), recession_table(fit).display
    assert causes.loc["1981Q3-1982Q4", "Total"] == pytest.approx(gdp["1982Q4"] - gdp["1981Q3"])
    fits = {case: fitted_at(build_model, problem, TRUTH) for case, problem in stated().items()}
    shares = variance_table(fits).data["percent"]
    assert_allclose(shares.groupby(["case", "sample", "horizon", "variable"]).sum(), 100)


@pytest.mark.parametrize(
    ("quarter", "cause"), [("1981Q3", "Conditions at the peak"), ("1981Q4", "Goods technology")]
)
def test_a_shock_is_a_cause_only_if_it_comes_after_the_peak(fit, quarter, cause):
    space, like = fit.at_mode.space, fit.problem.sample
    shocks = np.outer(like.index == quarter, [-0.02, 0, 0, 0, 0, 0])
    sample = pd.DataFrame(simulate(space, shocks) @ space.design.T, like.index, like.columns)
    parts = recession_table(fit.observing(sample)).display.loc["1981Q3-1982Q4"]
    change = private_gdp(sample)["1982Q4"] - private_gdp(sample)["1981Q3"]
    assert abs(change) > 0.1
    expected = dict.fromkeys(parts.index, 0) | {cause: change, "Total": change}
    assert parts.to_dict() == pytest.approx(expected, abs=0.01 * abs(change))


def test_a_sample_without_a_recession_gives_an_empty_table(fit):
    table = recession_table(fit.observing(fit.problem.sample["1991Q1":"2000Q4"]))
    assert table.to_csv() == "recession,cause,contribution\n"
    assert "Recession" in table.to_markdown()


def test_alpha_at_the_printed_mu_is_what_the_model_would_set(fit):
    printed, other = fitted_at(build_model, fit.problem, TRUTH, TRUTH | {"mu": 2}).draws
    assert printed.solution.parameters["mu"] == 0.3
    assert implied(other)["alpha_at_printed_mu"] == pytest.approx(implied(printed)["alpha"])


@pytest.mark.parametrize(
    ("nus", "words"),
    [
        ((-0.1, 0.1, 0.2, 0.3), "75% have ν > 0 (median 0.20) and 25%"),
        ((1, 7), ""),
        ((-0.5, -0.1), ""),
    ],
)
def test_the_note_reports_the_signs_of_nu_and_claims_no_modes(fit, nus, words):
    points = (TRUTH | {"nu": nu} for nu in nus)
    note = _posterior_table("full", fitted_at(build_model, fit.problem, *points)).note
    assert words in note and ("both signs" in note) == bool(words)
    assert "modes" not in note


@pytest.mark.slow
def test_parameter_tables_warn_of_a_failed_chain():
    points = [{name: scale * x for name, x in TRUTH.items()} for scale in (1, 0.99, 0.98)]
    estimates = {
        case: fitted_at(build_model, problem, *points, rhat=1.2 if case == "usage" else 1).estimate
        for case, problem in stated().items()
    }
    products = parameter_exhibits(estimates)
    for name in ("implied", "comparison"):
        assert products[name].note.startswith(
            "Usage only, levels, 1960Q1-2007Q4: The chains have not"
        )
    assert "not converged" in products["usage"].note
    assert "not converged" not in products["full"].note
    assert products["comparison"].data.index.tolist() == ["full", "usage"]


@pytest.mark.slow
def test_calibrated_exhibits_say_what_they_are():
    exhibits = calibrated_exhibits(SETTINGS.calibration, SETTINGS.calibrated, 4)
    for name in ("parameters", "responses", "variances", "moments"):
        assert "not estimated" in exhibits[name].note
    (sentence,) = sentences(FINDINGS, Statistics.of("inventories", exhibits["statistics"]))
    assert "calibrated" in sentence
