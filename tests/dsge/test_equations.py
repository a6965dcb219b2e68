"""Whatever a user writes in a model works, or gets a message that shows the form that does."""

import math

import numpy as np
import pandas as pd
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import special
from small_models import PAIR, linear

import cyclework as cw
from cyclework.errors import ModelError


def at_one(s, p):
    s.y = s.z = 1


def one_equation(residual, **changes):
    declared = {
        "name": "trial",
        "variables": ["y"],
        "exogenous": ["z"],
        "parameters": ["a"],
        "equations": lambda lag, now, lead, p: {"only": residual(now, p)},
        "steady_state": at_one,
        "persistence": lambda p: [0],
    }
    return cw.Model(**declared | changes)


@pytest.mark.parametrize(
    ("residual", "message"),
    [
        (lambda n, p: n.y - (n.z if p.a == 1 else 1), "`if`.*np.where"),
        (lambda n, p: n.y - (n.z if p.a else 1), "`if`"),
        (lambda n, p: n.y - (n.z if p.a != 0 else 1), "`if`"),
        (lambda n, p: n.y - (n.z if p.a in (0, 1) else 1), "`if`"),
        (lambda n, p: n.y - (n.z if 2 * cw.exp(p.a) == 2 else 1), "`if`"),
        (lambda n, p: n.y - n.z ** (p.a or 1), "`or`"),
        (lambda n, p: n.y - n.z ** max(p.a, 0), "np.maximum"),
        (lambda n, p: n.y - (n.z if np.isclose(p.a, 1) else 1), "In `equations`"),
        (lambda n, p: n.y - (n.z if np.any(p.a) else 1), "`if`"),
        (lambda n, p: n.y - (n.z if math.isclose(p.a, 1) else 1), "no value yet"),
        (lambda n, p: n.y - n.z ** {0: 1, 1: 2}[p.a], "TypeError"),
        (lambda n, p: n.y - np.maximum(n.z, 0), "kink"),
        (lambda n, p: n.y - abs(n.z), "kink"),
        (lambda n, p: n.y - np.where(n.z > 0, n.z, 0), "kink"),
        (lambda n, p: n.y - math.sqrt(n.z), "np.sqrt"),
        (lambda n, p: n.y - np.floor(n.z), "cannot use `floor`"),
        (lambda n, p: n.y - (n.z ^ p.a), r"x \*\* a"),
        (lambda n, p: n.y - n.z(-1), "lag.x"),
        (lambda n, p: n.y - n.z[+1], "lead.x"),
        (lambda n, p: n.y == n.z, "residual"),
        (lambda n, p: sympy.Eq(n.y, n.z), "residual"),
        (lambda n, p: "y - z", "not the str"),
        (lambda n, p: None, "not the NoneType"),
        (lambda n, p: n.y - n.z / 0, "not finite"),
        (lambda n, p: n.y - sympy.Symbol("z"), "symbol z"),
        (lambda n, p: setattr(n, "y", n.z), "residual"),
        (lambda n, p: n.z - 1, "y is in no equation"),
        (lambda n, p: n.y - sympy.besselj(1, n.z), "cannot be differentiated or compiled"),
    ],
)
def test_a_form_that_cannot_work_is_shown_the_one_that_does(residual, message):
    with pytest.raises(ModelError, match=message):
        one_equation(residual).solve({"a": 1})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"variables": "y c"}, "list of names"),
        ({"parameters": None}, "list of names"),
        ({"parameters": ["ϕ", "φ"]}, "declared twice"),
        ({"equations": lambda now, p: {}}, "In `equations`.*TypeError"),
        ({"equations": lambda lag, now, lead, p: [now.y]}, "by name"),
        ({"steady_state": lambda s, p: {"y": 1, "z": 1}}, "s.k = 1"),
        (
            {"steady_state": lambda s, p: setattr(s, "y", 1 if p.a else 2)},
            r"state`.*line \d+.*`if`",
        ),
        ({"persistence": lambda p: [0.9 if p.a == 1 else 0]}, "`persistence`.*`if`"),
        ({"persistence": lambda p: np.array([p.a], float)}, "dtype=object"),
        ({"persistence": lambda p: {"zz": 0.5}}, "lack z"),
        ({"observables": lambda lag, now, p: {"o": now.y if p.a else 1}}, "`observables`.*`if`"),
    ],
)
def test_a_faulty_declaration_is_named_and_can_still_be_printed(changes, message):
    model = one_equation(lambda n, p: n.y - n.z, **changes)
    with pytest.raises(ModelError, match=message):
        model.solve({"a": 1})
    assert "ill-declared" in repr(model)


@pytest.mark.slow
def test_other_functions_and_switches_have_their_values_and_slopes():
    forms = [
        lambda z, a: np.sqrt(z) + np.log(z) * np.exp(a) + np.float64(2) ** z,
        lambda z, a: np.tanh(z) + special.ndtr(a * z) + np.log1p(z),
        lambda z, a: np.where(a > 0, z**2, z**3) + np.where(a, z, 0),
        lambda z, a: z * abs(a) + z * np.maximum(a, 0.5) + z**2 * np.minimum(a, 0.5),
        lambda z, a: (a == 1) * z + z**2 * ((a < 0) | (a > 1)),
        lambda z, a: np.array([1, 2]) @ np.log(np.array([z, 2 * z])) + (np.arange(3) * z).sum(),
        lambda z, a: z * 10**20 / 10**21 + np.sum(z) + np.dot(z, a) + np.hstack([z, a]).prod(),
    ]
    model = one_equation(
        lambda n, p: n.y - sympy.Piecewise((sympy.sqrt(n.z), p.a > 0), (n.z, True)),
        observables=lambda lag, now, p: {f"f{i}": f(now.z, p.a) for i, f in enumerate(forms)},
    )
    for a in (-2.0, 0.0, 1.0):
        solution = model.solve({"a": a})
        assert solution.loadings("y").item() == pytest.approx(0.5 if a > 0 else 1)
        assert_allclose(solution.space.mean, [f(1.0, a) for f in forms])
        slopes = [(f(1 + 1e-6, a) - f(1 - 1e-6, a)) / 2e-6 for f in forms]
        assert_allclose(solution.space.design.ravel(), slopes, atol=1e-8)


@pytest.mark.slow
def test_names_that_python_or_the_generated_code_use():
    names = ["lambda", "values", "np", "t0", "step0", "_x", "ϕ", "unknown", "E", "pi"]

    def equations(lag, now, lead, p):
        chain = zip(names, ["I", *names], strict=False)
        return {name: now[name] - p.ϕ * p["lambda"] * now[last] for name, last in chain}

    model = linear(names, ["I"], ["ϕ", "lambda"], equations)
    solution = model.solve({"ϕ": 4, "lambda": 0.5})
    assert_allclose(solution.loadings(*names).ravel(), 2.0 ** np.arange(1, 11))


@pytest.mark.slow
def test_a_model_with_no_shock_parameter_or_lead():
    model = linear(["x"], [], [], lambda lag, now, lead, p: {"decay": now.x - 0.5 * lag.x})
    solution = model.solve({})
    assert_allclose(cw.simulate(solution.space, np.empty((2, 0)), [8]).ravel(), [4, 2])
    assert model.eigenvalues([])["modulus"].tolist() == [0.5]
    with pytest.raises(ModelError, match="no shocks"):
        cw.impulse_responses(solution, ["x"], 2)


@pytest.mark.slow
@pytest.mark.parametrize("shares", [(0.9, 0.2), (0.75, 0.25), (0.7, 0.3)])
def test_a_zero_or_negative_steady_state_in_logs_is_sent_to_levels(shares):
    def at_rest(s, p):
        s.z = 1
        s.y = (1 - p.c - p.i) / s.z

    model = one_equation(
        lambda n, p: n.y - n.z + p.c + p.i, parameters=["c", "i"], steady_state=at_rest
    )
    with pytest.raises(ModelError, match=r"y would be .*`levels`"):
        model.solve(shares)


def test_parameters_go_by_their_labels_in_any_type():
    values = {"rho": 0.5, "kappa": 1, "unit_y": 2, "unit_pi": 3}
    for given in (
        pd.Series(values)[::-1],
        pd.Series(values, dtype="Float32"),
        [0.5, True, np.uint8(2), 3],
        np.ma.array([0.5, 1, 2, 3]),
    ):
        assert PAIR.vector(given).tolist() == [0.5, 1, 2, 3]
    for given, message in (
        (np.ma.array([0.5, 1, 2, 3], mask=[0, 1, 0, 0]), "lacks a value for kappa"),
        (values | {"rho": pd.NA}, "lacks a value for rho"),
        (values | {"rho": "high"}, "'high'"),
        (pd.concat([pd.Series(values)] * 2), "repeated"),
    ):
        with pytest.raises(cw.CycleworkError, match=message):
            PAIR.vector(given)


def test_exp_and_log_of_small_integers_keep_their_digits():
    assert cw.exp(np.array([12], np.int8))[0] == pytest.approx(math.exp(12), rel=1e-14)
    assert cw.log(pd.Series([200], dtype="UInt8"))[0] == pytest.approx(math.log(200), rel=1e-14)
    with pytest.raises(ModelError, match="formula or numbers"):
        cw.log("y")
