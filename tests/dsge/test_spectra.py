import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from cyclework.dsge.analysis import spectra
from cyclework.dsge.analysis.moments import autocovariances
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import DataError, ModelError

ONE = np.ones((1, 1))


def ar1(rho):
    return StateSpace(rho * ONE, ONE, ONE, np.zeros(1))


@given(st.floats(-0.8, 0.999), st.floats(2.01, 20), st.floats(1.1, 1e3))
def test_a_band_of_an_autoregression_has_its_closed_form(rho, shortest, ratio):
    def up_to(period):
        return 2 / np.pi * np.arctan((1 + rho) / (1 - rho) * np.tan(np.pi / period)) / (1 - rho**2)

    ours = spectra.window_covariance(ar1(rho), ONE, spectra.band(shortest, shortest * ratio), ONE)
    assert ours.item() == pytest.approx(up_to(shortest) - up_to(shortest * ratio), rel=1e-6)


def test_all_frequencies_give_the_stationary_covariance():
    space = StateSpace(np.array([[0.9, 0.4], [-0.2, 0.5]]), np.eye(2), np.eye(2), np.zeros(2))
    shocks = np.array([[1, 0.3], [0.3, 2]])
    ours = spectra.window_covariance(space, shocks, spectra.band(2, np.inf), np.eye(2))
    assert_allclose(ours, autocovariances(space, shocks, np.eye(2), 0)[0], rtol=1e-7)


@pytest.mark.parametrize("m", [1, 4, 12])
def test_aggregating_a_random_walk_gives_workings_variance(m):
    ours = spectra.window_covariance(ar1(0), ONE, spectra.growth_over(m), 0 * ONE, ONE)
    assert ours.item() == pytest.approx((2 * m**2 + 1) / (3 * m))  # Working (1960)


def test_a_long_simulated_sample_has_the_population_moments():
    growth = signal.lfilter([1], [1, -0.5], np.random.default_rng(0).standard_normal(200_000))
    for window, measured in (
        (spectra.band(8, 32), spectra.sample_band_covariance(growth[:, None], 8, 32)),
        (spectra.growth_over(4), spectra.sample_growth_covariance(growth[:, None], 4)),
    ):
        population = spectra.window_covariance(ar1(0.5), ONE, window, 0 * ONE, ONE)
        assert_allclose(measured, population, rtol=0.03)


def test_what_has_no_spectrum_is_refused():
    with pytest.raises(ModelError, match="unit circle"):
        spectra.window_covariance(ar1(1), ONE, spectra.band(8, 32), ONE)
    with pytest.raises(DataError, match="shorter first"):
        spectra.band(32, 8)
    with pytest.raises(DataError, match="Shorten the band"):
        spectra.sample_band_covariance(np.ones((20, 1)), 8, 32)
