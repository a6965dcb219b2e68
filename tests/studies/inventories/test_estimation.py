"""From series to exhibits, on data simulated from the model."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cyclework.errors import ConfigError
from cyclework.estimate.bayes.estimates import Diagnostics, Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.predictive import draw_sample
from cyclework.estimate.bayes.problem import Problem
from cyclework.settings import load_section
from cyclework.studies.inventories.exhibits.calibrated import calibrated_exhibits
from cyclework.studies.inventories.exhibits.decompositions import (
    mean_history,
    recession_table,
    variance_table,
)
from cyclework.studies.inventories.findings import findings
from cyclework.studies.inventories.fitted import Fitted
from cyclework.studies.inventories.model import build_model
from cyclework.studies.inventories.samples import cycles, data_ratios, problems, split
from cyclework.studies.inventories.settings import Settings

SETTINGS = load_section("inventories", Settings)
QUARTERS = pd.period_range("1959Q1", "2009Q4", freq="Q")
SIZES = {"Yg": 1, "Ys": 0.8, "C": 0.64, "I": 0.36, "Ig": 0.14, "Is": 0.22, "F": 0.3, "M": 1.4}


def made_up_series():
    growth = np.exp(0.005 * np.arange(len(QUARTERS)))
    columns = {
        f"{name}_{kind}": size * growth
        for name, size in (SIZES | {"GDP": 1.8}).items()
        for kind in ("nominal", "real")
    }
    return pd.DataFrame(columns | {"price": 1 / growth, "population": growth**0.5}, QUARTERS)


def stated(**changes):
    settings = load_section("inventories", Settings, changes)
    return problems(made_up_series(), None, settings.sample, settings.calibration, settings.priors)


def test_samples_meet_at_the_break_and_may_run_to_the_end():
    parts = split(made_up_series(), SETTINGS.sample.model_copy(update={"last": None}))
    spans = [(str(part.index[0]), str(part.index[-1])) for part in parts.values()]
    assert spans == [("1960Q1", "2009Q4"), ("1960Q1", "1983Q4"), ("1984Q1", "2009Q4")]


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
        ({"sample": {"last": None, "break_period": "2009Q1"}}, "run from 1959Q1 to 2009Q4"),
        ({"sample": {"last": "1985Q1"}}, "break_period must lie"),
        ({"sample": {"observables": ["F", "F"]}}, "each series once"),
        ({"calibration": {"beta": 1.2}}, "beta needs a value"),
        ({"calibration": {"f": 0.3}}, "comes from the data"),
    ],
)
def test_bad_settings_are_named(changes, message):
    with pytest.raises(ConfigError, match=message):
        stated(**changes)


@pytest.fixture(scope="module")
def recovered():
    """The mode on simulated data, with draws from the normal approximation around it."""
    problem, model = stated()["full"], build_model(target=True)
    calibrated = SETTINGS.calibrated
    truth = calibrated.parameters | {
        f"sd_{k}": v for k, v in calibrated.shocks.model_dump().items()
    }
    truth |= {"rho_target": 0.7, "sd_target": 4, "corr_Ag_As": 0.5}
    truth = {name: truth[name] for name in problem.priors}
    rng = np.random.default_rng(0)
    economy = ModelLikelihood(model, problem).economy(problem.vector(truth))
    fields = problem.model_dump(exclude={"first_period", "observations"})
    problem = Problem.on(draw_sample(economy, problem.sample, rng), **fields)
    posterior = ModelLikelihood(model, problem).posterior()
    modes = find_modes(posterior, 1, seed=0, hint=truth)
    free = rng.multivariate_normal(modes.modes[0].point, modes.modes[0].covariance, 10)
    draws = pd.DataFrame(map(posterior.priors.values, free), columns=list(truth))
    unknown = Diagnostics(
        rhat={}, ess={}, uninformed=[], log_marginal_likelihood=0, log_marginal_likelihood_se=0
    )
    fit = Fitted.of(Estimate(problem, modes, unknown, draws), 10)
    return fit, posterior.priors.free(problem.vector(truth))


def test_the_parameters_behind_simulated_data_are_recovered(recovered):
    fit, truth = recovered
    mode = fit.estimate.modes.modes[0]
    errors = np.sqrt(np.diag(mode.covariance))
    assert mode.converged and (np.abs(mode.point - truth) < 3.5 * errors).all()
    assert np.median(errors) < 0.5


def test_recessions_and_variances_add_up(recovered):
    fit, _ = recovered
    sample = fit.estimate.problem.sample
    gdp = 100 * (sample["Yg"] + 0.8 * sample["Ys"]) / 1.8
    causes = recession_table(mean_history(fit, "GDP"), sample).data["contribution"]
    assert causes["1981Q3-1982Q4", "Total"] == pytest.approx(gdp["1982Q4"] - gdp["1981Q3"])
    shares = variance_table([fit]).data["percent"]
    assert_allclose(shares.groupby(["horizon", "variable"]).sum(), 100)


def test_calibrated_exhibits_say_what_they_are():
    exhibits = calibrated_exhibits(SETTINGS.calibration, SETTINGS.calibrated, 4)
    for name in ("parameters", "responses", "variances", "moments"):
        assert "not estimated" in exhibits[name].note
    assert "calibrated" in findings(exhibits["statistics"])[0]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("usage.log_bayes_factor", -8, "worse than"),
        ("usage.log_bayes_factor", 1, "about as well"),
        ("posterior.complements", 0.5, "leave open"),
        ("posterior.complements", 0.02, "substitute for fixed capital, with probability 98%"),
        ("pre.max_rhat", 1.2, "not converged"),
    ],
)
def test_findings_follow_the_numbers(key, value, words):
    (sentence,) = findings({f"inventories.{key}": value})
    assert words in sentence
