"""The regressions' door: labels, number types, units, and instruments that cannot serve."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import cyclework as cw
from cyclework.errors import DataError, EstimationError
from cyclework.estimate.regression.sandwich import Clusters

pytestmark = pytest.mark.filterwarnings("error")
ROLES = [["a", "b"], ["z1", "z2", "z3"], ["w", "dummy"]]


def sample(seed=0, rows=150):
    """Whole numbers from 0 to 127, so that every type can hold them."""
    rng = np.random.default_rng(seed)
    d = pd.DataFrame(rng.integers(0, 20, (rows, 6)), columns=["z1", "z2", "z3", "w", "u", "v"])
    d = d.assign(dummy=rng.integers(0, 2, rows), a=d.z1 + d.z3 + d.u, b=2 * d.z2 + d.v)
    d["y"] = (d.a + d.b) // 2 + d.u + d.w + rng.integers(0, 20, rows)
    return d.set_axis(pd.period_range("1960Q1", periods=rows, freq="Q")).astype(float)


def fit(d, covariance="plain", change=lambda block: block):
    return cw.two_stage_least_squares(d.y, *(change(d[role]) for role in ROLES), covariance)


def unitless(fit):
    tests = fit.f_test(), fit.wu_hausman, fit.instrument_f("a")
    return [
        *fit.coefficients / fit.standard_errors,
        *(test.statistic for test in tests),
        *fit.conditional_f.values(),
        fit.cragg_donald,
    ]


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_the_rows_changes_nothing(seed):
    d, rng = sample(seed), np.random.default_rng(seed)
    years = pd.Series(d.index.year, d.index)
    usual = fit(d, Clusters(years))
    other = fit(d, Clusters(years[::-1]), lambda block: block.sample(frac=1, random_state=rng))
    assert unitless(other) == unitless(usual) and other.residuals.equals(usual.residuals)


@pytest.mark.parametrize("dtype", ["uint8", "int8", "UInt8", "Float32", object, "int64[pyarrow]"])
def test_the_type_of_the_numbers_changes_nothing(dtype):
    d = sample()
    assert unitless(fit(d.astype(dtype).astype({"dummy": "boolean"}))) == unitless(fit(d))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("covariance", ["plain", "robust"])
def test_units_change_nothing(seed, covariance):
    d = sample(seed)
    units = pd.Series(10.0 ** np.random.default_rng(seed).integers(-15, 16, d.shape[1]), d.columns)
    usual, other = fit(d, covariance), fit(d * units, covariance)
    assert_allclose(unitless(other), unitless(usual), rtol=1e-8)
    assert other.coefficients["a"] * units.a / units.y == pytest.approx(usual.coefficients["a"])


def test_dollars_beside_fractions_agree_with_statsmodels_in_trillions():
    rng = np.random.default_rng(0)
    X = pd.DataFrame({"gdp": 5 * np.exp(0.006 * np.arange(240)), "r": rng.normal(0.04, 0.02, 240)})
    y = 0.2 * X.gdp - 8 * X.r + rng.normal(0, 0.1, 240)
    ours, theirs = cw.ols(y, X * [1e12, 1]), sm.OLS(y, sm.add_constant(X)).fit()
    assert_allclose(ours.coefficients * [1, 1e12, 1], theirs.params)
    assert ours.f_test().statistic == pytest.approx(theirs.fvalue)


def test_a_series_serves_as_a_table():
    d = sample()
    tables = cw.two_stage_least_squares(d.y, d[["a"]], d[["z1"]], d[["w"]])
    series = cw.two_stage_least_squares(d[["y"]], d.a, d.z1.rename(None), d.w)
    assert series.coefficients.equals(tables.coefficients)
    assert series.conditional_f["a"] == pytest.approx(series.instrument_f("a").statistic)


@pytest.mark.parametrize("covariance", ["plain", "robust"])
def test_strong_first_stages_that_cannot_tell_the_regressors_apart(covariance):
    d = sample()
    d["b"] = 2 * (d.z1 + d.z3) + d.v
    with pytest.warns(UserWarning, match="weak for a.*weak for b"):
        weak = fit(d, covariance)
    assert min(weak.instrument_f(name).statistic for name in "ab") > 50
    assert len(weak.cautions()) == 2 and not fit(sample(), covariance).cautions()


def test_too_few_clusters_to_test_the_instruments():
    d = sample()
    with pytest.warns(UserWarning, match="cannot be tested"):
        fit(d, Clusters(pd.Series(np.arange(len(d)) % 3, d.index)))


@pytest.mark.parametrize("unit", [1e-13, 1, 1e13])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"z3": lambda d: 0.1 * d.z1 - d.z2 / 3},
            "z3 is a linear .* repeats the other instruments",
        ),
        ({"z3": 0.1}, "z3 is a linear .* repeats"),
        ({"z3": lambda d: d.a / 7}, "residual of a .* explain it exactly"),
        ({"z3": lambda d: d.a - d.b}, "residual of b .* explain it exactly"),
        ({"b": lambda d: cw.ols(d.v, d[[*ROLES[1], *ROLES[2]]]).residuals}, "fitted b .* moves it"),
        ({"dummy": 0.0}, "dummy is a linear combination"),
        ({"z2": lambda d: d.z2.astype("Float64").shift()}, "z2 has missing"),
        ({"y": lambda d: d.y.astype("Float64").shift()}, "y has missing"),
        ({"w": np.inf}, "w has missing or infinite"),
    ],
)
def test_variables_that_cannot_serve_are_named(change, message, unit):
    with pytest.raises(EstimationError, match=message):
        fit(sample().assign(**change) * unit)


def test_other_mistakes_are_named():
    d = sample()
    for regressors, message in (
        (d[["a"]].assign(region="north"), "region"),
        (d.w.astype("category"), "w holds categories"),
        (d[["a"]].to_numpy(), "DataFrame"),
    ):
        with pytest.raises(DataError, match=message):
            cw.ols(d.y, regressors)
    for regressors in (d.a[1:], d.a.reset_index(drop=True), pd.concat([d.a, d.a[:1]])):
        with pytest.raises(EstimationError, match="share one index"):
            cw.ols(d.y, regressors)
    for covariance in ("HC3", d.w):
        with pytest.raises(EstimationError, match="plain or robust"):
            cw.ols(d.y, d.a, covariance=covariance)
    with pytest.raises(EstimationError, match="Name one or more of constant, a"):
        cw.ols(d.y, d.a).f_test(["b"])


def test_an_exact_fit_has_no_test_of_exogeneity():
    exact = fit(sample().assign(y=lambda d: d.a - 2 * d.b))
    assert_allclose(exact.coefficients[["a", "b"]], [1, -2])
    assert np.isnan(exact.wu_hausman.statistic)


@pytest.mark.parametrize("covariance", ["plain", "robust"])
@pytest.mark.parametrize("degree", [3, 4])
def test_a_trend_in_calendar_years_gives_the_tests_of_a_centred_one(degree, covariance):
    year = pd.Series(np.arange(1980.0, 2020))
    draws = pd.DataFrame(np.random.default_rng(3).normal(size=(40, 3)), columns=["z", "u", "v"])
    x = (3 * draws.z + draws.u + draws.v + 0.05 * year).rename("x")
    y = 0.5 * x + draws.u + 0.02 * year

    def numbers(t):
        trend = pd.DataFrame({f"t{k}": t**k for k in range(1, degree + 1)})
        plain = cw.ols(y, x, trend, covariance)
        fit = cw.two_stage_least_squares(y, x, draws.z, trend, covariance)
        tests = [plain.f_test(), plain.f_test(list(trend)), fit.f_test(), fit.f_test(list(trend))]
        tests += [fit.wu_hausman, fit.instrument_f("x"), fit.first_stages["x"].f_test()]
        strength = fit.cragg_donald, fit.conditional_f["x"]
        slope = fit.coefficients["x"], fit.standard_errors["x"]
        return [*slope, *strength, *(test.statistic for test in tests)]

    np.testing.assert_allclose(numbers(year), numbers((year - 2000) / 20), rtol=1e-5)
