"""The checks, on simulated data from an AR(1), where their answers are known."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import estimate_at
from scipy import linalg, signal, stats
from statsmodels.tsa.api import VAR, AutoReg

import cyclework as cw
from cyclework.estimate.bayes.checks.forecasts import forecast_gaps, minnesota, own_lags
from cyclework.estimate.bayes.checks.predictive import _compared
from cyclework.estimate.bayes.checks.sensitivity import (
    log_priors,
    most_sensitive,
    prior_sensitivity,
)
from cyclework.estimate.bayes.problems.priors import Priors
from cyclework.estimate.bayes.verdicts import verdicts
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.findings import Statistics, checks_finding

pytestmark = pytest.mark.slow


def steady_state(s, p):
    s.y = s.z = 1


MODEL = cw.Model(
    name="ar1",
    variables=["y"],
    exogenous=["z"],
    parameters=["rho"],
    equations=lambda lag, now, lead, p: {"y": now.y - now.z**2},
    steady_state=steady_state,
    persistence=lambda p: [p.rho],
    observables=lambda lag, now, p: {"gdp": cw.log(now.z)},
)
QUARTERS = pd.period_range("1950Q1", "2019Q4", freq="Q")
NOISE = np.random.default_rng(0).normal(size=(len(QUARTERS), 3))
SERIES = signal.lfilter([1], [1, -0.6], NOISE, axis=0)
SAMPLE = pd.DataFrame({"gdp": SERIES[:, 0]}, QUARTERS)
FLAT = {"rho": cw.Prior(distribution="uniform", lower=-1, upper=1)}


def problem_on(sample=SAMPLE, priors=FLAT):
    return cw.Problem.on(sample, calibration={"sd_z": 1.0}, priors=priors)


def checked(rho, problem=None, **options):
    problem = problem or problem_on()
    points = [{"rho": x} for x in rho + 0.02 * np.random.default_rng(1).normal(size=200)]
    return cw.check_estimate(MODEL, estimate_at(problem, *points, model=MODEL), **options)


def test_the_ar2_is_statsmodels():
    expected = np.column_stack([AutoReg(x, 2).fit().resid for x in SERIES.T])
    assert own_lags(SERIES).errors(SERIES)[2:] == pytest.approx(expected)


def test_the_bvar_runs_from_its_prior_to_least_squares():
    assert minnesota(SERIES, 1e7).coefficients == pytest.approx(VAR(SERIES).fit(4).params, abs=1e-8)
    walk_and_noise = np.column_stack([NOISE[:, 0].cumsum(), NOISE[:, 1]])
    first_lag = minnesota(walk_and_noise, 1e-7).coefficients[1:3]
    assert first_lag == pytest.approx(np.diag([1, 0]), abs=1e-6)


def test_the_bvar_is_littermans_formula():
    x = np.column_stack([np.ones(276), *(SERIES[4 - lag : -lag] for lag in (1, 2, 3, 4))])
    s = np.array([AutoReg(each, 2).fit().resid.std() for each in SERIES.T])
    prior_sd = np.array([np.inf, *(0.2 * s[1] / (lag * s_j) for lag in (1, 2, 3, 4) for s_j in s)])
    precision = x.T @ x / s[1] ** 2 + np.diag(prior_sd**-2.0)
    expected = np.linalg.solve(precision, x.T @ SERIES[4:, 1] / s[1] ** 2)
    assert minnesota(SERIES).coefficients[:, 1] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_the_rivals_errors_follow_the_units(seed):
    units = 10.0 ** np.random.default_rng(seed).integers(-6, 7, 3)
    for fit in (own_lags, minnesota):
        rescaled = fit(SERIES * units).errors(SERIES * units)[4:] / units
        assert rescaled == pytest.approx(fit(SERIES).errors(SERIES)[4:], abs=1e-6)


def test_the_scores_are_the_closed_forms():
    sure = {"rho": cw.Prior(distribution="normal", mean=0.5, sd=1e-5)}
    scores = cw.forecast_scores(MODEL, problem_on(priors=sure), "1999Q4", "2014Q4")
    y = SAMPLE["gdp"]
    assert scores["model"].to_numpy() == pytest.approx(
        stats.norm.logpdf(y - 0.5 * y.shift())[200:], abs=1e-5
    )
    rival = AutoReg(y[:200].to_numpy(), 2).fit()
    errors = y - rival.params[0] - rival.params[1] * y.shift() - rival.params[2] * y.shift(2)
    spread = np.sqrt(np.mean(errors[4:200] ** 2))
    assert scores["ar2"].to_numpy() == pytest.approx(stats.norm.logpdf(errors[200:], 0, spread))
    gaps = forecast_gaps(scores)
    assert gaps["periods"].to_dict() == {"test": 60, "later": 20}
    gap = (scores["model"] - scores["ar2"])[:60].to_numpy()
    assert gaps.loc["test", "gap_ar2"] == pytest.approx(gap.mean())
    weights = linalg.toeplitz((1 - np.arange(60) / 5).clip(0))  # Bartlett's, to the fourth lag
    spread = (gap - gap.mean()) @ weights @ (gap - gap.mean())
    assert gaps.loc["test", "se_ar2"] == pytest.approx(np.sqrt(spread) / 60)


def test_a_model_of_levels_that_drift_away_is_set_against_an_ar2_in_growth():
    drifting = SAMPLE.add(np.arange(-200, 80).clip(0) / 4, axis=0)
    scores = cw.forecast_scores(MODEL, problem_on(drifting), "1999Q4")
    growth = drifting["gdp"].diff()
    c, a, b = AutoReg(growth[1:200].to_numpy(), 2).fit().params
    errors = growth - c - a * growth.shift() - b * growth.shift(2)
    expected = stats.norm.logpdf(errors[200:], 0, np.sqrt(np.mean(errors[4:200] ** 2)))
    assert scores["ar2_growth"].to_numpy() == pytest.approx(expected)
    checks = checked(0.6, forecasts=scores)
    assert checks.statistics["forecast.gap_ar2"] == pytest.approx(
        (scores["model"] - expected).mean()
    )
    assert checks.summary.loc["forecasts", "verdict"] == "worse"


@pytest.mark.parametrize(
    ("gap", "label"),
    [(0.21, "better"), (0.19, "cannot tell"), (-0.19, "cannot tell"), (-0.21, "worse")],
)
def test_a_forecast_is_judged_at_two_standard_errors(gap, label):
    chains = {"posterior.max_rhat": 1, "posterior.min_ess": 900, "posterior.divergent_share": 0}
    found = verdicts(chains | {"forecast.gap_ar2": gap, "forecast.se_ar2": 0.1})
    assert found["forecasts"].label == label


def test_scaled_periods_are_not_scored():
    problem = problem_on().seeing(
        SAMPLE, calibration={"sd_z": 1, "scale_2010Q1": 9}, scaled_periods=["2010Q1"]
    )
    scores = cw.forecast_scores(MODEL, problem, "1999Q4")
    assert len(scores) == 75 and "2010Q1" not in scores.index


def test_other_draws_never_turn_a_firm_verdict_into_its_opposite():
    """The data lie at, well inside and well beyond the limit of normal simulations."""
    limit = stats.norm.isf(0.05 / 6)
    actual = pd.Series({"inside": 1.0, "at": -limit, "beyond": 4.0})
    rngs = map(np.random.default_rng, range(40))
    tables = [
        _compared(actual, pd.DataFrame(x.normal(size=(1000, 3)), columns=actual.index))
        for x in rngs
    ]
    shares = pd.concat(tables).groupby("fact")[["rejected", "borderline", "miss"]].mean()
    assert (
        shares["rejected"]["inside"]
        == 0
        < shares["rejected"]["at"]
        < 1
        == shares["rejected"]["beyond"]
    )
    assert shares["borderline"].to_dict() == pytest.approx(
        {"inside": 0, "at": 0.95, "beyond": 0}, abs=0.06
    )
    assert shares["miss"].to_dict() == pytest.approx(actual.to_dict(), rel=0.03)


def test_a_shift_at_its_limit_is_borderline():
    priors = Priors({"x": cw.Prior(distribution="normal", mean=0, sd=1)})
    borderline = {}
    for shift in (0.1, 0.5, 1.2):
        rngs = map(np.random.default_rng, range(40))
        samples = (x.normal(shift * 10 / np.log(2), 0.1, (1000, 1)) for x in rngs)
        rows = [prior_sensitivity(pd.DataFrame(x), log_priors(priors, x)) for x in samples]
        borderline[shift] = pd.concat(rows)["borderline"].mean()
    assert borderline[0.1] == borderline[1.2] == 0 and borderline[0.5] > 0.85


def test_no_score_depends_on_what_comes_later():
    changed = SAMPLE.copy()
    changed.loc["2005Q1":] += 5
    changed.loc["2010Q1"] = np.nan
    first, second = (cw.forecast_scores(MODEL, problem_on(x), "1999Q4") for x in (SAMPLE, changed))
    pd.testing.assert_frame_equal(first[:"2004Q4"], second[:"2004Q4"])
    assert len(second) == len(first) - 5


@pytest.mark.parametrize("last", ["1951Q4", "2019Q4", "soon"])
def test_a_split_that_leaves_too_little_is_refused(last):
    with pytest.raises(cw.CycleworkError, match=r"end of training|not a period"):
        cw.forecast_scores(MODEL, problem_on(), last)


def test_the_true_model_passes_and_a_wrong_one_fails():
    assert checked(0.6).summary["passed"].all()
    wrong = checked(0.1)
    assert list(wrong.summary.query("not passed").index) == ["facts", "innovations"]
    assert wrong.innovations.loc["gdp", "data"] == pytest.approx(0.52, abs=0.1)
    assert "facts, rejected. Do not use it to explain 2 of the 2 facts" in repr(wrong)
    assert (
        f"(Autocorrelation of gdp: {SAMPLE['gdp'].autocorr():.3} in the data"
        in wrong.summary.loc["facts", "statement"]
    )


def test_chains_that_fail_a_gate_say_nothing_of_the_model():
    points = [{"rho": x} for x in np.linspace(0.5, 0.7, 30)]
    checks = cw.check_estimate(MODEL, estimate_at(problem_on(), *points, ess=30, model=MODEL))
    assert "withheld" in repr(checks) and "facts" not in repr(checks)
    scores = pd.DataFrame({"model": -1.3, "ar2": -1.0, "bvar": -0.9, "later": False}, QUARTERS[-8:])
    checks = dataclasses.replace(checks, forecasts=forecast_gaps(scores))
    table = check_exhibits([CheckedCase("Short", "s", checks)], "Simulated data")["checks"].data
    assert table["verdict"].tolist() == ["fails", "passes", *["withheld"] * 4]


def test_another_model_than_the_estimates_is_refused():
    estimate = estimate_at(problem_on(), {"rho": 0.6}, model=MODEL)
    other = dataclasses.replace(MODEL, persistence=lambda p: [p.rho + 0.3])
    with pytest.raises(cw.CycleworkError, match="not the model that was estimated"):
        cw.check_estimate(other, estimate)


def test_with_a_diffuse_start_the_scores_hold_and_nothing_is_simulated():
    sure = {"rho": cw.Prior(distribution="normal", mean=0.5, sd=1e-5)}
    plain = problem_on(priors=sure)
    diffuse = plain.seeing(SAMPLE, diffuse=True, presample=3)
    first, second = (cw.forecast_scores(MODEL, x, "2014Q4", starts=1) for x in (plain, diffuse))
    pd.testing.assert_frame_equal(first, second, atol=1e-4)
    assert list(checked(0.5, diffuse).summary.index) == ["convergence", "divergences", "priors"]


def test_a_series_that_was_not_fitted_is_simulated_too():
    def ratio(sample):
        return {"ratio": sample["y"].std() / sample["gdp"].std()}

    beside = pd.DataFrame({"y": 3 * SAMPLE["gdp"]})
    row = checked(0.6, facts=ratio, beside=beside).facts.loc["ratio"]
    assert (row["data"], row["model"], row["rejected"]) == (
        pytest.approx(3),
        pytest.approx(2),
        True,
    )


@pytest.mark.parametrize(("data_precision", "data_mean"), [(0, 0), (3, 0), (3, 4), (99, 1)])
def test_power_scaling_gives_the_normal_models_derivatives(data_precision, data_mean):
    precision = 1 + data_precision
    mean = data_precision * data_mean / precision
    draws = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000, mean, precision**-0.5)[:, None]
    priors = Priors({"x": cw.Prior(distribution="normal", mean=0, sd=1)})
    row = prior_sensitivity(pd.DataFrame(np.exp(draws)), log_priors(priors, draws)).loc[0]
    assert row["shift"] == pytest.approx(-np.log(2) * mean / precision**0.5, abs=0.005)
    assert row["narrowing"] == pytest.approx(np.log(2) / (2 * precision), abs=0.005)
    assert row["sensitive"] == (data_precision == 0 or data_mean == 4)


def test_the_exhibits_and_the_finding_say_what_a_model_is_not_for():
    scores = pd.DataFrame({"model": -1.3, "ar2": -1.0, "bvar": -0.9, "later": False}, QUARTERS[-8:])
    options = {"results": lambda solved: {"Persistence": solved.solution.parameters["rho"]}}
    cases = [
        CheckedCase("Right", "s", checked(0.6, **options)),
        CheckedCase("Wrong", "s.wrong", checked(0.1, forecasts=scores, **options)),
    ]
    products = check_exhibits(cases, "Simulated data")
    assert products["statistics"]["s.wrong.forecast.gap_bvar"] == pytest.approx(-0.4)
    assert products["checks"].to_markdown().count("Do not") == 3
    assert list(products["evidence"].data["less_best"]) == [0, 0]
    right, wrong = (checks_finding("it")(Statistics(case.checks.statistics)) for case in cases)
    assert right == "No check tells clearly against it."
    assert wrong.startswith(
        "Use it with care: it forecasts worse than a simple rule, misses 2 of 2"
    )


@pytest.mark.parametrize(
    ("firm", "words"),
    [
        ([1, 1, 0], "“narrowed”: doubling their weight narrows its range by 30%."),
        ([1, 0, 0], "“moved”: doubling their weight moves it by 0.60 standard deviations."),
        ([0, 0, 0], "“noisy”: doubling their weight moves it by 1.00 standard deviations."),
    ],
)
def test_the_worst_case_of_the_priors_is_one_that_the_verdict_counts(firm, words):
    table = pd.DataFrame(
        {"shift": [-0.6, 0.1, 1.0], "narrowing": [0.0, 0.35, 0.0], "sensitive": True},
        ["moved", "narrowed", "noisy"],
    )
    assert most_sensitive(table.assign(borderline=[not x for x in firm])).endswith(words)
