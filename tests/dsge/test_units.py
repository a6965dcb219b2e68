"""No solution, and no refusal, depends on the units of a variable or of an equation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from small_models import linear

from cyclework.dsge.analysis.moments import state_covariance
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.model import Model
from cyclework.dsge.solution import solve
from cyclework.errors import ModelError
from cyclework.examples import smets_wouters as sw

pytestmark = pytest.mark.slow


def steady_state(s, p):
    s.z, s.k, s.r = 1, s.unknown(p.unit), s.unknown(0.5)
    s.y = p.unit * (s.k / p.unit) ** 0.3
    s.c = (s.y - s.k) * p.error
    return [s.r * s.k - 0.3 * s.y, 0.96 * s.r - 1]


# Brock and Mirman's model in levels, with goods counted in `unit` and a rate beside them.
IN_LEVELS = Model(
    name="growth",
    variables=["y", "c", "k", "r"],
    exogenous=["z"],
    parameters=["unit", "error"],
    equations=lambda lag, now, lead, p: {
        "production": now.y - p.unit * now.z * (lag.k / p.unit) ** 0.3,
        "resources": now.c + now.k - now.y,
        "return": now.r - 0.3 * now.y / lag.k,
        "euler": 1 / now.c - 0.96 * lead.r / lead.c,
    },
    steady_state=steady_state,
    persistence=lambda p: [0.9],
    levels=["y", "c", "k", "r"],
)


@pytest.mark.parametrize("unit", [1e-12, 1e-6, 1, 1e6, 1e12, 1e15])
def test_a_model_in_dollars_or_trillions(unit):
    solution, k = IN_LEVELS.solve([unit, 1]), (0.3 * 0.96) ** (1 / 0.7)
    assert solution.steady_state["k"] / unit == pytest.approx(k, rel=1e-10)
    assert_allclose(solution.loadings("k")[0] / [1, unit], [0.3, k], rtol=1e-9)
    assert_allclose(IN_LEVELS.eigenvalues([unit, 1])["modulus"][:2], [0.3, 1 / 0.288], rtol=1e-9)
    with pytest.raises(ModelError, match="`resources`"):
        IN_LEVELS.solve([unit, 1.001])


@given(st.integers(0, 10_000), st.sampled_from([0.59, 1e-7, 1e-15]))
def test_any_units_for_each_variable_and_equation_of_a_large_model(seed, indexation):
    """A parameter near zero makes derivatives that are small in any units."""
    rng = np.random.default_rng(seed)
    linear = sw.MODEL.linearize(sw.PARAMETERS | {"iota_w": indexation, "rho_r": indexation})
    s, plain = linear.structure, solve(linear)
    units, rows = (10 ** rng.uniform(-9, 9, n) for n in (len(s.variables), len(s.equations)))
    scaled = solve(linear._replace(jacobian=rows[:, None] * linear.jacobian * units[s.in_levels]))
    of_states = np.concatenate([units[s.carried], units[len(s.equations) :]])
    assert_allclose(units[:, None] * scaled.policy / of_states, plain.policy, atol=1e-7)
    nearby = sw.MODEL.solve(sw.PARAMETERS | dict.fromkeys(["iota_w", "rho_r"], indexation + 2e-4))
    assert_allclose(plain.policy, nearby.policy, atol=0.01)


def test_a_lag_in_small_units_has_its_variance():
    space = StateSpace(np.array([[0, 1e-12], [0, 0]]), np.eye(2)[:, 1:], np.eye(2), np.zeros(2))
    assert_allclose(np.diag(state_covariance(space, np.eye(1))), [1e-24, 1])


def test_rounding_errors_do_not_choose_the_units():
    """Derivatives that should have cancelled to zero, in a New Keynesian model."""

    def equations(lag, now, lead, p):
        return {
            "demand": now.y - lead.y + now.r - lead.pi - now.d,
            "prices": now.pi - 0.99 * lead.pi - 0.1 * now.y - now.u,
            "rule": now.r - 0.7 * lag.r - 0.5 * now.pi,
            "taste": now.d - 0.8 * lag.d - now.e,
            "cost": now.u - 0.5 * lag.u - now.v,
            "growth": now.g - now.y + lag.y,
            "annual": now.a - 4 * now.pi,
        }

    exact = linear(["y", "pi", "r", "d", "u", "g", "a"], ["e", "v"], [], equations).linearize([])
    rng, zeros = np.random.default_rng(0), np.flatnonzero(exact.jacobian == 0)
    for _ in range(200):
        noisy = exact.jacobian.copy()
        noisy.flat[rng.choice(zeros, 3)] = 1e-17
        assert_allclose(
            solve(exact._replace(jacobian=noisy)).policy, solve(exact).policy, atol=1e-9
        )
