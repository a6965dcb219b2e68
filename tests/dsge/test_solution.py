"""What a solution tells, against closed forms, whatever the order and type of what it is given."""

import pickle

import numpy as np
import pandas as pd
import pytest
from growth_model import GROWTH, PARAMETERS
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from small_models import PAIR, SUMMED

import cyclework as cw

VALUES = {"rho": 0.6, "kappa": 0.2, "unit_y": 1, "unit_pi": 1}
SIZES = {"supply": 2.0, "demand": 1.0}


def test_eigenvalues_with_and_without_a_solution():
    roots = GROWTH.eigenvalues(PARAMETERS).set_index("block")
    assert_allclose(roots.loc["equations", "modulus"], [0.3, 1 / (0.3 * 0.96), np.inf])
    assert roots.loc["exogenous", "real"] == pytest.approx(0.9)
    explosive = PAIR.eigenvalues(VALUES | {"rho": -1.5}).query("block == 'equations'")
    assert_allclose(explosive["real"], [1 / 0.9, -1.5])
    assert not explosive["stable"].any()


def test_moments_of_the_implied_ar2():
    solution, a, rho = GROWTH.solve(PARAMETERS), 0.3, 0.9
    table = solution.moments({"z": 0.1}, ["y", "growth"], lags=1)
    variance = 0.01 * (1 + a * rho) / ((1 - a * rho) * (1 - a**2) * (1 - rho**2))
    first = (a + rho) / (1 + a * rho)
    assert_allclose(table.loc["y"], [a / (1 - a) * np.log(a * 0.96), variance**0.5, first])
    assert_allclose(table.loc["growth"][:2], [0.01, (2 * variance * (1 - first)) ** 0.5])
    lagged, now = (solution.correlations({"z": 0.1}, ["y", "z"], lag) for lag in (1, 0))
    assert lagged.loc["z", "y"] == pytest.approx(rho * now.loc["z", "y"])


def test_only_the_series_with_a_unit_root_lacks_moments():
    solution, sizes = SUMMED.solve({"rho": 0.6}), {"u": 2, "e": 0.8}
    assert_allclose(solution.moments(sizes, ["x", "level", "mixed"])["sd"], [1, np.inf, 5**0.5])
    shares = solution.variance_decomposition(sizes, ["mixed", "level"])
    assert_allclose(shares, [[0.2, 0.8], [np.nan, np.nan]])
    on_impact = solution.variance_decomposition(sizes, ["mixed", "level"], horizon=1)
    assert_allclose(on_impact, [[0.64 / 4.64, 4 / 4.64], [1, 0]])
    assert_allclose(solution.variance_decomposition({"e": 0, "u": 1}, "mixed"), [[0, 1]])


def test_the_first_shock_gets_what_is_common():
    covariance = pd.DataFrame([[1, 0.6], [0.6, 1]], ["u", "e"], ["u", "e"])
    shares = SUMMED.solve({"rho": 0.6}).variance_decomposition(covariance, ["u"])
    assert shares.loc["u"].to_dict() == pytest.approx({"e": 0.36, "u": 0.64})


@given(st.integers(-12, 12), st.integers(-12, 12))
def test_moments_follow_the_units_and_shares_ignore_them(y, pi):
    plain, names = PAIR.solve(VALUES), ["y", "pi"]
    scaled = PAIR.solve(VALUES | {"unit_y": 10.0**y, "unit_pi": 10.0**pi})
    expected = plain.moments(SIZES, names)
    expected["sd"] *= [10.0**y, 10.0**pi]
    assert_allclose(scaled.moments(SIZES, names), expected, rtol=1e-8)
    assert_allclose(*(each.variance_decomposition(SIZES) for each in (plain, scaled)), rtol=1e-8)


@given(st.integers(0, 10_000), st.sampled_from(["uint8", "Int64", "Float32", "object", "boolean"]))
def test_a_simulation_ignores_the_order_and_type_of_its_shocks(seed, dtype):
    rng, space = np.random.default_rng(seed), PAIR.solve(VALUES).space
    quarters = pd.period_range("2000Q1", periods=6, freq="Q")
    shocks = pd.DataFrame(rng.integers(0, 2, (6, 2)), quarters, ["demand", "supply"])
    before = pd.Series(rng.normal(size=3), space.states)
    expected = cw.simulate(space, shocks.to_numpy(float), before.to_numpy())
    shuffled = shocks.iloc[rng.permutation(6), rng.permutation(2)].astype(dtype)
    states = cw.simulate(space, shuffled, before.iloc[rng.permutation(3)])
    pd.testing.assert_frame_equal(states, pd.DataFrame(expected, quarters, space.states))


def test_responses_to_one_standard_deviation():
    table = cw.impulse_responses(PAIR.solve(VALUES), "y", np.uint8(1), SIZES)
    assert_allclose(table["response"], [1, 0.6, -1, -0.9])


def test_a_space_keeps_its_names_only_while_they_must_hold():
    space = PAIR.solve(VALUES).space
    assert len(space) == 4 and pickle.loads(pickle.dumps(space)).shocks == ("demand", "supply")
    assert space._replace(impact=space.impact[:, ::-1]).shocks is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.moments({"demand": 1}), "lack supply"),
        (lambda s: s.moments({"demand": 1, "supply": -1}), "negative"),
        (lambda s: s.moments(np.array([[1, 2], [2, 1]])), "semidefinite"),
        (lambda s: s.moments([1, 2]), "by name"),
        (lambda s: s.moments(SIZES, ["gdp"]), "no variable gdp"),
        (lambda s: s.variance_decomposition(SIZES, horizon=0), "at least 1"),
        (lambda s: cw.impulse_responses(s, ["y"], -1), "horizon"),
        (lambda s: cw.impulse_responses(s, [], 1), "list of names"),
        (lambda s: cw.impulse_responses(PAIR, ["y"], 1), "solved model"),
        (lambda s: cw.simulate(s.space, np.ones((3, 1))), "one column per shock"),
        (lambda s: cw.simulate(s.space, np.ones((3, 2)), [1]), "3 states"),
        (lambda s: cw.simulate(s.space, np.ma.masked_all((3, 2))), "missing"),
        (lambda s: cw.simulate(s.space, pd.DataFrame({"demand": [1], "cost": [1]})), "lack supply"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(cw.CycleworkError, match=message):
        call(PAIR.solve(VALUES))


def test_summaries():
    assert "[production] 0 = -k(-1)**alpha*z + y" in repr(GROWTH)
    solution = GROWTH.solve(PARAMETERS)
    assert repr(solution).splitlines()[-1].split() == ["k", "0.1689", "logs", "0.3", "0", "1"]
    assert "<table" in solution._repr_html_() and "<strong>The growth" in GROWTH._repr_html_()
