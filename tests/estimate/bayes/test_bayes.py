"""The Bayesian machinery against closed forms. All data here are simulated."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special, stats

from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.priors import Posterior, Priors, distribution
from cyclework.estimate.bayes.sampler import chains
from cyclework.estimate.bayes.sampler.chains import run_chain
from cyclework.estimate.bayes.sampler.diagnostics import diagnose
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.sampler.nuts import Point, transition
from cyclework.estimate.bayes.settings import Prior, SamplerSettings

SETTINGS = SamplerSettings(starts=4, chains=4, warmup=150, draws=700, acceptance=0.8)
FAMILIES = {
    "normal": Prior(distribution="normal", mean=1, sd=2),
    "lognormal": Prior(distribution="lognormal", mean=3, sd=2, lower=1),
    "gamma": Prior(distribution="gamma", mean=0.5, sd=1, lower=-1),
    "inverse_gamma": Prior(distribution="inverse_gamma", mean=0.2, sd=1),
    "beta": Prior(distribution="beta", mean=0.2, sd=0.3, lower=-1),
    "uniform": Prior(distribution="uniform", lower=2, upper=5),
}


@dataclass
class Known:
    value_and_gradient: object

    def value(self, x):
        return self.value_and_gradient(x)[0]


def estimated(posterior, settings=SETTINGS):
    modes = find_modes(posterior, settings.starts, seed=1)
    runs = [run_chain(posterior, modes, settings, 1, chain) for chain in range(settings.chains)]
    return modes, pd.concat(runs), diagnose(posterior, runs, seed=1)


@given(st.lists(st.floats(-4, 4), min_size=6, max_size=6))
def test_priors_against_scipy(free):
    priors, free = Priors(FAMILIES), np.array(free)
    values, slopes, density, gradient = priors.evaluate(free)
    peers = [distribution(prior) for prior in FAMILIES.values()]
    expected = sum(peer.logpdf(x) for peer, x in zip(peers, values, strict=True))
    assert density - np.log(slopes).sum() == pytest.approx(expected)
    assert_allclose(priors.free(values), free, atol=1e-9)
    moved = [(priors.evaluate(free + h), priors.evaluate(free - h)) for h in 1e-5 * np.eye(6)]
    assert_allclose(gradient, [(up[2] - down[2]) / 2e-5 for up, down in moved], atol=1e-5)


@pytest.mark.parametrize("name", list(FAMILIES)[:5])
def test_priors_have_the_stated_moments(name):
    prior = FAMILIES[name]
    assert_allclose(distribution(prior).stats(), (prior.mean, prior.sd**2))
    free = Priors({name: prior}).free(
        distribution(prior).ppf((np.arange(20_000) + 0.5) / 20_000)[:, None]
    )
    assert_allclose(np.ravel(Priors({name: prior}).free_moments()), [free.mean(), free.std()], 2e-3)


@pytest.mark.parametrize(
    "fields",
    [
        {"distribution": "beta", "mean": 0.5, "sd": 0.6},
        {"distribution": "beta", "mean": 1, "sd": 0.1},
        {"distribution": "gamma", "mean": -1, "sd": 1},
        {"distribution": "gamma", "mean": 1, "sd": 1, "upper": 3},
        {"distribution": "normal", "mean": 1},
        {"distribution": "uniform", "lower": 2, "upper": 1},
    ],
)
def test_impossible_priors_are_refused(fields):
    with pytest.raises(ConfigError):
        Prior(**fields)


def test_conjugate_posterior_and_marginal_likelihood():
    """Correlated regression slopes, a binomial share, and a parameter that the data ignore."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(30, 1)) + 0.2 * rng.normal(size=(30, 5))
    y = X.sum(axis=1) + rng.normal(size=30)

    def likelihood(x):
        errors, share = y - X @ x[:5], x[5]
        value = -(errors @ errors + 30 * np.log(2 * np.pi)) / 2 + np.log(share * (1 - share) ** 9)
        return value, np.r_[X.T @ errors, 1 / share - 9 / (1 - share), 0]

    priors = {f"b{i}": Prior(distribution="normal", mean=0, sd=2) for i in range(5)}
    priors |= {"share": Prior(distribution="uniform", lower=0, upper=1), "idle": FAMILIES["gamma"]}
    modes, draws, found = estimated(Posterior(Priors(priors), Known(likelihood)))

    covariance = np.linalg.inv(X.T @ X + np.eye(5) / 4)
    mean, slopes = covariance @ X.T @ y, draws.iloc[:, :5]
    assert len(modes.modes) == 1
    assert_allclose(list(modes.peak.values())[:6], [*mean, 0.1], atol=2e-3)
    assert_allclose(slopes.mean(), mean, atol=0.06)
    assert_allclose(slopes.cov(), covariance, atol=0.1 * covariance.max())
    assert stats.kstest(draws["share"][::5], stats.beta(2, 10).cdf).pvalue > 0.01
    exact = stats.multivariate_normal(cov=4 * X @ X.T + np.eye(30)).logpdf(y) + special.betaln(
        2, 10
    )
    assert abs(found.log_marginal_likelihood - exact) < 4 * found.log_marginal_likelihood_se < 0.1
    assert max(found.rhat.values()) < 1.01 and min(found.ess.values()) > 400
    assert found.uninformed == ["idle"]


def test_two_separate_modes_get_their_weights():
    def likelihood(x):
        centres, sds = np.array([-0.8, 0.8]), np.array([0.05, 0.1])
        parts = np.log([0.25, 0.75] / sds) - ((x - centres) / sds) ** 2 / 2
        return np.logaddexp(*parts), special.softmax(parts) @ ((centres - x) / sds**2)[:, None]

    posterior = Posterior(
        Priors({"x": Prior(distribution="normal", mean=0, sd=9)}), Known(likelihood)
    )
    modes, draws, found = estimated(posterior, SETTINGS.model_copy(update={"starts": 8}))
    assert len(modes.relevant) == 2
    assert (draws["x"] > 0).mean() == pytest.approx(0.75, abs=0.03)
    assert found.rhat["x"] < 1.01


def test_a_mode_on_a_wall_is_reported_and_still_sampled():
    def likelihood(x):
        return (0.0 if x[0] > 1 else -np.inf), np.zeros(1)

    priors = Priors({"x": Prior(distribution="normal", mean=0.5, sd=1)})
    modes, draws, _ = estimated(Posterior(priors, Known(likelihood)))
    assert not modes.modes[0].converged
    assert draws["x"].mean() == pytest.approx(stats.truncnorm(0.5, np.inf, 0.5).mean(), abs=0.08)
    assert draws["diverging"].mean() < 0.01


@pytest.mark.parametrize("wall", [8.0, np.inf])
def test_a_step_that_is_far_too_long_diverges_even_if_it_ends_beyond_a_wall(wall):
    def density(x):
        return -x @ x / 2 if abs(x[0]) < wall else -np.inf, -x

    start = Point(np.ones(1), *density(np.ones(1)))
    rngs = map(np.random.default_rng, range(20))
    assert all(transition(density, start, np.eye(1), 50.0, rng).diverged for rng in rngs)


@pytest.mark.parametrize(
    ("fields", "slope", "bound"),
    [
        ({"distribution": "beta", "mean": 0.15, "sd": 0.22}, 0, 0),  # infinite at 0
        ({"distribution": "beta", "mean": 0.85, "sd": 0.22}, 0, 1),
        ({"distribution": "gamma", "mean": 1, "sd": 4, "lower": -1}, 0, -1),
        ({"distribution": "gamma", "mean": 2, "sd": 2}, 0, 0),  # the exponential
        ({"distribution": "uniform", "lower": 2, "upper": 5}, 3, 5),
        ({"distribution": "normal", "mean": 0, "sd": 1, "truncated": (0, None)}, 0, 0),
        ({"distribution": "normal", "mean": 0, "sd": 1, "truncated": (0, None)}, 0.5, None),
        ({"distribution": "lognormal", "mean": 5, "sd": 50}, 0, None),  # near 0, but inside
        ({"distribution": "gamma", "mean": 2, "sd": 1}, -1000, None),
    ],
)
def test_a_mode_on_a_pole_or_bound_is_told_from_one_inside(fields, slope, bound):
    priors = {"x": Prior(**fields)}
    posterior = Posterior(Priors(priors), Known(lambda x: (slope * x[0], np.full(1, slope))))
    expected = {} if bound is None else {"x": bound}
    assert find_modes(posterior, 2, seed=1).on_bounds(priors) == expected


def test_the_other_parameters_are_at_their_best_given_one_at_its_pole():
    def likelihood(x):
        gap = x[1] - 2 * x[0] - 1
        return -(gap**2) / 2, np.array([2 * gap, -gap])

    priors = {"x": Prior(distribution="beta", mean=0.15, sd=0.22)}
    priors["y"] = Prior(distribution="normal", mean=0, sd=1)
    peak = find_modes(Posterior(Priors(priors), Known(likelihood)), 2, seed=1).peak
    assert peak["x"] < 1e-8 and peak["y"] == pytest.approx(0.5, abs=2e-3)


def test_a_hessian_that_is_not_positive_definite_is_reported_and_crashes_nothing():
    """The only start is the bottom of the valley in exp(x²/2 - x⁴/4)."""
    priors = Priors({"x": Prior(distribution="normal", mean=0, sd=1)})
    posterior = Posterior(priors, Known(lambda x: (x[0] ** 2 - x[0] ** 4 / 4, 2 * x - x**3)))
    modes, draws, _ = estimated(posterior, SETTINGS.model_copy(update={"starts": 1}))
    assert not modes.modes[0].positive_definite
    assert (draws["x"] ** 4 - draws["x"] ** 2).mean() == pytest.approx(1, abs=0.25)  # by parts


@pytest.mark.parametrize("calls", [150, 500])
def test_a_killed_chain_resumes_to_the_same_draws(tmp_path, monkeypatch, calls):
    monkeypatch.setattr(chains, "CHECKPOINT_SECONDS", 0)
    settings = SETTINGS.model_copy(update={"warmup": 40, "draws": 100})
    checkpoint, seen = tmp_path / "chain.npz", []

    def likelihood(x):
        seen.append(x)
        if len(seen) == limit:
            raise KeyboardInterrupt
        return -x @ x / 2, -x

    posterior, limit = Posterior(Priors(FAMILIES), Known(likelihood)), None
    modes = find_modes(posterior, 1, seed=1)
    seen.clear()
    unbroken, whole = run_chain(posterior, modes, settings, 1, 0), len(seen)
    seen, limit = [], calls
    with pytest.raises(KeyboardInterrupt):
        run_chain(posterior, modes, settings, 1, 0, checkpoint)
    kept, seen, limit = checkpoint.read_bytes(), [], None
    assert run_chain(posterior, modes, settings, 1, 0, checkpoint).equals(unbroken)
    assert len(seen) < whole - calls / 2 and not checkpoint.exists()

    other = run_chain(posterior, modes, settings, 2, 0)
    for foreign in (kept, kept[:100]):
        checkpoint.write_bytes(foreign)
        assert run_chain(posterior, modes, settings, 2, 0, checkpoint).equals(other)
