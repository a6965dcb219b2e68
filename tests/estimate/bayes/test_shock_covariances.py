import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.errors import EstimationError
from cyclework.estimate.bayes.problems import shocks


def shock_covariances(entries, units, triangular):
    every, at = np.append(entries, 1.0), np.arange(entries.size).reshape(entries.shape)
    unscaled, ages = np.full(entries.shape[:2], entries.size), np.zeros(len(entries), int)
    places = shocks.ShockPlaces(at, triangular, units, unscaled, entries.size, ages)
    return shocks.shock_covariances(every, places)


@given(st.integers(0, 10_000), st.integers(1, 7))
def test_both_forms_give_back_the_covariance_that_they_factor(seed, n):
    rng = np.random.default_rng(seed)
    T, D = np.eye(n) + np.triu(rng.normal(size=(n, n)), 1), np.diag(rng.random(n) + 0.1)
    covariance, scales = T @ D @ T.T, rng.random(n) + 0.5
    sd = np.sqrt(np.diag(covariance))
    forms = {
        True: np.triu(T, 1) + D,
        False: np.triu(covariance / np.outer(sd, sd), 1) + np.diag(sd),
    }
    for triangular, entries in forms.items():
        (built,) = shock_covariances(entries[None], scales, triangular)
        assert_allclose(built, covariance * np.outer(scales, scales), atol=1e-12)


def test_correlations_may_be_perfect_but_not_impossible_in_any_regime():
    perfect, impossible = np.triu(np.ones((3, 3))), [[1, 0.9, 0.9], [0, 1, -0.9], [0, 0, 1]]
    assert_allclose(shock_covariances(perfect[None], np.ones(3), False), 1)
    for regimes in ([perfect, impossible], [impossible, perfect]):
        with pytest.raises(EstimationError, match="impossible together"):
            shock_covariances(np.array(regimes), np.ones(3), False)
