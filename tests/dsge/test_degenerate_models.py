"""Variables that never move, powers of zero and repeated unit roots, against closed forms."""

from itertools import pairwise
from math import comb

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from small_models import linear

import cyclework as cw
from cyclework.dsge.analysis import spectra
from cyclework.dsge.array_model import ArrayModel


def _full_depreciation(lag, now, lead, p):
    hours = now.l / p.unit
    return {
        "production": now.y - now.z * lag.k**p.alpha * hours ** (1 - p.alpha),
        "resources": now.c + now.k - now.y,
        "labor": p.psi * now.taste * now.c / (1 - hours) - (1 - p.alpha) * now.y / hours,
        "euler": 1 / now.c - p.beta * p.alpha * lead.y / (lead.c * now.k),
        "last hours": now.l_before - lag.l,
        "faint": now.faint - 1e-20 * (now.z - 1),
    }


def _at_rest(s, p):
    s.z = s.taste = 1
    s.l = s.l_before = 0.3 * p.unit
    s.k = 0.3 * (p.alpha * p.beta) ** (1 / (1 - p.alpha))
    s.y = s.k / (p.alpha * p.beta)
    s.c, s.faint = s.y - s.k, 0
    p.psi = (1 - p.alpha) * s.y * 0.7 / (0.3 * s.c)


# Technology leaves hours, and the saving rate, where they are.
GROWTH = cw.Model(
    "growth",
    ["y", "c", "k", "l", "l_before", "faint"],
    ["z", "taste"],
    ["alpha", "beta", "unit"],
    _full_depreciation,
    _at_rest,
    lambda p: [0.9, 0.5],
    lambda lag, now, p: {"saving": cw.log(now.k / now.y), "gap": cw.log(lag.c / lag.y)},
    levels=["l", "l_before", "faint"],
)
STILL, MOVING = ["l", "l_before", "saving", "gap"], ["y", "c", "k", "faint"]


@given(st.floats(0.1, 0.6), st.floats(0.9, 0.999), st.integers(-12, 12), st.integers(-30, 3))
def test_only_what_never_moves_lacks_moments_in_any_units(alpha, beta, unit, size):
    solution = GROWTH.solve({"alpha": alpha, "beta": beta, "unit": 10.0**unit})
    shocks = {"z": 10.0**size, "taste": 0}
    moments = solution.moments(shocks, lags=1)
    assert (moments.loc[STILL, "sd"] == 0).all()
    assert moments.loc["faint", "sd"] == pytest.approx(1e-20 * 10.0**size / 0.19**0.5, 1e-9, 0)
    for table in (
        moments[["autocorrelation_1"]],
        solution.correlations(shocks)[["y"]],
        solution.variance_decomposition(shocks),
        solution.variance_decomposition(shocks, horizon=4),
    ):
        assert table.loc[STILL].isna().all(axis=None) and table.loc[MOVING].notna().all(axis=None)


def test_a_variable_has_no_forecast_error_before_it_can_move():
    solution = GROWTH.solve({"alpha": 0.33, "beta": 0.99, "unit": 1})
    shares = [
        solution.variance_decomposition({"z": 1, "taste": 1}, ["l_before"], h) for h in (1, 2)
    ]
    assert shares[0].isna().all(axis=None)
    assert_allclose(shares[1], [[0, 1]], atol=1e-12)


def test_simulations_and_spectra_of_what_never_moves_are_zero():
    solution = GROWTH.solve({"alpha": 0.33, "beta": 0.99, "unit": 1})
    path = pd.DataFrame({"z": np.random.default_rng(0).normal(size=50), "taste": 0.0})
    rows = solution.loadings("y", "l", "saving")
    series = cw.simulate(solution.space, path) @ rows.T
    assert series.corr()[0].isna().tolist() == [False, True, True]
    cycles = spectra.window_covariance(solution.space, np.diag([1, 0]), spectra.band(6, 32), rows)
    assert (np.diag(cycles) == 0).tolist() == [False, True, True]


@pytest.mark.parametrize("seed", range(10))
def test_a_block_that_the_shock_never_reaches_does_not_move(seed):
    """The solver mixes the two blocks, and so leaves noise of one in the other."""
    n, random = 3, np.random.default_rng(seed)
    names = [[f"{block}{i}" for i in range(n)] for block in "ab"]
    ahead, behind, spill = random.uniform(-0.15, 0.15, (3, 2, n, n))

    def equations(lag, now, lead, p):
        def of(date, block):
            return np.array([date[name] for name in names[block]])

        a = of(now, 0) - ahead[0] @ of(lead, 0) - behind[0] @ of(lag, 0) - now.e
        b = of(now, 1) - ahead[1] @ of(lead, 1) - behind[1] @ of(lag, 1) - now.u
        mixed = [*(a + 9 * spill[0] @ of(lead, 1)), *(b + (spill[1] @ b))]
        return {str(i): mixed[i] for i in random.permutation(2 * n)}

    model = linear(random.permutation(names[0] + names[1]).tolist(), ["e", "u"], [], equations)
    moves = model.solve({}).moves({"e": 1, "u": 0}, names[0] + names[1])
    assert moves.tolist() == [True] * n + [False] * n


ADJUSTED = linear(
    ["x"],
    ["e"],
    ["rho", "power"],
    lambda lag, now, lead, p: {"x": now.x - p.rho * lag.x + (now.x - lag.x) ** p.power - now.e},
    observables=lambda lag, now, p: {"seen": now.x + now.x**p.power},
)


@pytest.mark.parametrize(
    ("power", "rule", "seen"),
    [(1, [0.8, 0.5], 2), (1.5, [0.6, 1], 1), (2, [0.6, 1], 1), (3, [0.6, 1], 1)],
)
def test_a_power_of_zero_has_its_slope(power, rule, seen):
    solution = ADJUSTED.solve({"rho": 0.6, "power": power})
    assert_allclose(solution.loadings("x", "seen"), np.outer([1, seen], rule))


def test_the_gradient_passes_through_a_power_of_zero():
    x = np.random.default_rng(0).normal(size=40)
    sample = pd.DataFrame({"seen": x}, pd.period_range("2000Q1", periods=40, freq="Q"))
    calibration = {"rho": 0.6, "power": 2, "sd_e": 1}
    problem = cw.Problem.on(sample, calibration=calibration, priors={}, presample=1)
    slope = problem.at(ADJUSTED, {"rho": 0.6}).gradient["rho"]
    assert slope == pytest.approx((x[1:] - 0.6 * x[:-1]) @ x[:-1], rel=1e-6)


def test_a_root_of_zero_has_no_slope():
    with pytest.raises(cw.CycleworkError, match="derivatives that are not finite"):
        ADJUSTED.solve({"rho": 0.6, "power": 0.5})


def test_arrays_take_a_square_of_zero_and_refuse_its_root():
    model = ArrayModel(
        "arrays",
        lambda lag, now, lead, cost: {"x": now.x - 0.6 * lag.x + cost(now.x - lag.x) - now.e},
        lambda _: {"x": [0, 0], "e": [0, 0]},
        ["e"],
        lambda _: [0, 0],
        levels=["x", "e"],
    )
    assert_allclose(model.solve(np.square).loadings("x[0]"), [[0.6, 0, 1, 0]])
    with pytest.raises(cw.CycleworkError, match="derivatives that are not finite"):
        model.solve(np.sqrt)


def with_roots(roots):
    """x has these roots, and `change` is x with them filtered out."""
    weights, names = np.poly(roots).real[1:], [f"x{i}" for i in range(len(roots))]

    def equations(lag, now, lead, p):
        past = sum(weight * lag[name] for weight, name in zip(weights, names, strict=True))
        lags = {new: now[new] - lag[old] for old, new in pairwise(names)}
        return {"x": now.x0 + past - now.e, "change": now.change - now.x0 - past, **lags}

    return linear([*names, "change"], ["e"], [], equations, lambda p: [0.6])


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("root", [1, -1])
def test_a_repeated_unit_root_is_stable_and_has_no_variance(order, root):
    model = with_roots([root] * order)
    solution = model.solve({})
    summed = [root**h * comb(h + order - 1, h) for h in range(6)]
    expected = np.convolve(summed, 0.6 ** np.arange(6))[:6]
    assert_allclose(cw.impulse_responses(solution, ["x0"], 5)["response"], expected)
    assert_allclose(solution.moments({"e": 1}, ["x0", "change"])["sd"], [np.inf, 1.25])
    assert model.eigenvalues({})["stable"].all()


@pytest.mark.parametrize(
    "roots", [[1.0005, 0.9995], [1.0001] * 3, [1, 1, 1, 1.005], [1.001, 1, 0.999]]
)
def test_an_explosive_root_cannot_hide_among_others(roots):
    with pytest.raises(cw.CycleworkError, match="unstable"):
        with_roots(roots).solve({})
