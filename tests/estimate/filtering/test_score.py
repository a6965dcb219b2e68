"""The likelihood's derivatives on random systems, against differences of statsmodels' filter."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import solve_discrete_lyapunov
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from cyclework.dsge.analysis.moments import state_covariance
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.estimate.filtering.kalman import Noise
from cyclework.estimate.filtering.kernels import forward_pass, score_pass


def kalman_score(space, data, noise):
    """The log-likelihood, and its derivatives in T, Z, the mean, the shocks and the errors."""
    (T, R, *_), (shocks, regimes, errors, *start) = space, noise
    if stationary := noise.initial_covariance is None:
        start = np.zeros(len(T)), state_covariance(space, shocks[regimes[0]])
    _, value, _, _, history = forward_pass(
        data, *space, shocks, regimes, errors, *start, np.arange(len(T)), True
    )
    return value, *score_pass(history, T, R, shocks, regimes, *start, stationary)


def by_statsmodels(space, data, noise):
    (T, R, Z, mean), (p, n) = space, space.design.shape
    peer = KalmanFilter(p, n, n, obs_cov=np.diag(noise.measurement), tolerance=0)
    peer.bind(data)
    peer["transition"], peer["design"], peer["obs_intercept"] = T, Z, mean[:, None]
    news = R @ noise.shocks @ R.T
    peer["selection"], peer["state_cov"] = np.eye(n), news[np.roll(noise.regimes, -1)].T.copy()
    if noise.initial_covariance is None:
        peer.initialize_known(np.zeros(n), solve_discrete_lyapunov(T, news[noise.regimes[0]]))
    else:
        peer.initialize_known(noise.initial_state, noise.initial_covariance)
    return peer.loglike()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.integers(0, 10_000),
    st.integers(1, 19),
    st.integers(1, 6),
    st.sampled_from([1, 2, 3, 150]),  # in the longest, the gain settles
    st.booleans(),
)
def test_the_slope_in_a_random_direction(seed, n, p, periods, stationary):
    rng = np.random.default_rng(seed)
    T, roots = rng.normal(size=(n, n)), rng.normal(size=(2, 3, 3))
    T *= 0.6 / np.abs(np.linalg.eigvals(T)).max()
    R, data = rng.normal(size=(n, 3)), rng.normal(size=(periods, p))
    data[1 : 1 + seed % 3, 0] = data[100:101] = np.nan
    regimes = (np.arange(periods) >= seed % 2 * 50 + 1).astype(int)
    start = (None, None) if stationary else (rng.normal(size=n), np.eye(n))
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
