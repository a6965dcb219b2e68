"""The cases' priors, the holdouts' blindness to the future, and the filters."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import estimate_at
from made_up_inventories import QUARTERS, SETTINGS, TRUTH, made_up_series
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.filters.hp_filter import hpfilter

from cyclework.dsge.analysis.spectra import band
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.settings import load_section
from cyclework.studies.inventories.data.samples import described_logs, detrended
from cyclework.studies.inventories.estimate.alternatives import (
    alternative_results,
    growth_rival_scores,
)
from cyclework.studies.inventories.estimate.problems import (
    Specification,
    holdouts,
    problems,
    sign_of_nu,
)
from cyclework.studies.inventories.model.equations import build_model
from cyclework.studies.inventories.settings import Settings

TRIED = {each.name: each for each in SETTINGS.sensitivity.tried}
EITHER_SIGN = {"distribution": "gamma", "mean": 0.5, "sd": 1, "lower": -1}


def stated(**changes):
    return problems(made_up_series(), None, load_section("inventories", Settings, changes))


def walks(columns, seed=0):
    steps = np.random.default_rng(seed).normal(0, 0.01, (len(QUARTERS), columns))
    return pd.DataFrame(steps.cumsum(axis=0), QUARTERS)


def test_each_sign_of_nu_has_a_case_and_one_key_allows_either():
    signs = {case: sign_of_nu(problem) for case, problem in stated().items()}
    assert signs == {"full": 1, "pre": 1, "post": 1, "usage": 0, "substitutes": -1}
    either = stated(priors={"nu": EITHER_SIGN})
    for case in ("full", "pre", "post", "usage"):
        assert either[case].priors["nu"].model_dump(exclude_none=True) == EITHER_SIGN


def test_substitutes_remain_a_rival_to_a_calibrated_nu():
    cases = stated(calibration={"nu": 2})
    assert cases["full"].calibration["nu"] == cases["usage"].calibration["nu"] == 2
    assert "nu" in cases["substitutes"].priors


def test_a_start_reaches_only_the_cases_that_allow_it():
    cases = stated(start={"nu": 5, "z_M": 0.4})
    starts = [cases[case].start for case in ("full", "substitutes", "usage")]
    assert starts == [{"nu": 5}, {}, {"nu": 5, "z_M": 0.4}]


def test_the_two_signs_have_nearly_mirrored_priors_on_the_log_elasticity():
    cases, levels = stated(), np.array([0.05, 0.25, 0.5, 0.75, 0.95])
    above = distribution(cases["full"].priors["nu"]).ppf(levels)
    below = distribution(cases["substitutes"].priors["nu"]).ppf(1 - levels)
    assert_allclose(np.log1p(above), -np.log1p(below), atol=0.1)


def test_the_wide_prior_is_what_its_label_says():
    nu = distribution(TRIED["wide"].priors["nu"]).ppf(stats.norm.cdf([-1, 0, 1]))
    assert_allclose(-np.log1p(nu), [2, 0, -2], atol=1e-3)


@pytest.mark.parametrize("trend", ["linear", "quadratic", "hp"])
def test_nothing_after_training_reaches_a_holdouts_trends_or_ratios(trend):
    settings = load_section("inventories", Settings, {"sample": {"trend": trend}})
    series = made_up_series()
    series *= np.exp(walks(series.shape[1]).to_numpy())
    other = series.copy()
    other.loc["1996Q1":, ["M_real", "M_nominal"]] *= np.e
    one, two = (holdouts(x, None, settings, 0.75)["full"] for x in (series, other))
    assert (one.trained_to, one.tested_to) == ("1995Q4", "2007Q4")
    assert one.problem.calibration == two.problem.calibration
    change = (two.problem.sample - one.problem.sample)["M"]
    assert_allclose(change, change.index >= "1996Q1", atol=1e-9)
    assert change.index[-1] == QUARTERS[-1]


def test_the_filters_agree_with_statsmodels_and_numpy():
    logs, t = walks(2), np.arange(len(QUARTERS))
    assert_allclose(detrended(logs, "hp")[1], hpfilter(logs[1], 1600)[0], atol=1e-9)
    trend = np.polyval(np.polyfit(t, logs[1], 2), t)
    assert_allclose(detrended(logs, "quadratic")[1], logs[1] - trend, atol=1e-9)


def test_the_band_pass_keeps_a_business_cycle_and_drops_the_rest():
    t = np.arange(len(QUARTERS))
    waves = pd.DataFrame({n: np.cos(2 * np.pi * t / n) for n in (2, 12, 70)}, QUARTERS)
    kept = detrended(waves, "band_pass").iloc[40:-40].std() / waves.std()
    assert_allclose(kept, [0, 1, 0], atol=0.1)


@pytest.mark.parametrize("trend", ["quadratic", "hp", "band_pass"])
def test_a_gap_stays_a_gap_and_spreads_no_further(trend):
    logs = walks(2)
    logs.iloc[100:104] = np.nan
    assert detrended(logs, trend).isna().equals(logs.isna())


def test_on_a_balanced_path_output_sales_and_stocks_grow_alike():
    assert_allclose(described_logs(made_up_series()).diff().dropna(), 0.0025, atol=1e-9)


def test_the_rival_without_a_trend_is_statsmodels_autoregression_of_growth():
    logs, last = walks(1), pd.Period("1995Q4")
    growth = logs[0].diff().dropna()
    fit = AutoReg(growth[:last].to_numpy(), 2).fit()
    forecast = fit.params @ [1, growth[last], growth[last - 1]]
    expected = stats.norm.logpdf(growth[last + 1], forecast, np.sqrt(fit.sigma2))
    assert growth_rival_scores(logs, last)[last + 1] == pytest.approx(expected)


@pytest.mark.slow
def test_on_simulated_complements_the_table_of_alternatives_rejects_substitutes():
    series, truth = made_up_series(), TRUTH | {"nu": 10, "sd_eM": 2}
    problem = stated()["full"]
    solved = ModelLikelihood(build_model(target=True), problem).solve(problem.vector(truth))
    twin = draw_sample(solved, problem.sample, np.random.default_rng(0))
    for name, cycle in twin.reindex(QUARTERS, fill_value=0).items():
        series[name if name == "price" else f"{name}_real"] *= np.exp(cycle)
    specification = Specification(series, None, SETTINGS)
    peaks = dict.fromkeys(("full", "pre", "post"), truth) | {"substitutes": truth | {"nu": -0.5}}
    # Problems that differ from the table's own, so that it must search for every mode.
    estimates = {case: estimate_at(problem, peak) for case, peak in peaks.items()}
    tried = [TRIED[name] for name in ("complements", "substitutes", "printed_mu", "hp")]
    settings = SETTINGS.sensitivity.model_copy(update={"starts": 1, "tried": tried})
    rows, _ = alternative_results(
        specification, estimates, settings, pd.Period("1995Q4"), band(8, 32), 0
    )
    main, rival = rows.loc["complements"], rows.loc["substitutes"]
    assert 3 < main["nu"] < 30 and rival["nu"] < 0 and rows.loc["printed_mu", "mu"] == 0.3
    assert rival["evidence"] < main["evidence"] and rival["training_evidence"] < 0
    assert main["training_evidence"] == 0 and np.isnan(rows.loc["hp", "evidence"])
    assert main["input_stocks_sd"] == pytest.approx(main["input_stocks_sd_data"], rel=0.5)
