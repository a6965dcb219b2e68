"""A small real business cycle model, on simulated data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from gradients import assert_exact_gradient
from made_up_estimates import fitted_at
from numpy.testing import assert_allclose

from benchmarks.medium_model import MEDIUM
from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.declaring.notation import log
from cyclework.dsge.model import Model
from cyclework.errors import ConfigError, DataError, EstimationError, ModelError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate, combine_chains
from cyclework.estimate.bayes.sampler.chains import run_chain
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.settings import Prior, SamplerSettings
from cyclework.exhibits.posteriors import (
    posterior_figure,
    posterior_statistics,
    posterior_table,
    response_figure,
)


def steady_state(s, p):
    s.z = s.b = 1
    s.k = (p.alpha / (1 / 0.97 - 0.9)) ** (1 / (1 - p.alpha))
    s.y = s.k**p.alpha
    s.c = s.y - 0.1 * s.k


MODEL = Model(
    name="test",
    variables=("y", "c", "k"),
    exogenous=("z", "b"),
    parameters=("alpha", "rho", "spill"),
    equations=lambda lag, now, lead, p: {
        "production": now.y - now.z * lag.k**p.alpha,
        "resources": now.c + now.k - 0.9 * lag.k - now.y,
        "euler": now.b / now.c - 0.97 * lead.b / lead.c * (p.alpha * lead.y / now.k + 0.9),
    },
    steady_state=steady_state,
    persistence=lambda p: [[p.rho, p.spill], [0, 0.5]],
    observables=lambda lag, now, p: {
        "unused": log(now.k),
        "growth": log(now.y / lag.y) + log(now.z / lag.z),
        "share": log(now.c / now.y),
    },
)
SHARE, WIDE = (
    Prior(distribution="beta", mean=0.5, sd=0.2),
    Prior(distribution="normal", mean=0, sd=1),
)
SIZE = Prior(distribution="gamma", mean=1, sd=0.8)
STRUCTURAL = {"alpha": (SHARE, 0.3), "rho": (SHARE, 0.8), "spill": (WIDE, 0.1)}
SHOCKS = {
    "correlations": {"sd_z_pre": (SIZE, 2), "sd_z_post": (SIZE, 1), "sd_b": (SIZE, 1.5)}
    | {"corr_z_b": (Prior(distribution="uniform", lower=-1, upper=1), 0.4)},
    "triangular": {"D_z": (SIZE, 2), "D_b_pre": (SIZE, 1), "D_b_post": (SIZE, 0.5)}
    | {"T_z_b_post": (WIDE, 0.7), "error_share": (SIZE, 0.005)},
}


def simulated(covariance, **changes):
    named = STRUCTURAL | SHOCKS[covariance]
    truth = np.array([value for _, value in named.values()], dtype=float)
    fields = {
        "priors": {name: prior for name, (prior, _) in named.items()},
        "calibration": {},
        "covariance": covariance,
        "shock_scales": {"z": 0.01, "b": 0.01},
        "break_period": "1984Q1",
    } | changes
    sample = pd.DataFrame(0.0, pd.period_range("1960Q1", "2009Q4", freq="Q"), ["share", "growth"])
    _, space, noise = ModelLikelihood(MODEL, Problem.on(sample, **fields)).solve(truth)
    normal = np.random.default_rng(0).normal(size=(len(sample), 2))
    shocks = np.einsum("tij,tj->ti", np.linalg.cholesky(noise.shocks)[noise.regimes], normal)
    sample[:] = space.mean + simulate(space, shocks) @ space.design.T
    sample.iloc[:7, 0] = sample.iloc[50, 1] = np.nan
    return ModelLikelihood(MODEL, Problem.on(sample, **fields)), truth


@pytest.mark.parametrize("presample", [0, 3])
@pytest.mark.parametrize("covariance", SHOCKS)
def test_gradient_against_differences_of_the_likelihood(covariance, presample):
    assert_exact_gradient(*simulated(covariance, presample=presample))


def test_the_gradient_in_the_scales_of_a_triangular_covariance():
    plain, truth = simulated("triangular")
    scales = dict.fromkeys(["scale_1980Q2", "scale_b_1980Q2", "scale_decay"], SIZE)
    problem = plain.problem.seeing(
        plain.problem.sample,
        priors=plain.problem.priors | scales,
        scaled_periods=["1980Q2"],
        decay_until="1986Q1",
    )
    assert_exact_gradient(ModelLikelihood(plain.model, problem), np.append(truth, [3, 2, 0.8]))


@pytest.mark.slow
def test_the_gradient_is_exact_whatever_the_equations_are_multiplied_by():
    def equations(*values):
        named, rng = MEDIUM.model.equations(*values), np.random.default_rng(0)
        return {name: 10 ** rng.uniform(-30, 30) * residual for name, residual in named.items()}

    problem, point = MEDIUM.problem(), np.array([*MEDIUM.values.values()])
    scaled = ModelLikelihood(replace(MEDIUM.model, equations=equations), problem)
    scaled._differences = None
    expected = ModelLikelihood(MEDIUM.model, problem).value_and_gradient(point)[1]
    assert_allclose(scaled.value_and_gradient(point)[1], expected, rtol=1e-7)


def levels_model(at_rest, slope):
    """x = slope x(-1) + e around the value that `at_rest` gives it, seen with an error."""

    def steady(s, p):
        s.e = 0
        residuals = at_rest(s, p)
        p.mean = s.x
        return residuals

    model = Model(
        name="levels",
        variables=["x"],
        exogenous=["e"],
        parameters=["a", "b"],
        equations=lambda lag, now, lead, p: {
            "x": now.x - p.mean - slope(p) * (lag.x - p.mean) - now.e
        },
        steady_state=steady,
        persistence=lambda p: [0.2],
        observables=lambda lag, now, p: {"seen": now.x},
        levels=["x", "e"],
    )
    dates = pd.period_range("2001Q1", periods=120, freq="Q")
    sample = pd.DataFrame({"seen": np.random.default_rng(0).normal(0.5, 1, len(dates))}, dates)
    priors = {"a": WIDE, "b": WIDE, "error_seen": SIZE}
    return ModelLikelihood(model, Problem.on(sample, priors=priors, calibration={"sd_e": 1}))


def two_unknowns(s, p):
    s.x, other = s.unknown(1), s.unknown(1)
    return [s.x**3 + p.a * other - 2, other - p.b * np.exp(-s.x)]


@pytest.mark.parametrize("at_rest", [two_unknowns, lambda s, p: setattr(s, "x", p.a - p.b)])
def test_gradient_through_a_steady_state_that_is_searched_for_or_cancels(at_rest):
    assert_exact_gradient(levels_model(at_rest, lambda p: p.a * p.b), np.array([0.6, 0.6, 0.5]))


def test_gradient_at_a_switch_is_that_of_the_function_on_both_sides():
    def limit_spelt_out(p):
        return np.where(p.b == 1, p.a, (p.a * p.b - p.a) / (p.b - 1)) * np.where(p.b == 1, 1, p.b)

    switched, plain = (
        levels_model(two_unknowns, slope).value_and_gradient(np.array([0.6, 1.0, 0.5]))[1]
        for slope in (limit_spelt_out, lambda p: p.a * p.b)
    )
    assert_allclose(switched, plain, rtol=1e-5)


@pytest.mark.parametrize(
    ("name", "value", "error", "message"),
    [
        ("rho", 1.0, ModelError, "no stationary distribution"),
        ("rho", 5.0, ModelError, "explodes too fast"),
        ("corr_z_b", 1.01, EstimationError, "impossible together"),
        ("sd_b", 0.0, EstimationError, "singular"),
    ],
)
def test_a_point_with_no_likelihood_names_its_fault(name, value, error, message):
    likelihood, point = simulated("correlations")
    point[list(likelihood.problem.priors).index(name)] = value
    with pytest.raises(error, match=message):
        likelihood.value(point)


def test_covariances_follow_their_names():
    likelihood, truth = simulated("triangular")
    solved = likelihood.solve(truth)
    assert_allclose(1e4 * solved.covariance(0), [[2, 0], [0, 1]])
    assert_allclose(1e4 * solved.covariance(-1), [[2 + 0.49 * 0.5, 0.35], [0.35, 0.5]])
    assert solved.noise.regimes.argmax() == likelihood.periods.get_loc("1984Q1")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"calibration": {"rho": 0.5}}, "both a prior and a calibrated value"),
        ({"calibration": {"corr_b_z": 0.5}}, "no use for corr_b_z"),
        ({"priors": {}}, "alpha needs a prior"),
        ({"break_period": "2020Q1"}, "outside the sample"),
    ],
)
def test_bad_problems_are_named(changes, message):
    with pytest.raises(ConfigError, match=message):
        simulated("correlations", **changes)


def test_decompositions_add_up():
    likelihood, truth = simulated("correlations")
    point = dict(zip(likelihood.problem.priors, truth, strict=True))
    fit = fitted_at(lambda: likelihood.model, likelihood.problem, point, point)
    parts = fit.historical_decomposition("growth")
    assert list(parts.columns) == ["z", "b", "initial"]
    observed = likelihood.problem.sample["growth"].dropna()
    assert_allclose(parts.sum(axis=1)[observed.index], observed, atol=1e-10)
    # z alone is an AR(1), and b comes second in the Cholesky order.
    shares = fit.variance_decomposition(["b", "y"], horizon=1, regime="pre")
    assert_allclose(shares["percent"], [16, 84, 100, 0], atol=1e-10)
    assert_allclose(fit.variance_decomposition(["b"], regime="pre").T, [[16, 84]] * 3)


def test_the_terms_by_period_are_what_each_period_adds_to_the_likelihood():
    likelihood, truth = simulated("correlations")
    sample = likelihood.problem.sample.copy()
    sample.iloc[5], sample.iloc[7, 0] = np.nan, np.nan
    problem = likelihood.problem.seeing(sample)
    whole = ModelLikelihood(likelihood.model, problem)
    terms = whole.value_by_period(whole.solve(truth))
    assert terms.sum() == pytest.approx(whole.value(truth), abs=1e-8) and terms[5] == 0
    for skipped in (1, 8, len(sample) - 3):
        later = problem.seeing(sample, presample=skipped).at(likelihood.model, truth)
        assert terms[skipped:].sum() == pytest.approx(later.log_likelihood, abs=1e-8)


@pytest.fixture(scope="module")
def fitted():
    likelihood, truth = simulated("correlations")
    posterior = likelihood.posterior()
    settings = SamplerSettings(starts=2, chains=2, warmup=80, draws=120, acceptance=0.8)
    modes = find_modes(posterior, settings.starts, seed=1)
    runs = [run_chain(posterior, modes, settings, 1, chain) for chain in range(2)]
    return combine_chains(posterior, likelihood.problem, modes, runs, seed=1), likelihood, truth


def test_parameters_are_recovered(fitted):
    estimate, _, truth = fitted
    draws = estimate.thinned(1000)
    assert (np.abs(draws.mean(axis=0) - truth) < 3 * draws.std(axis=0)).all()
    assert (draws.std(axis=0) < 0.2).all()


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_saved_estimate_opens_here_and_in_arviz(fitted, tmp_path):
    import arviz

    estimate, path = fitted[0], tmp_path / "estimate.nc"
    estimate.save(path)
    read = Estimate.load(path)
    assert (read.problem, read.modes) == (estimate.problem, estimate.modes)
    assert read.diagnostics == estimate.diagnostics
    pd.testing.assert_frame_equal(read.draws, estimate.draws)
    assert arviz.rhat(arviz.from_netcdf(path))["rho"] == estimate.diagnostics.rhat["rho"]
    (cut := tmp_path / "cut.nc").write_bytes(path.read_bytes()[:500])
    with pytest.raises(DataError, match="damaged"):
        Estimate.load(cut)


def test_exhibits_report_the_draws_and_their_shortcomings(fitted, tmp_path):
    estimate, likelihood, _ = fitted
    table = posterior_table(estimate, "Simulated data", {"rho": "ρ"})
    assert table.data.loc["rho", "mean"] == pytest.approx(estimate.draws["rho"].mean())
    assert "have not converged" in table.note and "| ρ " in table.to_markdown()
    assert posterior_statistics(estimate, "test")["test.min_ess"] < 400
    bands = estimate.at_draws(likelihood.model, 50).responses(["y"], 8, "pre", scale=100)
    impact = bands.query("shock == 'z' and horizon == 0").iloc[0]
    assert impact["low"] < estimate.draws["sd_z_pre"].mean() < impact["high"]
    response_figure({"Median": bands}, "Simulated data").save(tmp_path / "responses.png")
    posterior_figure(estimate, "Simulated data").save(tmp_path / "posterior.png")
