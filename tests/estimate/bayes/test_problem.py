"""A user's problem: its dates, numbers and faults, and its likelihood. All data are simulated."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from small_models import PAIR, SUMMED, linear

import cyclework as cw
from cyclework.examples.autoregression import MODEL, simulated_sample

SAMPLE = simulated_sample()[:40]
X = SAMPLE["simulated"].to_numpy()
RHO = cw.Prior(distribution="beta", mean=0.5, sd=0.2)
FIELDS = {"calibration": {"sd_e": 1}, "priors": {"rho": RHO}}
POINT = {"rho": 0.6, "sd_e": 1.2}


def conditional(skipped, rho=0.6, sd=1.2):
    """The AR(1)'s log-likelihood given its first observations, and the gradient of that."""
    errors, lags = (X[1:] - rho * X[:-1])[skipped - 1 :], X[:-1][skipped - 1 :]
    gradient = [errors @ lags / sd**2, errors @ errors / sd**3 - len(errors) / sd]
    return stats.norm(0, sd).logpdf(errors).sum(), gradient


@pytest.mark.parametrize("diffuse", [False, True])
@pytest.mark.parametrize("presample", [1, 4])
def test_a_presample_gives_the_conditional_likelihood(presample, diffuse):
    point = cw.Problem.on(SAMPLE, **FIELDS, presample=presample, diffuse=diffuse).at(MODEL, POINT)
    value, gradient = conditional(presample)
    assert point.log_likelihood == pytest.approx(value, abs=1e-9)
    assert_allclose(point.gradient[["rho", "sd_e"]], gradient, rtol=1e-6)
    assert point.log_prior == pytest.approx(stats.beta(2.625, 2.625).logpdf(0.6))


def summed(sample, **fields):
    return cw.Problem.on(sample, calibration={"sd_e": 1, "sd_u": 1}, priors={"rho": RHO}, **fields)


def test_a_diffuse_level_has_the_likelihood_and_forecasts_of_its_changes():
    levels = pd.Series([0, *X.cumsum()], pd.period_range(end="1989Q4", periods=41, freq="Q")) + 900
    point = summed(levels.rename("total"), diffuse=True, presample=1).at(SUMMED, POINT)
    changes = cw.Problem.on(SAMPLE, **FIELDS).at(MODEL, POINT)
    assert point.log_likelihood == pytest.approx(changes.log_likelihood, abs=1e-8)
    assert_allclose(point.gradient, changes.gradient, rtol=1e-6)
    assert_allclose(point.historical_decomposition("level").sum(axis=1), levels)
    expected = [levels.iloc[-1] + 0.96 * X[-1], 1.2 * np.hypot(1, 1.6)]
    assert_allclose(point.forecast(2).iloc[-1][["forecast", "sd"]], expected)


def test_a_unit_root_that_nobody_observes():
    growth = SAMPLE.set_axis(["growth"], axis=1)
    with pytest.raises(cw.CycleworkError, match=r"root is in level\. .*diffuse=True"):
        summed(growth).at(SUMMED, POINT)
    point = summed(growth, diffuse=True).at(SUMMED, POINT)
    plain = cw.Problem.on(SAMPLE, **FIELDS).at(MODEL, POINT)
    assert point.log_likelihood == pytest.approx(plain.log_likelihood, abs=1e-8)
    assert_allclose(point.forecast(3), plain.forecast(3))
    assert_allclose(point.smoothed(["x"])["x"], X)
    with pytest.raises(cw.CycleworkError, match="do not reveal the level of level"):
        point.smoothed()


@pytest.mark.slow
def test_a_gap_between_two_levels_that_nobody_observes():
    model = linear(
        ["wage", "price", "real"],
        ["e", "u"],
        ["rho"],
        lambda lag, now, lead, p: {
            "price": now.price - lag.price - now.u,
            "wage": now.wage - now.price - p.rho * (lag.wage - lag.price) - now.e,
            "real": now.real - now.wage + now.price,
        },
        observables=lambda lag, now, p: {"simulated": now.real},
    )
    point = summed(SAMPLE, diffuse=True).at(model, POINT)
    assert_allclose(point.forecast(3), cw.Problem.on(SAMPLE, **FIELDS).at(MODEL, POINT).forecast(3))
    assert_allclose(point.historical_decomposition("real").sum(axis=1), X)


def test_history_and_forecasts_carry_names_and_dates():
    sample = SAMPLE.copy()
    sample.iloc[-1] = np.nan
    point = cw.Problem.on(sample, **FIELDS).at(MODEL, POINT)
    assert_allclose(point.smoothed_shocks()["e"][1:-1], (X[1:] - 0.6 * X[:-1])[:-1])
    parts = point.historical_decomposition("x", since=pd.Timestamp("1985-02-15"))
    assert str(parts.index[0]) == "1985Q1"
    assert_allclose(parts["initial"], X[20] * 0.6 ** np.arange(20))
    ahead = point.forecast(1).loc["simulated", pd.Period("1990Q1")]
    belief = stats.norm(0.36 * X[-2], 1.2 * np.hypot(1, 0.6))
    assert_allclose(ahead, [belief.mean(), belief.std(), *belief.interval(0.9)])


def pair(sample, units=(1.0, 1.0)):
    fixed = {"sd_demand": 1, "sd_supply": 2, "unit_y": units[0], "unit_pi": units[1]}
    problem = cw.Problem.on(sample, calibration=fixed, priors={"rho": RHO, "kappa": RHO})
    return problem.at(PAIR, pd.Series({"kappa": 0.2, "rho": 0.6}))


@settings(max_examples=15)
@given(
    st.integers(0, 10_000),
    st.sampled_from(["UInt8", "Int64", "Float32", "object"]),
    st.sampled_from([lambda x: x, lambda x: x.astype(str), lambda x: x.to_timestamp(how="end")]),
)
def test_order_type_dating_and_units_change_no_answer(seed, dtype, dated):
    rng = np.random.default_rng(seed)
    sample = pd.DataFrame(rng.integers(0, 6, (40, 2)), SAMPLE.index, ["output", "inflation"])
    sample = sample.mask(rng.random(sample.shape) < 0.1)
    plain = pair(sample)
    other = sample.set_axis(dated(sample.index)).iloc[rng.permutation(40), rng.permutation(2)]
    shuffled = pair(other.astype(dtype))
    assert shuffled.log_likelihood == pytest.approx(plain.log_likelihood, abs=1e-8)
    pd.testing.assert_frame_equal(shuffled.smoothed(), plain.smoothed())

    units = 10.0 ** rng.integers(-12, 13, 2)
    scaled = pair(sample * units, units)
    jacobian = sample.count() @ np.log(units)
    assert scaled.log_likelihood + jacobian == pytest.approx(plain.log_likelihood, abs=1e-7)
    assert_allclose(scaled.gradient, plain.gradient, rtol=1e-5, atol=1e-4)
    assert_allclose(scaled.forecast(1) / units[:, None], plain.forecast(1), rtol=1e-7)


@pytest.mark.parametrize("frequency", ["Y", "Y-JUN", "Q-MAR", "M", "W", "D"])
def test_any_calendar_is_kept(frequency):
    sample = SAMPLE.set_axis(pd.period_range("2001-01-01", periods=40, freq=frequency))
    fields = {"calibration": {"sd_e_pre": 1, "sd_e_post": 2}, "priors": {"rho": RHO}}
    problem = cw.Problem.on(sample, **fields, break_period=sample.index[10])
    problem = cw.Problem.model_validate_json(problem.model_dump_json())
    pd.testing.assert_frame_equal(problem.sample, sample)
    sizes = np.where(np.arange(1, 40) < 10, 1, 2)
    first = stats.norm(0, 1.25).logpdf(X[0])
    expected = first + stats.norm(0.6 * X[:-1], sizes).logpdf(X[1:]).sum()
    assert problem.at(MODEL, [0.6]).log_likelihood == pytest.approx(expected)


@pytest.mark.parametrize(
    ("sample", "changes", "message"),
    [
        (SAMPLE.reset_index(drop=True), {}, "PeriodIndex"),
        (SAMPLE.drop(SAMPLE.index[3]), {}, "consecutive"),
        (pd.concat([SAMPLE, SAMPLE[-1:]]), {}, "repeated"),
        (pd.concat([SAMPLE, SAMPLE], axis=1), {}, "repeated"),
        (SAMPLE.to_numpy(), {}, "DataFrame"),
        (SAMPLE * np.inf, {}, "infinite"),
        (SAMPLE * np.nan, {}, "no observations"),
        (SAMPLE, {"break_period": 1984}, "break in 1984 .* 1984Q1"),
        (SAMPLE, {"start": {"rho": 1.0}}, "start of rho"),
        (SAMPLE, {"presample": 40}, "leaves none"),
        (SAMPLE, {"presampel": 4}, "Did you mean `presample`"),
        (SAMPLE, {"calibration": {"sd_e": np.nan}}, "missing value in sd_e"),
        (SAMPLE, {"calibration": {"sd_e": -1}}, "cannot be negative"),
        (SAMPLE, {"calibration": {"D_e": -1}, "covariance": "triangular"}, "cannot be negative"),
        (SAMPLE, {"calibration": {"sd_e": 0}}, "0 shocks for 1 observables"),
        (SAMPLE, {"calibration": {"sd_e": 1, "rho": 0.5}, "priors": {}}, "nothing to estimate"),
    ],
)
def test_a_problem_that_cannot_be_estimated_is_named(sample, changes, message):
    with pytest.raises(cw.CycleworkError, match=message):
        cw.sample_posterior(MODEL, cw.Problem.on(sample, **FIELDS | changes))


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (None, "rho"),
        ({"rho": 0.5, "sigma": 1}, "have sigma"),
        ([0.5, 1], "one value for each of: rho"),
        (0.5, "one value for each of: rho"),
        ({"rho": 0.5, "sd_e": -1}, "negative"),
        ({"rho": 2}, "unstable"),
    ],
)
def test_a_bad_point_is_named(values, message):
    with pytest.raises(cw.CycleworkError, match=message):
        cw.Problem.on(SAMPLE, **FIELDS).at(MODEL, values)


def test_more_observables_than_shocks():
    sample = pd.DataFrame({"growth": X, "total": X.cumsum(), "mixed": X[::-1]}, SAMPLE.index)
    with pytest.raises(cw.CycleworkError, match="2 shocks for 3 observables"):
        summed(sample, diffuse=True).at(SUMMED, POINT)


@pytest.mark.slow
def test_a_parameter_named_like_a_shocks_size_or_a_samplers_statistic():
    model = linear(
        ["x"],
        ["e"],
        ["lp", "sd_e"],
        lambda lag, now, lead, p: {"ar": now.x - p.lp * lag.x - p.sd_e * now.e},
        observables=lambda lag, now, p: {"simulated": now.x},
    )
    problem = cw.Problem.on(SAMPLE, calibration={"sd_e": 1}, priors={"lp": RHO})
    with pytest.warns(match="counts twice"), pytest.raises(cw.CycleworkError, match="called lp"):
        cw.sample_posterior(model, problem)
