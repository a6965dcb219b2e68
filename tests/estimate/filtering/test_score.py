"""The likelihood's derivatives on random systems, against differences of statsmodels' filter."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.estimate.filtering.kalman import Noise
from cyclework.estimate.filtering.kernels import forward_pass, score_pass


def kalman_score(space, data, noise):
    """The log-likelihood, and its derivatives in T, Z, the mean, the shocks and the errors."""
    (T, R, Z, mean), (shocks, regimes, errors, start, P) = space, noise
    (p, n), E = Z.shape, np.vstack([np.eye(len(T)), Z[::-1]])
    _, value, _, _, history = forward_pass(
        data, E, T, R, mean, shocks, regimes, errors, start, E @ P @ E.T, True
    )
    d_M, d_news, d_mean = np.zeros((n + p, n)), np.zeros((3, n + p, n + p)), np.zeros(p)
    score_pass(history, regimes, 1.0, d_M, d_news, d_mean)
    d_E = d_M @ T.T + 2 * (d_news @ E @ np.array([*(R @ shocks @ R.T), P])).sum(axis=0)
    d_shocks, d_errors = (E @ R).T @ d_news[:2] @ E @ R, d_news.sum(axis=0).diagonal()
    return value, E.T @ d_M, d_E[n:][::-1], d_mean, d_shocks, d_errors[n:][::-1]


def by_statsmodels(space, data, noise):
    (T, R, Z, mean), (p, n) = space, space.design.shape
    peer = KalmanFilter(p, n, n, obs_cov=np.diag(noise.measurement), tolerance=0)
    peer.bind(data)
    peer["transition"], peer["design"], peer["obs_intercept"] = T, Z, mean[:, None]
    news = R @ noise.shocks @ R.T
    peer["selection"], peer["state_cov"] = np.eye(n), news[np.roll(noise.regimes, -1)].T.copy()
    peer.initialize_known(noise.initial_state, noise.initial_covariance)
    return peer.loglike()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.integers(0, 10_000),
    st.integers(1, 19),
    st.integers(1, 6),
    st.sampled_from([1, 2, 3, 150]),  # in the longest, the gain settles
)
def test_the_slope_in_a_random_direction(seed, n, p, periods):
    rng = np.random.default_rng(seed)
    T, roots = rng.normal(size=(n, n)), rng.normal(size=(2, 3, 3))
    T *= 0.6 / np.abs(np.linalg.eigvals(T)).max()
    R, data = rng.normal(size=(n, 3)), rng.normal(size=(periods, p))
    data[1 : 1 + seed % 3, 0] = data[100:101] = np.nan
    regimes = (np.arange(periods) >= seed % 2 * 50 + 1).astype(int)
    start = np.zeros(n), np.eye(n)
    point = T, rng.normal(size=(p, n)), rng.normal(size=p), roots @ roots.mT, rng.uniform(1, 2, p)
    direction = [rng.normal(size=each.shape) for each in point]
    direction[3] += direction[3].mT

    def at(step):
        T, Z, mean, shocks, errors = (x + step * d for x, d in zip(point, direction, strict=True))
        return StateSpace(T, R, Z, mean), data, Noise(shocks, regimes, errors, *start)

    value, *derivatives = kalman_score(*at(0))
    assert value == pytest.approx(by_statsmodels(*at(0)), rel=1e-10)
    expected = (by_statsmodels(*at(1e-6)) - by_statsmodels(*at(-1e-6))) / 2e-6
    slope = sum((x * d).sum() for x, d in zip(derivatives, direction, strict=True))
    assert slope == pytest.approx(expected, rel=1e-6, abs=1e-5)
