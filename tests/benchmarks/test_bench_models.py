"""The benchmark's New Keynesian models, against the textbook and against gEconpy."""

import os
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from benchmarks.evaluations import CASES, Evaluations
from benchmarks.geconpy_race import geconpy_timer, require_agreement
from benchmarks.random_walk import ACCEPTANCE, tuned_proposal
from cyclework.errors import CycleworkError
from cyclework.estimate.bayes.problems.priors import Posterior, Priors
from cyclework.estimate.bayes.settings import Prior

pytestmark = pytest.mark.slow


def solved(name, **changes):
    case = CASES[name]
    values = case.calibration | case.values | changes
    return case.model.solve({x: values[x] for x in case.model.parameters}), values


@pytest.mark.parametrize(("name", "sizes"), [("small", (10, 3, 12)), ("medium", (31, 7, 27))])
def test_sizes_and_labels(name, sizes):
    model, problem = CASES[name].model, CASES[name].problem()
    assert (len(model.structure.variables), len(model.exogenous), len(problem.priors)) == sizes
    assert problem.sample.shape == (200, sizes[1])
    assert all(series.startswith("simulated_") for series in problem.sample)


def test_without_trend_inflation_or_smoothing_the_small_model_is_the_three_equation_one():
    solution, p = solved("small", pi_bar=1.0, rho_R=0.0)
    beta, theta, sigma, rho = p["beta"], p["theta"], p["sigma"], p["rho_v"]
    kappa = (1 - theta) * (1 - beta * theta) / theta * (sigma + p["varphi"])
    demand = (1 - beta * rho) * (sigma * (1 - rho) + p["phi_y"]) + kappa * (p["phi_pi"] - rho)
    to_policy = solution.loadings("y", "pi") @ solution.space.impact[:, 2]
    np.testing.assert_allclose(to_policy, [-(1 - beta * rho) / demand, -kappa / demand])


def test_the_medium_model_has_the_textbook_phillips_curves():
    solution, p = solved("medium")
    T, beta = solution.space.transition, p["beta"]
    names = "pi", "mc", "tau", "pi_w", "w", "n", "lam", "chi"
    # Responses to each shock, in the three quarters that follow it.
    states = [np.linalg.matrix_power(T, t) @ solution.space.impact for t in range(3)]
    pi, mc, tau, pi_w, w, n, lam, chi = np.stack([solution.loadings(*names) @ x for x in states], 1)
    wage_gap = (chi + p["varphi"] * n - lam - w) / (1 + p["eps_w"] * p["varphi"])
    for x, inflation, gap in (("p", pi, mc + tau), ("w", pi_w, wage_gap)):
        theta, unindexed = p[f"theta_{x}"], inflation[1:] - p[f"iota_{x}"] * pi[:-1]
        slope = (1 - theta) * (1 - beta * theta) / theta
        np.testing.assert_allclose(unindexed[0] - beta * unindexed[1], slope * gap[1], atol=1e-10)


@pytest.mark.parametrize(
    "factors", [(1 + 1e-7, 1, 1), (1, 1 + 1e-7, 1), (1, 1, 1.0001), (np.nan, 1, 1), (1, 1, np.nan)]
)
def test_a_peer_that_computes_something_else_is_not_timed(factors):
    ours = Evaluations(CASES["small"])
    value, gradient = ours.likelihood.value_and_gradient(ours.points[0])
    require_agreement(ours, [value], value, gradient.tolist())
    with pytest.raises(CycleworkError, match="times mean nothing"):
        require_agreement(ours, *map(np.multiply, factors, ([value], value, gradient)))


def test_a_walk_on_a_lognormal_is_tuned_as_on_the_normal_of_its_logarithm():
    priors = {"x": Prior(distribution="lognormal", mean=np.exp(0.5), sd=np.sqrt(np.e**2 - np.e))}
    posterior = Posterior(Priors(priors), SimpleNamespace(value=lambda _: 0.0))
    draws = pd.DataFrame({"x": np.random.default_rng(0).lognormal(size=10_000)})
    covariance, scale = tuned_proposal(posterior, priors, draws)
    assert covariance.loc["x", "x"] == pytest.approx(1, abs=0.05)
    assert 2 / np.pi * np.arctan(2 / scale) == pytest.approx(ACCEPTANCE, abs=0.03)


@pytest.mark.skipif(
    "CYCLEWORK_TEST_GECONPY" not in os.environ,
    reason="gEconpy is optional: set CYCLEWORK_TEST_GECONPY to a folder for its environment",
)
@pytest.mark.parametrize("name", CASES)
def test_geconpy_agrees(name):
    folder = Path(os.environ["CYCLEWORK_TEST_GECONPY"])
    with geconpy_timer(folder, Evaluations(CASES[name])) as seconds:
        assert seconds("gradient") > 0
