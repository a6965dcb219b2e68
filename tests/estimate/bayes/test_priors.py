"""Bounds on any prior, and the two inverse gammas, against scipy and quadrature."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import cyclework as cw
from cyclework.estimate.bayes.problems.priors import Priors, distribution
from cyclework.estimate.bayes.settings import Prior

PRIORS = {
    "above": Prior(distribution="normal", mean=1, sd=2, truncated=(0, None)),
    "below": Prior(distribution="normal", mean=1, sd=2, truncated=(-np.inf, 0.5)),
    "lognormal": Prior(distribution="lognormal", mean=3, sd=2, lower=1, truncated=(2, 9)),
    "gamma": Prior(distribution="gamma", mean=0.5, sd=1, lower=-1, truncated=(None, 2)),
    "inverse": Prior(distribution="inverse_gamma", mean=0.2, sd=np.inf, truncated=(0.1, None)),
    "root": Prior(distribution="inverse_gamma_1", mean=0.1, sd=2),
    "cut root": Prior(distribution="inverse_gamma_1", mean=0.1, sd=np.inf, truncated=(0.01, 3)),
    "beta": Prior(distribution="beta", mean=0.5, sd=0.2, truncated=(0.3, 0.95)),
    "uniform": Prior(distribution="uniform", lower=2, upper=5, truncated=(3, None)),
    "weibull": Prior(distribution="weibull", mean=2, sd=0.5, lower=1),
}
FREED, PEERS = Priors(PRIORS), [distribution(prior) for prior in PRIORS.values()]


@given(st.lists(st.floats(-3, 3), min_size=len(PRIORS), max_size=len(PRIORS)))
def test_densities_and_gradients(free):
    free = np.array(free)
    values, slopes, density, gradient = FREED.evaluate(free)
    expected = sum(peer.logpdf(x) for peer, x in zip(PEERS, values, strict=True))
    assert density - np.log(slopes).sum() == pytest.approx(expected)
    assert_allclose(FREED.free(values), free, atol=1e-9)
    moved = [(FREED.evaluate(free + h), FREED.evaluate(free - h)) for h in 1e-5 * np.eye(len(free))]
    assert_allclose(gradient, [(up[2] - down[2]) / 2e-5 for up, down in moved], atol=1e-4)
    bends = [np.log(up[1] / down[1]).sum() / 2e-5 for up, down in moved]
    assert_allclose(FREED.log_slope_gradient(free), bends, atol=1e-6)


@pytest.mark.parametrize("name", PRIORS)
def test_each_integrates_to_one_with_the_moments_that_the_search_assumes(name):
    priors, grid = Priors({name: PRIORS[name]}), np.arange(-25, 25, 0.05)
    weights = 0.05 * np.exp([priors.evaluate([z])[2] for z in grid])
    assert weights.sum() == pytest.approx(1, abs=1e-6)
    mean = weights @ grid
    expected = [mean, (weights @ (grid - mean) ** 2) ** 0.5]
    assert_allclose(np.ravel(priors.free_moments()), expected, atol=5e-3)


def test_a_truncated_normal_is_scipys():
    ours, theirs = PEERS[0], stats.truncnorm(-0.5, np.inf, 1, 2)
    assert_allclose(ours.logpdf([-1, 0.3, 4]), theirs.logpdf([-1, 0.3, 4]))
    assert_allclose([ours.mean(), ours.std()], [theirs.mean(), theirs.std()], rtol=1e-6)


@pytest.mark.parametrize("sd", [1e-3, 0.05, 2, np.inf])
def test_the_first_inverse_gamma_has_its_moments_and_an_inverse_gamma_square(sd):
    belief = distribution(Prior(distribution="inverse_gamma_1", mean=0.1, sd=sd))
    assert_allclose([belief.mean(), belief.std()], [0.1, sd], rtol=1e-6)
    shape, _, _, scale = belief.args
    assert belief.cdf(0.1) == pytest.approx(stats.invgamma(shape, scale=scale**2).cdf(0.01))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"distribution": "beta", "mean": 0.9, "sd": 0.4}, "sd below 0.3"),
        ({"distribution": "gamma", "mean": 1, "sd": np.inf}, "infinite sd"),
        ({"distribution": "gamma", "mean": 1, "sd": np.nan}, "sd"),
        ({"distribution": "normal", "mean": 1, "sd": 1, "lower": 0}, "`truncated`"),
        ({"distribution": "beta", "mean": 0.5, "sd": 0.1, "truncated": (1, 2)}, "leave part"),
        ({"distribution": "normal", "mean": 0, "sd": 1, "truncated": (np.nan, 2)}, "must rise"),
        ({"distribution": "normal", "mean": 0, "sd": 1, "truncated": (9, 10)}, "no probability"),
        ({"distribution": "inv_gamma", "mean": 1, "sd": 1}, "inverse_gamma_1"),
        ({"distribution": "normal", "mean": 1, "std": 1}, "Did you mean `sd`"),
    ],
)
def test_a_prior_that_cannot_exist_is_named(fields, message):
    with pytest.raises(cw.CycleworkError, match=message):
        Priors({"x": Prior(**fields)})


def test_every_prior_survives_a_file():
    problem = cw.Problem(calibration={}, priors=PRIORS, first_period="2000", observations={})
    assert cw.Problem.model_validate_json(problem.model_dump_json()) == problem


@pytest.mark.parametrize(("kind", "needed"), [(Prior, "distribution"), (cw.Problem, "priors")])
def test_a_call_with_no_arguments_says_what_to_give(kind, needed):
    with pytest.raises(cw.CycleworkError, match=f"got no arguments. Give .*`{needed}`"):
        kind()


def test_an_empty_prior_within_a_problem_keeps_its_key():
    with pytest.raises(cw.CycleworkError, match=r"priors\.rho\.distribution` is missing"):
        cw.Problem(calibration={}, priors={"rho": {}}, first_period="2000", observations={})
