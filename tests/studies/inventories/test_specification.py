"""The cases' priors, the holdouts' blindness to the future, and the filters."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import estimate_at
from made_up_inventories import QUARTERS, SETTINGS, TRUTH, made_up_series
from numpy.testing import assert_allclose
from statsmodels.tsa.arima_process import arma_impulse_response
from statsmodels.tsa.filters.hp_filter import hpfilter

from cyclework.dsge.analysis.spectra import band
from cyclework.dsge.analysis.state_space import responses
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.settings import load_section
from cyclework.studies.inventories.data.samples import described_logs, detrended
from cyclework.studies.inventories.estimate.calibrated import calibrated
from cyclework.studies.inventories.estimate.implications import in_levels
from cyclework.studies.inventories.estimate.problems import (
    Specification,
    holdouts,
    problems,
    sign_of_nu,
)
from cyclework.studies.inventories.estimate.signs import results_by_sign
from cyclework.studies.inventories.model.equations import build_model
from cyclework.studies.inventories.settings import Settings

TRIED = {each.name: each for each in SETTINGS.sensitivity.tried}
EITHER_SIGN = {"distribution": "gamma", "mean": 0.5, "sd": 1, "lower": -1}


def stated(**changes):
    return problems(made_up_series(), None, load_section("inventories", Settings, changes))


def walks(columns, seed=0):
    steps = np.random.default_rng(seed).normal(0, 0.01, (len(QUARTERS), columns))
    return pd.DataFrame(steps.cumsum(axis=0), QUARTERS)


def test_the_cases_take_complements_and_one_key_allows_either_sign():
    signs = {case: sign_of_nu(problem) for case, problem in stated().items()}
    assert signs == {"growth": 1, "full": 1, "pre": 1, "post": 1, "usage": 0}
    either = stated(priors={"nu": EITHER_SIGN})
    for case in either:
        assert either[case].priors["nu"].model_dump(exclude_defaults=True) == EITHER_SIGN


def test_the_case_in_growth_rates_has_unit_roots_errors_and_a_break():
    series = made_up_series()
    series["M_real"] *= np.exp(walks(1)[0])
    ours, levels = (problems(series, None, SETTINGS)[case] for case in ("growth", "full"))
    assert ours.calibration["rho_Ag"] == 0.9999 and "rho_ebeta" in ours.priors
    assert {"error_F_growth", "error_price_growth", "sd_Ag_pre", "sd_Ag_post"} < ours.priors.keys()
    assert [str(each.sample.index[-1]) for each in (ours, levels)] == ["2009Q4", "2007Q4"]
    summed = in_levels(ours.sample).loc[:"2007Q4", ["M"]]
    assert_allclose(detrended(summed, "quadratic")["M"], levels.sample["M"], atol=1e-9)


@pytest.mark.slow
def test_growth_rates_are_the_changes_of_the_papers_model_and_a_second_root_is_an_ar2():
    model, values = calibrated()
    roots = {f"growth_rho_{shock}": 0.0 for shock in ("Ag", "As", "ebeta", "egamma")}
    ours, papers = build_model(growth=["I", "price"]), model.solve(values)
    same, lasting = (ours.solve(values | roots | {"growth_rho_ebeta": x}) for x in (0, 0.5))
    growth = responses(same.space, same.loadings("I_growth", "price_growth"), 12)
    levels = responses(papers.space, papers.loadings("I", "price"), 12)
    assert_allclose(growth.cumsum(axis=0), levels, atol=1e-9)
    path = responses(lasting.space, lasting.loadings("ebeta_level"), 12)[:, 0, 2]
    assert_allclose(path, arma_impulse_response([1, -1.4, 0.45], [1], 13))


def test_a_start_reaches_only_the_cases_that_allow_it():
    cases = stated(start={"nu": -0.5, "z_M": 0.4})
    starts = [cases[case].start for case in ("growth", "full", "usage")]
    assert starts == [{}, {}, {"nu": -0.5, "z_M": 0.4}]


def test_the_two_signs_have_nearly_mirrored_priors_on_the_log_elasticity():
    signs, levels = SETTINGS.sensitivity, np.array([0.05, 0.25, 0.5, 0.75, 0.95])
    above = distribution(signs.complements).ppf(levels)
    below = distribution(signs.substitutes).ppf(1 - levels)
    assert_allclose(np.log1p(above), -np.log1p(below), atol=0.1)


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


def test_nothing_after_training_reaches_the_mean_growth_of_a_holdout():
    series, other = made_up_series(), made_up_series()
    other.loc["1996Q1":, ["M_real", "M_nominal"]] *= np.e
    one, two = (holdouts(x, None, SETTINGS, 0.75)["growth"].problem for x in (series, other))
    change = (two.sample - one.sample)["M_growth"]
    assert one.calibration == two.calibration
    assert_allclose(change, change.index == "1996Q1", atol=1e-9)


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


@pytest.mark.slow
def test_on_simulated_complements_the_table_of_alternatives_rejects_substitutes():
    series, truth = made_up_series(), TRUTH | {"nu": 10, "sd_eM": 2}
    problem = stated()["full"]
    solved = ModelLikelihood(build_model(target=True), problem).solve(problem.vector(truth))
    twin = draw_sample(solved, problem.sample, np.random.default_rng(0))
    for name, cycle in twin.reindex(QUARTERS, fill_value=0).items():
        series[name if name == "price" else f"{name}_real"] *= np.exp(cycle)
    specification = Specification(series, None, SETTINGS)
    settings = SETTINGS.sensitivity.model_copy(update={"starts": 1, "tried": [TRIED["levels"]]})
    # A problem that differs from the table's own, so that it must search for both modes.
    estimates = {"full": estimate_at(problem, truth)}
    rows, _ = results_by_sign(specification, estimates, settings, band(8, 32), 0)
    main, rival = rows.loc["levels", "complements"], rows.loc["levels", "substitutes"]
    assert 3 < main["nu"] < 30 and rival["nu"] < 0
    assert rival["evidence"] < main["evidence"] == 0
    assert main["input_stocks_sd"] == pytest.approx(main["input_stocks_sd_data"], rel=0.5)
