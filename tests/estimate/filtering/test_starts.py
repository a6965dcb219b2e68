"""Diffuse and huge starts, presamples and smoothed variances, against answers from outside."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, stats
from statsmodels.tsa.statespace.initialization import Initialization
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import cyclework as cw
from cyclework.errors import EstimationError, ModelError

TREND = np.array([[1.0, 1.0], [0.0, 1.0]])


def trend_and_cycle(seed, errors):
    """A local linear trend and two stationary states, seen in two series with gaps."""
    rng = np.random.default_rng(seed)
    T = linalg.block_diag(TREND, rng.uniform(-0.45, 0.45, (2, 2)))
    space = cw.StateSpace(T, np.eye(4), rng.normal(size=(2, 4)), rng.normal(size=2))
    roots = np.eye(4) + 0.2 * rng.normal(size=(2, 4, 4))
    noise = cw.Noise(
        roots @ roots.transpose(0, 2, 1), np.arange(40) // 25, errors * rng.uniform(0.1, 1, 2)
    )
    data = rng.normal(size=(40, 2)).cumsum(axis=0)
    data[rng.random(data.shape) < 0.2] = data[seed % 3] = np.nan
    return space, data, noise


def by_statsmodels(space, data, noise, start, presample=0):
    peer = KalmanSmoother(2, 4, 4, tolerance=0, loglikelihood_burn=presample)
    peer.bind(data)
    peer["transition"], peer["selection"], peer["design"], peer["obs_intercept"] = space
    peer["obs_cov"] = np.diag(noise.measurement)
    # statsmodels dates a shock by the period that it leaves.
    peer["state_cov"] = noise.shocks[np.r_[noise.regimes[1:], 0]].transpose(1, 2, 0)
    peer.initialize(start)
    return peer.smooth()


def assert_agree(space, data, noise, expected, **options):
    filtered = cw.kalman_filter(space, data, noise, **options)
    smoothed = cw.kalman_smoother(space, data, noise, **options)
    assert filtered.log_likelihood == pytest.approx(expected.llf, abs=1e-6)
    assert smoothed.log_likelihood == pytest.approx(expected.llf, abs=1e-6)
    later = expected.nobs_diffuse  # until then statsmodels forecasts each series from the last
    for ours, theirs in (
        (filtered.states, expected.filtered_state),
        (filtered.innovations[later:], expected.forecasts_error[:, later:]),
        (smoothed.states, expected.smoothed_state),
        (smoothed.state_covariances, expected.smoothed_state_cov),
        (smoothed.shocks[1:], expected.smoothed_state_disturbance[..., :-1]),
        (smoothed.shock_covariances[1:], expected.smoothed_state_disturbance_cov[..., :-1]),
    ):
        assert_allclose(ours, np.moveaxis(theirs, -1, 0), rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("errors", "diffuse", "presample"), [(1, True, 0), (0, [0, 1], 6)])
def test_a_diffuse_trend_beside_a_stationary_cycle(seed, errors, diffuse, presample):
    space, data, noise = trend_and_cycle(seed, errors)
    start = Initialization(4)
    start.set((0, 2), "diffuse")
    start.set((2, 4), "stationary")
    expected = by_statsmodels(space, data, noise, start, presample)
    assert_agree(space, data, noise, expected, diffuse=diffuse, presample=presample)


@pytest.mark.parametrize("seed", range(3))
def test_variances_and_a_presample_from_a_stationary_start(seed):
    space, data, noise = trend_and_cycle(seed, errors=seed % 2)
    space = space._replace(transition=0.8 * space.transition)
    expected = by_statsmodels(space, data, noise, Initialization(4, "stationary"), presample=4)
    assert_agree(space, data, noise, expected, presample=4)


@pytest.mark.parametrize("seed", range(4))
def test_unit_roots_are_found_in_any_basis(seed):
    space, data, noise = trend_and_cycle(seed, errors=1)
    A = np.random.default_rng(seed).normal(size=(4, 4))
    back = np.linalg.inv(A)
    mixed = cw.StateSpace(A @ space.transition @ back, A, space.design @ back, space.mean)
    usual, other = (
        cw.kalman_smoother(each, data, noise, diffuse=True, presample=6) for each in (space, mixed)
    )
    assert other.log_likelihood == pytest.approx(usual.log_likelihood, abs=1e-6)
    assert_allclose(other.states @ back.T, usual.states, atol=1e-6)
    assert_allclose(other.shocks, usual.shocks, atol=1e-6)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_an_integrated_series_has_the_likelihood_of_its_differences(order):
    T = linalg.companion(np.poly([1.0] * order))
    space = cw.StateSpace(T, np.eye(order, 1), np.eye(1, order), [0])
    data = np.random.default_rng(order).normal(size=30)
    filtered = cw.kalman_filter(space, data, cw.Noise(4), diffuse=True, presample=order)
    expected = stats.norm(scale=2).logpdf(np.diff(data, order)).sum()
    assert filtered.log_likelihood == pytest.approx(expected)


@pytest.mark.parametrize("rounding", [0, 3e-17])
def test_a_level_that_nobody_observes_stays_unknown_and_changes_nothing(rounding):
    data = np.random.default_rng(0).normal(size=20)
    space = cw.StateSpace([[0.5, rounding], [1, 1]], [[1], [0]], [[1, rounding]], [0])
    smoothed = cw.kalman_smoother(space, data, cw.Noise(1), diffuse=True)
    alone = cw.kalman_filter(cw.StateSpace([[0.5]], [[1]], [[1]], [0]), data, cw.Noise(1))
    assert smoothed.log_likelihood == pytest.approx(alone.log_likelihood)
    assert_allclose(smoothed.state_variances, [[0, np.inf]] * 20, atol=1e-12)
    assert_allclose(np.diff(smoothed.states[:, 1]), data[:-1])
    with pytest.raises(ModelError, match="depends on one that is"):
        cw.kalman_filter(space, data, cw.Noise(1), diffuse=[0])


def test_diffuse_constants_are_least_squares():
    data = np.random.default_rng(1).normal(size=25)
    space = cw.StateSpace(TREND, np.eye(2), [[1, 0]], [0])
    smoothed = cw.kalman_smoother(space, data, cw.Noise(np.zeros((2, 2)), None, [3]), diffuse=True)
    X = np.vander(np.arange(25), 2, increasing=True)
    assert_allclose(smoothed.states[0], np.linalg.lstsq(X, data)[0])
    assert_allclose(smoothed.state_covariances[0], 3 * np.linalg.inv(X.T @ X))


def test_the_first_shock_is_its_regression_on_the_first_state():
    space = cw.StateSpace([[0.6]], [[1]], [[1]], [0])
    smoothed = cw.kalman_smoother(space, [2.0, 1.0], cw.Noise(1))
    assert_allclose(smoothed.shocks.ravel(), [2 * 0.64, 1 - 1.2])
    assert_allclose(smoothed.shock_variances.ravel(), [0.36, 0], atol=1e-12)
    narrow = cw.kalman_smoother(space, [2.0, 1.0], cw.Noise(1, initial_covariance=0.5))
    assert np.isnan(narrow.shock_variances[0])


def in_sixty_digits(T, Q, H, start, data):
    """Rauch, Tung and Striebel's smoother, with the first state observed."""
    with mpmath.workdps(60):
        T, Q = mpmath.matrix(T.tolist()), mpmath.matrix(Q.tolist())
        a, P, kept, total = mpmath.zeros(2, 1), start * mpmath.eye(2), [], 0
        for y in data:
            error, F = y - a[0], P[0, 0] + H
            total -= (mpmath.log(2 * mpmath.pi * F) + error**2 / F) / 2
            kept.append((a + P[:, 0] * error / F, P - P[:, 0] * P[0, :] / F))
            a, P = T * kept[-1][0], T * kept[-1][1] * T.T + Q
        for t in reversed(range(len(data) - 1)):
            (a, P), (later, V) = kept[t : t + 2]
            ahead = T * P * T.T + Q
            J = P * T.T * ahead**-1
            kept[t] = a + J * (later - T * a), P + J * (V - ahead) * J.T
    means, covariances = (
        np.array([x.tolist() for x in part], float) for part in zip(*kept, strict=True)
    )
    return float(total), means[..., 0], covariances


@pytest.mark.parametrize("start", [1e-5, 1e-3, 1e2, 1e6, 1e10, 1e14])
def test_a_huge_first_variance_costs_no_accuracy(start):
    T, Q, H = np.array([[1, 1], [0, 0.9999]]), np.diag([1e-6, 1e-8]), 1e-6
    data = 9 + 0.005 * np.arange(30) + 1e-3 * np.random.default_rng(2).normal(size=30)
    log_likelihood, means, covariances = in_sixty_digits(T, Q, H, start, data)
    space, noise = cw.StateSpace(T, np.eye(2), [[1, 0]], [0]), cw.Noise(Q, None, [H])
    smoothed = cw.kalman_smoother(space, data, noise._replace(initial_covariance=start * np.eye(2)))
    assert smoothed.log_likelihood == pytest.approx(log_likelihood, rel=1e-9, abs=1e-4)
    assert_allclose(smoothed.states, means, rtol=0, atol=1e-4 * H**0.5)
    assert_allclose(smoothed.state_covariances, covariances, rtol=1e-4, atol=1e-6 * H)
    with pytest.raises(EstimationError, match="pass diffuse=True"):
        cw.kalman_filter(space, data, noise._replace(initial_covariance=1e30 * np.eye(2)))
