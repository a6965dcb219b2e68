import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import DataError, EstimationError, ModelError
from cyclework.estimate.filtering.kalman import Noise, kalman_filter, kalman_smoother


def simulated(rng, n, k, p, periods):
    transition = rng.normal(size=(n, n))
    transition *= 0.95 / np.abs(np.linalg.eigvals(transition)).max()
    space = StateSpace(
        transition, rng.normal(size=(n, k)), rng.normal(size=(p, n)), rng.normal(size=p)
    )
    states = simulate(space, rng.normal(size=(periods, k)))
    return space, space.mean + states @ space.design.T


@given(st.integers(0, 10_000), st.integers(3, 14), st.booleans(), st.booleans(), st.booleans())
def test_against_statsmodels(seed, n, gaps, errors, broken):
    rng, periods, k = np.random.default_rng(seed), 120, 3
    p = n if errors else 2
    space, data = simulated(rng, n, k, p, periods)
    if gaps:
        data[rng.random(data.shape) < 0.03] = data[:5, 0] = data[90] = np.nan
    roots = np.eye(k) + 0.2 * rng.normal(size=(2, k, k))
    covariances = roots @ roots.transpose(0, 2, 1)
    regimes = (np.arange(periods) >= (70 if broken else periods)).astype(int)
    measurement = rng.random(p) + 0.1 if errors else np.zeros(p)
    noise = Noise(covariances, regimes, measurement)

    peer = KalmanSmoother(p, n, k, tolerance=0)
    peer.bind(data)
    peer["transition"], peer["selection"], peer["design"], peer["obs_intercept"] = space
    peer["obs_cov"] = np.diag(measurement)
    # statsmodels dates a shock by the period that it leaves.
    peer["state_cov"] = covariances[np.r_[regimes[1:], 0]].transpose(1, 2, 0)
    peer.initialize_stationary()
    expected = peer.smooth()

    filtered, smoothed = kalman_filter(space, data, noise), kalman_smoother(space, data, noise)
    assert filtered.log_likelihood == pytest.approx(expected.llf, abs=1e-6)
    assert_allclose(filtered.states, expected.filtered_state.T, atol=1e-6)
    assert_allclose(filtered.innovations, expected.forecasts_error.T, atol=1e-6)
    assert_allclose(smoothed.states, expected.smoothed_state.T, atol=1e-6)
    assert_allclose(smoothed.shocks[1:], expected.smoothed_state_disturbance.T[:-1], atol=1e-6)


@pytest.mark.parametrize(("n", "p"), [(1, 1), (7, 1), (8, 8), (30, 5), (45, 19)])
@pytest.mark.parametrize("unit", [1e-20, 1, 1e20])
def test_any_size_and_unit_from_a_known_start_with_a_gap_after_the_gain_has_settled(n, p, unit):
    rng, periods = np.random.default_rng(n), 400
    space, data = simulated(rng, n, p, p, periods)
    data[350, 0] = np.nan
    start = rng.normal(size=n)
    peer = KalmanSmoother(p, n, p, tolerance=0, obs_cov=np.eye(p), state_cov=np.eye(p))
    peer.bind(data)
    peer["transition"], peer["selection"], peer["design"], peer["obs_intercept"] = space
    peer.initialize_known(start, np.eye(n))
    expected = peer.smooth()

    scaled = space._replace(design=unit * space.design, mean=unit * space.mean)
    noise = Noise(np.eye(p), None, np.full(p, unit**2), start, np.eye(n))
    smoothed = kalman_smoother(scaled, unit * data, noise)
    jacobian = np.isfinite(data).sum() * np.log(unit)
    assert smoothed.log_likelihood + jacobian == pytest.approx(expected.llf, abs=1e-6)
    assert_allclose(smoothed.states, expected.smoothed_state.T, atol=1e-6)


def test_faults_are_named():
    space, data = simulated(np.random.default_rng(0), 3, 1, 2, 10)
    with pytest.raises(EstimationError, match="singular"):
        kalman_filter(space, data, Noise(np.eye(1)))
    with pytest.raises(DataError, match="2 observables"):
        kalman_filter(space, data[:, :1], Noise(np.eye(1)))
    with pytest.raises(DataError, match="agree in size"):
        kalman_filter(space, data, Noise(np.eye(1), regimes=np.arange(10)))
    with pytest.raises(DataError, match="agree in size"):
        kalman_filter(space, data, Noise(np.eye(2)))
    with pytest.raises(ModelError, match="no stationary distribution"):
        kalman_filter(space._replace(transition=np.eye(3)), data, Noise(np.eye(1)))
