import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.estimate.classical.bounded_var import (
    half_plane_polynomial,
    routh_parameters,
    routh_polynomial,
    spectral_radius,
)

sizes, seeds = st.integers(1, 5), st.integers(0, 10_000)


def matrix_with_radius(size, seed, radius):
    matrix = np.random.default_rng(seed).normal(size=(size, size))
    return matrix * radius / spectral_radius(matrix)


@given(sizes, seeds)
def test_polynomial_has_the_mapped_roots(size, seed):
    matrix = matrix_with_radius(size, seed, 0.9)
    z = np.linalg.eigvals(matrix)
    expected = np.poly((z - 1) / (z + 1))[1:].real
    assert half_plane_polynomial(matrix[None])[0] == pytest.approx(expected, rel=1e-7)


@given(sizes, seeds, st.sampled_from([0.3, 0.9, 0.99, 1.01, 1.5]))
def test_parameters_are_positive_exactly_for_stable_matrices(size, seed, radius):
    matrix = matrix_with_radius(size, seed, radius)
    u = routh_parameters(matrix)
    assert (u > 0).all() == (radius < 1)
    assert routh_polynomial(u[None]) == pytest.approx(half_plane_polynomial(matrix[None]))


@given(st.lists(st.sampled_from([0.0, 0.01, 0.5, 3.0]), min_size=1, max_size=5))
def test_no_root_is_unstable_on_the_boundary_either(u):
    roots = np.roots(np.r_[1, routh_polynomial(np.array([u]))[0]])
    assert roots.real.max() < 1e-6
