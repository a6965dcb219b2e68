import numpy as np
import pytest
from growth_model import DECLARATION, GROWTH, PARAMETERS, equations
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.dsge.analysis.moments import autocovariances
from cyclework.dsge.analysis.responses import impulse_responses, simulate
from cyclework.dsge.model import Model
from cyclework.dsge.solution import solve
from cyclework.errors import ModelError


@given(st.floats(0.1, 0.7), st.floats(0.5, 0.995), st.floats(-0.99, 1.0))
def test_brock_mirman_closed_form(alpha, beta, rho):
    solution = GROWTH.solve({"alpha": alpha, "beta": beta, "delta": 1, "rho": rho})
    assert solution.steady_state["k"] == pytest.approx((alpha * beta) ** (1 / (1 - alpha)), 1e-12)
    assert solution.parameters["saving"] == pytest.approx(alpha * beta, 1e-12)
    assert solution.structure.states == ("k(-1)", "y(-1)", "z")
    assert_allclose(solution.loadings("y", "c", "k"), [[alpha, 0, 1]] * 3, atol=1e-10)
    assert_allclose(solution.loadings("growth"), [[alpha, -1, 1]], atol=1e-10)
    assert_allclose(solution.space.mean, [0.01])


def test_responses_and_moments_of_the_implied_ar2():
    solution, a, rho = GROWTH.solve(PARAMETERS), 0.3, 0.9
    h = np.arange(9)
    expected = (rho ** (h + 1) - a ** (h + 1)) / (rho - a)
    table = impulse_responses(solution, ["y", "z"], 8)
    assert list(table.columns) == ["shock", "variable", "horizon", "response"]
    assert_allclose(table.query("variable == 'y'")["response"], expected)
    path = simulate(solution.space, np.eye(9)[:, :1]) @ solution.loadings("y")[0]
    assert_allclose(path, expected)
    variance, first = autocovariances(solution.space, np.eye(1), solution.loadings("y"), 1).ravel()
    assert variance == pytest.approx((1 + a * rho) / ((1 - a * rho) * (1 - a**2) * (1 - rho**2)))
    assert first / variance == pytest.approx((a + rho) / (1 + a * rho))


def test_derivatives_at_another_point():
    linear = GROWTH.linearize(PARAMETERS, at={"y": 2.0})
    assert linear.jacobian[0, 0] == pytest.approx(2.0)


def test_a_division_by_zero_is_a_model_error():
    with pytest.raises(ModelError, match="not finite"):
        solve(GROWTH.linearize(PARAMETERS, at={"c": 0.0, "k": 0.0}))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        (PARAMETERS | {"gamma": 1}, "has no parameter gamma"),
        ({"alpha": 0.3}, "lacks a value for beta, delta, rho"),
        (np.ones(3), "shape"),
        (PARAMETERS | {"beta": 5.0}, "no steady state: c would be -"),
        (PARAMETERS | {"beta": -1.0}, "no steady state: Newton"),
        (PARAMETERS | {"rho": 5.0}, "explodes"),
    ],
)
def test_bad_parameters_are_named(parameters, message):
    with pytest.raises(ModelError, match=message):
        GROWTH.solve(parameters)


def test_a_wrong_steady_state_names_the_equation():
    def wrong(s, p):
        s.z, s.k, s.y = 1, 1, 1
        s.c = 0.5

    with pytest.raises(ModelError, match="`euler`"):
        Model(**DECLARATION | {"steady_state": wrong}).solve(PARAMETERS | {"delta": 0.5})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"equations": lambda lag, now, lead, p: {"one": now.y}}, "1 equations for 3 variables"),
        ({"equations": lambda lag, now, lead, p: {"one": now.q}}, "`q` is used before"),
        ({"equations": lambda *a: equations(*a) | {"euler": a[0].z}}, "lags the exogenous z"),
        ({"steady_state": lambda s, p: None}, "no steady state for y, c, k, z"),
        ({"steady_state": lambda s, p: setattr(p, "rho", 1)}, "also declared"),
        ({"persistence": lambda p: [1, 1]}, "persistence"),
        ({"levels": ["q"]}, "no variable"),
        ({"exogenous": ["y"]}, "declared twice"),
    ],
)
def test_bad_declarations_are_named(change, message):
    with pytest.raises(ModelError, match=message):
        Model(**DECLARATION | change).solve(PARAMETERS)
