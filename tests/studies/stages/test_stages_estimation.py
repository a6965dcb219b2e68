"""Estimation and its exhibits' arithmetic, on simulated data."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cyclework.dsge import spectra
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.predictive import draw_sample
from cyclework.settings import load_section
from cyclework.studies.stages.labels import SERIES
from cyclework.studies.stages.moderation import PARTS, Subsamples, volatility_change
from cyclework.studies.stages.problems import REGIMES, likelihood_of, observing, state_problems
from cyclework.studies.stages.recessions import contributions
from cyclework.studies.stages.robustness import _moderation_table
from cyclework.studies.stages.series import aggregates
from cyclework.studies.stages.settings import Settings
from cyclework.studies.stages.variants import Peak

SETTINGS = load_section("stages", Settings)
TRUTH = {"varrho": 12, "rho_u": 0.5, "rho_a2": 0.9, "rho_g": 0.3, "rho_labour": 0.9}
TRUTH |= {"rho_zeta": 0.8, "error_durables": 0.002, "T_u_a2_pre": -1, "T_labour_zeta_post": 1}


@pytest.fixture(scope="module")
def simulated():
    """A likelihood on 400 simulated quarters, and the true parameters. Variances fall by half."""
    periods = pd.period_range("1934Q1", periods=400, freq="Q")
    blank = pd.DataFrame(0.0, periods, list(SERIES))
    shares = {k: v for k, v in SETTINGS.calibrated.items() if k[:5] in ("alpha", "gamma", "theta")}
    shares = pd.DataFrame({"benchmark": shares, "one_sector": 0.4})
    estimation = SETTINGS.estimation
    problem = state_problems(blank, shares, SETTINGS.calibration, estimation)["benchmark"]
    sizes = {name: 0.4 if "pre" in name else 0.2 for name in problem.priors if name[0] == "D"}
    truth = problem.vector(dict.fromkeys(problem.priors, 0) | sizes | TRUTH)
    economy = likelihood_of(problem).economy(truth)
    data = draw_sample(economy, problem.sample, np.random.default_rng(1))
    data.iloc[-3:, 2] = np.nan
    fields = problem.model_dump(exclude={"first_period", "observations"})
    return likelihood_of(type(problem).on(data, **fields)), truth


def test_estimation_recovers_the_parameters(simulated):
    likelihood, truth = simulated
    posterior = likelihood.posterior()
    mode = find_modes(posterior, 4, 0).modes[0]
    sd = np.sqrt(np.diag(mode.covariance))
    assert mode.converged
    assert np.abs((mode.point - posterior.priors.free(truth)) / sd).max() < 3.5
    assert sd[0] < 0.15  # of log varrho, so the test above has force


def test_causes_add_up_to_the_data(simulated):
    likelihood, truth = simulated
    economy, names = likelihood.economy(truth), ["gdp", "inventories", "hours"]
    *causes, total = contributions(economy, likelihood.smooth(economy), names, 100, 110)
    data = likelihood.problem.sample[names]
    levels = data.cumsum().assign(hours=data["hours"]).iloc[100:111]
    assert_allclose(total, 100 * (levels - levels.iloc[0]), atol=1e-5)
    assert_allclose(sum(causes), total, atol=1e-6)


def test_halved_variances_are_put_down_to_the_shocks(simulated):
    likelihood, truth = simulated
    pre = likelihood.economy(truth)
    post = pre._replace(noise=pre.noise._replace(shocks=pre.noise.shocks / 2))
    change = pd.DataFrame(volatility_change(likelihood.model, pre, post), columns=PARTS)
    assert_allclose(change["shocks"], 50 * np.log(0.5))
    assert_allclose(change["technology"], 0, atol=1e-9)
    by_spectrum = spectra.window_covariance(
        pre.space, pre.covariance(), spectra.growth_over(1), *aggregates(pre.solution, ["gdp"])
    )
    assert change["pre"][0] == pytest.approx(100 * np.sqrt(by_spectrum.item()), rel=1e-4)


def test_subsamples_split_the_data_and_find_the_true_varrho(simulated):
    likelihood, truth = simulated
    same = dict.fromkeys(("pre", "post"), SETTINGS.calibration.inventory_sales.full)
    calibration = load_section("stages", Settings, {"calibration": {"inventory_sales": same}})
    sides = Subsamples.of(likelihood.problem, calibration.calibration)
    assert [str(side.periods[0]) for side in sides.sides] == ["1934Q1", "1984Q1"]
    pre, post = sides.holding_shocks(dict(zip(likelihood.problem.priors, truth, strict=True)))
    assert_allclose([pre.covariance(), post.covariance()], likelihood.economy(truth).noise.shocks)
    for each in (pre, post):
        assert each.solution.parameters["varrho"] == pytest.approx(12, rel=0.15)


def test_a_variant_changes_series_and_errors_only(simulated):
    problem, estimation = simulated[0].problem, SETTINGS.estimation
    variant = observing(problem, problem.sample + 1, estimation.one_sector, estimation.priors)
    assert set(problem.priors) - set(variant.priors) == {"error_durables"}
    assert_allclose(variant.sample.mean(), [0, 0, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"benchmark": {"observables": ["gdp", "hours"]}}, "among the observables"),
        ({"one_sector": {"observables": ["inventories"]}}, "can observe only"),
        ({"one_sector": {"uncorrelated": ["a2"]}}, "takes shocks"),
        ({"priors": {"varrho": {"distribution": "normal"}}}, "negative"),
    ],
)
def test_bad_settings_are_refused(changes, message):
    with pytest.raises(ConfigError, match=message):
        load_section("stages", Settings, {"estimation": changes})


@pytest.mark.parametrize(
    ("ratios", "warning"),
    [
        ((1.9, 0.6), None),
        ((2.2, 1), "2.20 times the data's before the break."),
        ((1, 0.4), "0.40 times the data's after the break."),
    ],
)
def test_subsample_fits_far_from_the_data_s_volatility_are_marked(simulated, ratios, warning):
    problem = simulated[0].problem
    index = pd.MultiIndex.from_product(
        [["apart", "joint"], ["gdp_growth"], sorted(PARTS)], names=["method", "measure", "part"]
    )
    change = pd.DataFrame({"value": 1.0, "low": np.nan, "high": np.nan}, index)
    for regime, ratio in zip(REGIMES, ratios, strict=True):
        sd = 100 * ratio * np.std(problem.observations["gdp"], ddof=1)
        change.loc[("apart", "gdp_growth", regime), "value"] = sd
    peak = Peak(problem=problem, values={"varrho": 12}, converged=True)
    table = _moderation_table(change, [peak, peak], "1984Q1")
    marked = warning is not None
    assert table.data["misfit"].tolist() == [marked] * len(PARTS) + [False] * len(PARTS)
    assert ["†" in method for method, _ in table.display.index] == [marked, False]
    assert (warning in table.note) if marked else ("†" not in table.note)
