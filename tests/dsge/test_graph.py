"""Tapes and their derivatives, against sympy's own."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.dsge.declaring.autodiff import Graph, node_of
from cyclework.dsge.solving.tapes import play

X, Y = sympy.symbols("x y", real=True)
SMOOTH = (
    "exp log sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh atanh erf erfc sqrt Abs"
)


def on_tape(formula, x, y, **options):
    """The value, both derivatives, and the second one in x and y."""
    graph = Graph()
    inputs = graph.inputs(2)
    value = node_of(formula, dict(zip((X, Y), inputs, strict=True)), graph)
    first = graph.derivatives_in(inputs, **options)([(1, value)])
    cross = graph.derivatives_in(inputs, **options)([(1, first[0])])[1]
    return play(graph.tape(inputs, [value, *first, cross]), np.array([x, y], float))


def by_sympy(formula, x, y):
    each = formula, formula.diff(X), formula.diff(Y), formula.diff(X, Y)
    return [float(part.subs({X: x, Y: y})) for part in each]


@pytest.mark.parametrize(
    "formula",
    [
        *(getattr(sympy, name)(X * Y) for name in SMOOTH.split()),
        sympy.acosh(1 + X / Y),
        sympy.atan2(X, -Y),
        X**Y / (X - Y) ** 3 + 2**X / Y**2 - sympy.pi * sympy.E / X,
        sympy.Max(X, Y**2, 0.1) * sympy.Min(X, Y) * sympy.sign(X - Y),
        sympy.Piecewise((sympy.log(X - Y), X >= Y), (X * Y**2, (X < 1) & ~(Y > 2)), (0, True)),
    ],
    ids=str,
)
def test_each_function_has_its_value_and_derivatives(formula):
    assert_allclose(on_tape(formula, 0.3, 0.7), by_sympy(formula, 0.3, 0.7), atol=1e-14)


@pytest.mark.parametrize(
    "formula",
    [sympy.gamma(X), sympy.loggamma(X), sympy.floor(X), sympy.ceiling(X), sympy.Mod(X, 0.4)],
    ids=str,
)
def test_a_function_with_no_known_slope_has_a_value_and_claims_none(formula):
    value, in_x, in_y, _ = on_tape(formula * Y, 2.3, 2.0)
    assert_allclose([value / 2, in_y], float(formula.subs(X, 2.3)))
    assert np.isnan(in_x)


def test_a_switch_on_the_point_of_flipping_has_no_slope_in_its_cause():
    formula = sympy.Piecewise((sympy.log(Y), sympy.Eq(X, 1)), ((Y ** (1 - X) - 1) / (1 - X), True))
    value, in_x, in_y, _ = on_tape(formula, 1, 2, ties_undefined=True)
    assert_allclose([value, in_y], [np.log(2), 0.5])
    assert np.isnan(in_x)


@pytest.mark.parametrize("curvature", [20, 70, 100, 125])
@pytest.mark.parametrize(
    "form",
    [lambda s: s ** (-1 / Y), lambda s: s**-0.01, sympy.log, lambda s: (s + X * s) / (s + X)],
)
def test_no_derivative_of_a_steep_ces_is_lost_to_underflow(form, curvature):
    formula = form(3 * X**-Y + (2 * X) ** -Y)  # the sum is up to 1e288
    expected = by_sympy(formula, sympy.Float(0.005, 60), sympy.Float(curvature, 60))
    assert_allclose(on_tape(formula, 0.005, curvature), expected, rtol=1e-9, atol=1e-10)


@pytest.mark.parametrize("switch", [1, sympy.Piecewise((1, Y > 0), (sympy.log(-Y), True))])
def test_at_zero_a_root_has_no_slope_and_a_cube_has_one(switch):
    assert not np.isfinite(on_tape(sympy.sqrt(X) * switch, 0, 1)[1])
    assert_allclose(on_tape((X**3 + X) * Y * switch, 0, 2), [0, 2, 0, 1])


POSITIVE = st.recursive(
    st.sampled_from([X, Y, sympy.Integer(1), sympy.Integer(2), sympy.Float(0.4)]),
    lambda parts: st.builds(
        lambda join, a, b: join(a, b),
        st.sampled_from(
            [sympy.Add, sympy.Mul, lambda a, b: a / b, lambda a, b: a ** (1 / (1 + b))]
        ),
        parts,
        parts,
    ),
    max_leaves=6,
)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(POSITIVE, st.floats(0.5, 2), st.floats(0.5, 2))
def test_random_formulas(formula, x, y):
    assert_allclose(on_tape(formula, x, y), by_sympy(formula, x, y), rtol=1e-10, atol=1e-12)
