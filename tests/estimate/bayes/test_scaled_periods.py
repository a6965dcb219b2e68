"""Scaled periods and both starts of the filter, against the joint normal density of the data."""

import numpy as np
import pandas as pd
import pytest
from gradients import assert_exact_gradient
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import linalg, stats

import cyclework as cw
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood


def at_zero(s, p):
    s.x = s.y = s.u = s.v = 0


# The filter follows x and y, and neither of the shocks.
PAIR = cw.Model(
    name="pair",
    variables=["x", "y"],
    exogenous=["u", "v"],
    parameters=["a", "b"],
    equations=lambda lag, now, lead, p: {
        "x": p.a * lag.x + p.b * lag.y + now.u - now.x,
        "y": 0.5 * lag.y + now.v - now.y,
    },
    steady_state=at_zero,
    persistence=lambda p: [0, 0],
    observables=lambda lag, now, p: {"x": now.x, "total": p.b + now.x + now.y},
    levels=["x", "y", "u", "v"],
)
DATES = pd.period_range("2018Q1", "2021Q4", freq="Q")
PANDEMIC = {"scaled_periods": ["2020Q2", "2020Q1"], "decay_until": "2021Q1"}
SCALES = ("scale_2020Q1", "scale_2020Q2", "scale_v_2020Q1", "scale_decay")
NAMES = ("a", "b", "sd_u", "sd_v_pre", "sd_v_post", "corr_u_v", "sd_u_2020Q1", "error_x", *SCALES)
FLAT = cw.Prior(distribution="uniform", lower=-1, upper=20)


def direct_density(data, v, initial_variance):
    """Each period's x, y and total as sums of the first period's and of the later shocks."""
    A, sizes = np.array([[v["a"], v["b"]], [0, 0.5]]), {}
    for date in DATES:
        sizes[str(date)] = np.array(
            [v["sd_u"], v["sd_v_post" if date >= DATES[10] else "sd_v_pre"]]
        )
    sizes["2020Q1"][0] = v["sd_u_2020Q1"]
    sizes["2020Q1"] *= [v["scale_2020Q1"], v["scale_v_2020Q1"]]
    for j, date in enumerate(("2020Q2", "2020Q3", "2020Q4", "2021Q1")):
        sizes[date] *= 1 + (v["scale_2020Q2"] - 1) * v["scale_decay"] ** j
    correlation = np.array([[1, v["corr_u_v"]], [v["corr_u_v"], 1]])
    news = [np.outer(sd, sd) * correlation for sd in sizes.values()]
    news[0] = linalg.solve_discrete_lyapunov(A, news[0])
    if initial_variance:
        news[0] = initial_variance * np.eye(2)
    steps = np.eye(2 * len(DATES)) - np.kron(np.eye(len(DATES), k=-1), A)
    seen = np.kron(np.eye(len(DATES)), [[1, 0], [1, 1]]) @ np.linalg.inv(steps)
    if initial_variance:
        seen[1] = 0  # total starts as a variable of its own
    covariance = seen @ linalg.block_diag(*news) @ seen.T
    covariance += np.diag([v["error_x"] ** 2, 0] * len(DATES))
    covariance[1, 1] += initial_variance or 0
    return stats.multivariate_normal(np.tile([0, v["b"]], len(DATES)), covariance).logpdf(
        data.ravel()
    )


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 10_000), st.sampled_from([None, 10.0]))
def test_the_likelihood_and_its_gradient_are_those_of_the_joint_density(seed, initial_variance):
    rng = np.random.default_rng(seed)
    point = rng.uniform(0.2, 0.9, len(NAMES)) * [1, 1, 1, 1, 1, 1, 1, 1, 6, 15, 4, 1]
    sample = pd.DataFrame(rng.normal(size=(len(DATES), 2)), DATES, ["x", "total"])
    problem = cw.Problem.on(
        sample,
        calibration={},
        priors=dict.fromkeys(NAMES, FLAT),
        break_period="2020Q3",
        initial_variance=initial_variance,
        **PANDEMIC,
    )
    likelihood = ModelLikelihood(PAIR, problem)
    expected = direct_density(
        sample.to_numpy(), dict(zip(NAMES, point, strict=True)), initial_variance
    )
    assert likelihood.value(point) == pytest.approx(expected, rel=1e-10)
    assert likelihood.value_by_period(likelihood.solve(point)).sum() == pytest.approx(expected)
    assert_exact_gradient(ModelLikelihood(PAIR, problem.seeing(sample, presample=2)), point)


def white_noise(sample, **fields):
    calibration = {"a": 0, "b": 0, "sd_u": 1, "sd_v": 1} | fields.pop("calibration", {})
    return cw.Problem.on(sample, calibration=calibration, **{"priors": {}} | fields)


def test_forecasts_follow_the_decay_beyond_the_sample():
    sample = pd.DataFrame({"x": 0.0}, DATES[:10])
    scales = {"scale_2020Q1": 2, "scale_2020Q2": 9, "scale_decay": 0.5}
    point = white_noise(sample, calibration=scales, **PANDEMIC).at(PAIR)
    assert_allclose(point.forecast(5)["sd"], [5, 3, 2, 1, 1])
    assert_allclose(point.shock_covariance(), np.eye(2))


@pytest.mark.slow
def test_a_scale_and_its_decay_are_recovered_from_simulated_data():
    dates = pd.period_range("1950Q1", periods=300, freq="Q")
    sizes = np.concatenate([np.ones(100), 1 + 11 * 0.97 ** np.arange(200)])
    sample = pd.DataFrame({"x": sizes * np.random.default_rng(0).normal(size=300)}, dates)
    priors = {
        "scale_1975Q1": cw.Prior(distribution="gamma", mean=5, sd=5),
        "scale_decay": cw.Prior(distribution="uniform", lower=0, upper=1),
    }
    problem = white_noise(sample, priors=priors, scaled_periods=[dates[100]], decay_until=dates[-1])
    with pytest.warns(UserWarning, match="not converged"):
        draws = cw.sample_posterior(PAIR, problem, chains=2, warmup=60, draws=80).thinned(160)
    assert (np.abs(draws.mean(axis=0) - [12, 0.97]) < 3 * draws.std(axis=0)).all()
    assert (draws.std(axis=0) < [3, 0.01]).all()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"scaled_periods": ["2020Q1"]}, "Nothing scales 2020Q1"),
        ({"scaled_periods": ["2018Q1"]}, "scale only later periods"),
        ({"scaled_periods": ["2020Q1", "2020-02-15"]}, "named twice"),
        ({"scaled_periods": "2020Q1"}, "list"),
        ({"decay_until": "2021Q1"}, "after the last"),
        ({"scaled_periods": ["2020Q1"], "decay_until": "2020Q1"}, "after the last"),
        (PANDEMIC | {"calibration": dict.fromkeys(SCALES[:2], 2)}, "scale_decay needs a prior"),
        ({"calibration": {"scale_2020Q1": 2}}, "no use for scale_2020Q1"),
        ({"diffuse": True, "initial_variance": 10}, "drop one"),
    ],
)
def test_a_misstated_scale_or_start_is_named(fields, message):
    with pytest.raises(ConfigError, match=message):
        white_noise(pd.DataFrame({"x": 0.5}, DATES), **fields).at(PAIR)
