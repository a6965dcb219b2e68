"""Several modes, and the coordinates in which chains cross them. All densities are made up."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special
from scipy.optimize import approx_fprime

from cyclework.estimate.bayes.problems.priors import Posterior, Priors
from cyclework.estimate.bayes.sampler.chains import run_chain
from cyclework.estimate.bayes.sampler.coordinates import (
    Straightened,
    Terrain,
    triangular_blocks,
)
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.settings import Prior, SamplerSettings

NORMAL = Prior(distribution="normal", mean=0, sd=1)
SIZE = Prior(distribution="lognormal", mean=1, sd=0.5)
# The shock `alone` is correlated with no other.
PRIORS = {"x": NORMAL, **{f"D_{shock}_pre": SIZE for shock in ("a", "alone", "b", "c_d")}}
PRIORS |= {f"T_{pair}_pre": NORMAL for pair in ("a_b", "a_c_d", "b_c_d")}


def peaks_in_x(priors, centres, weights, sd):
    """The likelihood is a mixture of normals in the first parameter, and flat in the others."""

    def both(values):
        parts = np.log(weights) - ((values[0] - np.array(centres)) / sd) ** 2 / 2
        slope = special.softmax(parts) @ (np.array(centres) - values[0]) / sd**2
        return special.logsumexp(parts), slope * np.eye(len(values))[0]

    likelihood = SimpleNamespace(value=lambda values: both(values)[0], value_and_gradient=both)
    return Posterior(Priors(priors), likelihood)


TWO = peaks_in_x(PRIORS, [-0.6, 0.6], [0.2, 0.8], 0.05)
STRAIGHT = Straightened(TWO, triangular_blocks(list(PRIORS)))


@given(st.lists(st.floats(-1.5, 1.5), min_size=8, max_size=8))
def test_the_coordinates_their_jacobian_and_the_gradient(free):
    free = np.array(free)
    position = STRAIGHT.position(free)
    T = np.array([[1, free[5], free[6]], [0, 1, free[7]], [0, 0, 1]])
    covariance = T * np.exp(free[[1, 3, 4]]) @ T.T
    sd, precision = np.sqrt(covariance.diagonal()), np.linalg.inv(covariance)
    given_a = -precision[1, 2] / np.sqrt(precision[1, 1] * precision[2, 2])
    assert_allclose(np.exp(position[[1, 3, 4]]), sd**2)
    assert_allclose(
        np.tanh(position[5:]), [*covariance[0, 1:] / sd[0] / sd[1:], given_a], atol=1e-9
    )

    back, log_volume = STRAIGHT.free(position)
    assert_allclose(back, free, atol=1e-8)
    jacobian = approx_fprime(position, lambda z: STRAIGHT.free(z)[0])
    assert log_volume == pytest.approx(np.linalg.slogdet(jacobian).logabsdet, abs=1e-4)
    numerical = approx_fprime(position, lambda z: STRAIGHT.with_gradient(z)[0])
    assert_allclose(STRAIGHT.with_gradient(position)[1], numerical, rtol=1e-3, atol=2e-3)


def test_coordinates_beyond_floating_point_have_no_density():
    assert STRAIGHT.with_gradient(np.full(8, 900.0))[0] == -np.inf


def test_a_covariance_with_some_entries_fixed_keeps_its_coordinates():
    assert not triangular_blocks([name for name in PRIORS if name != "T_a_b_pre"])


@pytest.mark.slow
def test_chains_in_those_coordinates_weigh_the_modes_and_keep_the_priors():
    settings = SamplerSettings(starts=8, chains=2, warmup=100, draws=700, acceptance=0.8)
    modes = find_modes(TWO, settings.starts, seed=1)
    draws = pd.concat([run_chain(TWO, modes, settings, 1, chain) for chain in range(2)])
    values = draws[list(PRIORS)].to_numpy()
    terrain = Terrain(TWO, modes)
    positions = map(terrain.coordinates.position, TWO.priors.free(values))
    assert np.mean([terrain.nearest(x)[0] for x in positions]) == pytest.approx(0.2, abs=0.04)
    assert_allclose(values[:, 1:].mean(axis=0), [1] * 4 + [0] * 3, atol=0.12)
    assert_allclose(values[:, 1:].std(axis=0), [0.5] * 4 + [1] * 3, rtol=0.15)
    assert draws["lp"].iloc[-1] == pytest.approx(TWO.log_density(TWO.priors.free(values[-1])))


def test_searches_go_on_from_the_highest_mode_to_one_beyond_the_first_starts():
    wide = {"x": Prior(distribution="normal", mean=0, sd=50)}
    stairs = peaks_in_x(wide, np.arange(12) / 2, np.exp(np.arange(12)), 0.1)
    modes = find_modes(stairs, 12, seed=1)
    farthest = max(np.random.default_rng([1, i]).standard_normal() for i in range(12))
    assert modes.peak["x"] > farthest + 1
    assert sum(mode.found_by for mode in modes.modes) == 24


def test_a_confirmed_mode_ends_the_search_for_the_highest():
    counts = [mode.found_by for mode in find_modes(TWO, 12, 1, highest_only=True).modes]
    assert len(counts) == 2 and sum(counts) == 12


def test_a_single_mode_gets_no_more_searches():
    single = peaks_in_x({"x": NORMAL}, [0.5], [1.0], 0.1)
    assert [mode.found_by for mode in find_modes(single, 2, seed=1).modes] == [2]
