import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.dsge.model import Model
from cyclework.dsge.solving import linalg, qz
from cyclework.dsge.solving.qz import doubled_rule
from cyclework.errors import ModelError

seeds = st.integers(0, 10_000)


def with_radius(rng, n, radius):
    matrix = rng.normal(size=(n, n))
    return radius * matrix / np.abs(np.linalg.eigvals(matrix)).max()


@given(seeds, st.integers(1, 9), st.integers(1, 4))
def test_a_planted_solution_is_found(seed, n, n_s):
    """(A L^-1 + M)(I - G L) has the stable solution G when M^-1 A is a contraction."""
    rng = np.random.default_rng(seed)
    forward, backward = (np.flatnonzero(rng.random(n) < 0.6) for _ in range(2))
    G, N = np.zeros((n, n)), np.zeros((n, n))
    G[:, backward] = with_radius(rng, n, 1)[:, backward]
    N[:, forward] = with_radius(rng, n, 1)[:, forward]
    G, N = (0.95 * x / max(1, np.abs(np.linalg.eigvals(x)).max()) for x in (G, N))
    M, H, F = rng.normal(size=(n, n)), rng.normal(size=(n, n_s)), rng.normal(size=(n, n_s))
    P, A = with_radius(rng, n_s, 1.02), M @ N
    D = -(M @ H + A @ H @ P + F @ P)
    jacobian = np.hstack([M - A @ G, A[:, forward], -(M @ G)[:, backward], D, F])
    code, _, policy = qz.solve_linear(np.ascontiguousarray(jacobian), P, forward, backward)
    assert code == qz.SOLVED
    assert_allclose(policy, np.hstack([G[:, backward], H]), atol=1e-7)


def at_zero(s, p):
    s.x = s.y = s.u = 0


TWO_EQUATIONS = Model(
    name="test",
    variables=("x", "y"),
    exogenous=("u",),
    parameters=("a", "b", "c"),
    equations=lambda lag, now, lead, p: {
        "forward": p.c * now.x - p.a * lead.x - now.u,
        "backward": now.y - p.b * lag.y - now.u,
    },
    steady_state=at_zero,
    persistence=lambda p: [0.5],
    levels=("x", "y", "u"),
)


@pytest.mark.parametrize(
    ("a", "b", "c", "message"),
    [
        (2.0, 0.5, 1, "indeterminate.*2 stable roots for 1 lagged"),
        (0.5, 2.0, 1, "no stable solution.*0 stable roots"),
        (2.0, 2.0, 1, "explosive root belongs to a lagged variable"),
        (0.0, 0.5, 0, "singular"),
    ],
)
def test_each_failure_is_named(a, b, c, message):
    with pytest.raises(ModelError, match=message):
        TWO_EQUATIONS.solve({"a": a, "b": b, "c": c})


def test_a_unit_root_is_stable():
    solution = TWO_EQUATIONS.solve({"a": 0.5, "b": 1.0, "c": 1})
    assert_allclose(solution.loadings("x", "y"), [[0, 1 / 0.75], [1, 1]], atol=1e-12)


@given(seeds, st.integers(1, 20))
def test_kernels_against_scipy(seed, n):
    rng = np.random.default_rng(seed)
    a, b = with_radius(rng, n, 0.99), rng.normal(size=(n, 3))
    x = b.copy()
    assert linalg.solve_in_place(a.copy(), x)
    assert_allclose(x, scipy.linalg.solve(a, b), rtol=1e-7, atol=1e-9)

    covariance = b @ b.T + np.eye(n)
    total = covariance.copy()
    assert linalg.sum_stein(a, total, a.T.copy())
    assert_allclose(total, scipy.linalg.solve_discrete_lyapunov(a, covariance), 1e-7, 1e-9)

    lower = covariance.copy()
    assert linalg.cholesky_in_place(lower)
    assert_allclose(np.tril(lower), np.linalg.cholesky(covariance), atol=1e-10)


def planted_pencil(rng, moduli, n_b):
    """E' and D' with these roots, and the rule that the first `n_b` of them give."""
    n = len(moduli)
    vectors, mixing = (np.eye(n) + 0.1 * rng.normal(size=(n, n)) for _ in range(2))
    E = mixing @ vectors @ np.diag(moduli * rng.choice([-1, 1], n)) @ np.linalg.inv(vectors)
    rule = vectors[n_b:, :n_b] @ np.linalg.inv(vectors[:n_b, :n_b])
    return E.T.copy(), mixing.T.copy(), rule.T


@given(seeds, st.integers(0, 9), st.integers(0, 9))
def test_doubling_finds_a_planted_rule(seed, n_b, n_f):
    rng = np.random.default_rng(seed)
    moduli = np.concatenate([rng.uniform(0, 0.9999, n_b), 1 + rng.uniform(0.0001, 5, n_f)])
    e_t, d_t, expected = planted_pencil(rng, moduli, n_b)
    found, rule = doubled_rule(e_t, d_t, n_b)
    assert found
    assert_allclose(rule, expected, atol=1e-9)


@given(seeds, st.sampled_from([(0, 1.01), (0, 1.0), (-1, 1.0), (-1, 1 + 5e-7), (-1, 0.99)]))
def test_doubling_leaves_a_wrong_count_of_roots_or_a_unit_root_to_qz(seed, change):
    moduli = np.array([0.5] * 6 + [2.0] * 6)
    moduli[change[0]] = change[1]
    e_t, d_t, _ = planted_pencil(np.random.default_rng(seed), moduli, 6)
    assert not doubled_rule(e_t, d_t, 6)[0]
