import numpy as np
import pandas as pd
import pytest
from made_up_estimates import fitted_at
from national_files import real_section
from statsmodels.tsa.arima_process import arma_impulse_response

from cyclework.dsge.analysis.state_space import responses
from cyclework.errors import DataError
from cyclework.estimate.bayes.aggregates import Dynamics
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.measure.accounts import Accounts
from cyclework.measure.input_output import UseTable
from cyclework.measure.inventory_stocks import inventory_stocks
from cyclework.project import ROOT
from cyclework.settings import load_section
from cyclework.sources.concordances import read_concordance
from cyclework.sources.use_tables import read_use_tables
from cyclework.studies.pipeline.data import (
    STAGE_NAMES,
    measured_targets,
    quarterly_series,
    stage_accounts,
)
from cyclework.studies.pipeline.estimate.calibrated import calibrated
from cyclework.studies.pipeline.estimate.implications import aggregates, shock_shares
from cyclework.studies.pipeline.estimate.problems import build_problems
from cyclework.studies.pipeline.exhibits.calibration import (
    calibrated_exhibits,
    census_check,
    chain_share,
)
from cyclework.studies.pipeline.exhibits.estimated import recession_table
from cyclework.studies.pipeline.exhibits.findings import FINDINGS
from cyclework.studies.pipeline.model.equations import GROWTH_PERSISTENCE, PERSISTENCE, build_model
from cyclework.studies.pipeline.settings import Settings

AR1 = {"productivity": "ar1"}
SETTINGS = load_section("pipeline", Settings, {"estimation": AR1})
SHOCKS = dict(SETTINGS.calibrated.shocks)
TRUTH = dict(SETTINGS.calibrated.dynamics) | SHOCKS
TRUTH |= {f"{name}_pre": value for name, value in SHOCKS.items()}
TRUTH |= {f"{name}_post": value / 2 for name, value in SHOCKS.items()}

# Made-up accounts and series.
ACCOUNTS = pd.DataFrame(
    [[1, 2, 3, 5, 2, 2], [4, 5, 6, 20, 12, 4], [7, 8, 9, 75, 42, 28]],
    list(STAGE_NAMES),
    [*(f"from_{stage}" for stage in STAGE_NAMES), "value_added", "compensation", "surplus"],
)
SERIES = pd.DataFrame(
    {"sales": 1.005 ** np.arange(290), "vP": 1.0, "vM": 1.0, "vP_ratio": 0.2, "vM_ratio": 0.4},
    pd.period_range("1947Q1", periods=290, freq="Q"),
)
HOURS = pd.DataFrame({"N": 0.0}, SERIES.index[4:])


def problem_on(series):
    problems = build_problems(
        series, ACCOUNTS, HOURS, 0.2, SETTINGS.assumed, {}, SETTINGS.estimation
    )
    return problems["ar1"]


@pytest.fixture(scope="module")
def simulated():
    """The likelihood of a sample simulated at TRUTH, and the economy that made it."""
    blank = problem_on(SERIES)
    solved = ModelLikelihood(build_model(), blank).solve(blank.vector(TRUTH))
    sample = draw_sample(solved, blank.sample, np.random.default_rng(0))
    kept = {name: getattr(blank, name) for name in ("calibration", "priors", "break_period")}
    return ModelLikelihood(build_model(), Problem.on(sample, **kept)), solved


def test_targets_from_made_up_accounts():
    expected = {"gamma": 1.005, "theta": 0.4, "eta": 0.5, "xi": 0.25, "alpha": 0.4}
    expected |= {"share_M": 0.2, "share_F": 0.25, "stock_P": 0.2, "stock_M": 0.4}
    assert dict(measured_targets(SERIES, ACCOUNTS, land_rent=0.2)) == pytest.approx(expected)
    assert chain_share(ACCOUNTS) == pytest.approx((4 + 8) / 30)


def test_a_null_prior_fixes_a_parameter_or_drops_a_correlation():
    changes = {"estimation": AR1 | {"priors": {"psi": None, "corr_aP_aM": None}}}
    estimation = load_section("pipeline", Settings, changes).estimation
    problems = build_problems(
        SERIES, ACCOUNTS, HOURS, 0.2, SETTINGS.assumed, {"psi": 0.5}, estimation
    )
    problem = problems["ar1"]
    solved = ModelLikelihood(build_model(), problem).solve(problem.vector(TRUTH))
    assert solved.solution.parameters["psi"] == 0.5
    assert solved.covariance()[0, 1] == 0


def test_a_short_sample_is_refused():
    with pytest.raises(DataError, match="first_quarter"):
        problem_on(SERIES.iloc[:12])


def test_estimation_recovers_the_parameters_of_a_simulated_sample(simulated):
    likelihood, _ = simulated
    posterior, problem = likelihood.posterior(), likelihood.problem
    hint = {name: TRUTH[name] for name in problem.priors}
    (mode,) = find_modes(posterior, starts=1, seed=0, hint=hint).modes
    errors = mode.point - posterior.priors.free(problem.vector(TRUTH))
    assert mode.converged
    assert np.abs(errors / np.sqrt(np.diag(mode.covariance))).max() < 3.5


def test_the_aggregates_obey_the_national_accounts_identity(simulated):
    law = Dynamics.of(simulated[1], 0, *aggregates(simulated[1].solution))
    output, sales, stocks = law.history(30, np.random.default_rng(0)).T
    assert (output - sales)[1:] == pytest.approx((0.2 + 0.4) * np.diff(stocks))


def test_a_recessions_causes_add_up_to_the_fall_that_the_sample_implies(simulated):
    likelihood, _ = simulated
    growth = likelihood.problem.sample
    investment = 0.2 * growth["vP_growth"] + 0.4 * growth["vM_growth"]
    output = 100 * (growth["sales_growth"].cumsum() + investment)
    fit = fitted_at(build_model, likelihood.problem, TRUTH)
    table = recession_table(fit).data.set_index(["recession", "cause"])
    assert table.loc[("1981Q3-1982Q4", "Total"), "contribution"] == pytest.approx(
        output["1982Q4"] - output["1981Q3"]
    )


def test_the_order_of_the_shocks_matters_only_if_they_are_correlated(simulated):
    solved = simulated[1]
    independent = solved.noise._replace(shocks=solved.noise.shocks * np.eye(3))
    alike = shock_shares([solved._replace(noise=independent)], {"all": 0})
    assert list(alike["upstream_first"]) == pytest.approx(list(alike["downstream_first"]))
    shares = shock_shares([solved], {"all": 0}).set_index(["horizon", "variable", "shock"])
    assert shares.loc[(1, "Y", "aF"), "downstream_first"] > 0.9
    assert shares.loc[(1, "Y", "aF"), "upstream_first"] < 0.8


def test_the_census_check_moves_manufacturers_materials_to_primary_stocks():
    census = pd.DataFrame({"total": 90.0, "materials": 30.0}, SERIES.index[-20:])
    stocks = pd.DataFrame({"manufacturing_nominal": 100, "wholesale_nominal": 100}, SERIES.index)
    parameters = calibrated()[1] | {"stock_P": 0.2, "stock_M": 0.4}
    table, statistics = census_check(census, stocks, SERIES, build_model(), parameters, horizon=8)
    assert list(table.data["by_fabrication"][:2]) == pytest.approx([0.2 + 0.2 / 3, 0.4 - 0.2 / 3])
    assert statistics["census.coverage"] == pytest.approx(0.9)


def test_the_calibrated_exhibits_and_findings_say_that_they_are_calibrated():
    exhibits = calibrated_exhibits(SETTINGS.assumed, SETTINGS.calibrated, horizon=8)
    (sentence,) = sentences(FINDINGS, Statistics.of("pipeline", exhibits.pop("statistics")))
    assert "calibrated" in sentence
    assert all("calibrated" in exhibit.title for exhibit in exhibits.values())


@pytest.mark.parametrize(
    ("band", "words"),
    [
        ((13, 8, 25), "is easy at"),
        ((0.4, 0.2, 0.5), "is hard at"),
        ((0.8, 0.3, 2), "is not clearly"),
    ],
)
def test_the_finding_on_substitution_follows_the_elasticities(band, words):
    statistics = {
        f"elasticity.{stage}{part}": value
        for stage in ("intermediate", "final")
        for part, value in zip(("", ".low", ".high"), band, strict=True)
    }
    (sentence,) = sentences(FINDINGS, Statistics(statistics))
    assert words in sentence


@pytest.mark.parametrize(
    ("model", "rejected", "observed", "words"),
    [
        (0.05, 1, 0, "15 times too smooth"),
        (2.0, 1, 1, "far from"),
        (0.7, 0, 0, "accounts for hours"),
        (0.7, 0, 1, "does not explain"),
    ],
)
def test_the_finding_on_hours_follows_their_check(model, rejected, observed, words):
    statistics = {"hours.data": 0.75, "hours.model": model, "hours.rejected": rejected}
    statistics["hours.observed"] = observed
    (sentence,) = sentences(FINDINGS, Statistics(statistics))
    assert words in sentence


@pytest.mark.parametrize(
    ("peaks", "words"),
    [
        ((0.1, -0.5, 1), "more the later in production"),
        ((1, 0.5, 0.1), "differently at each stage"),
        ((0.501, 0.5, 0.499), "alike at every stage"),
        ((0, 0, 0), "alike at every stage"),
    ],
)
def test_the_findings_on_shocks_follow_their_sizes_and_timing(peaks, words):
    statistics = {"response.horizon": 40}
    for shock, peak, at_once in zip(("aP", "aM", "aF"), peaks, (-0.2, 0.5, 1), strict=True):
        key = f"response.{shock}.Y"
        statistics |= {f"{key}.peak": peak, f"{key}.impact": at_once * peak}
    sizes, *timing = sentences(FINDINGS, Statistics(statistics))
    assert words in sizes and "within 10 years" in sizes and len(timing) == any(peaks)
    parts = "is none for raw materials, about half for intermediate goods and nearly all for"
    assert all(parts in each for each in timing)


def test_nothing_after_training_enters_a_holdouts_training_quarters():
    later = SERIES.copy()
    later.loc["2000Q1":] *= np.random.default_rng(0).uniform(1, 2, later.loc["2000Q1":].shape)
    first, second = (
        build_problems(each, ACCOUNTS, HOURS, 0.2, SETTINGS.assumed, {}, SETTINGS.estimation)
        for each in (SERIES, later)
    )
    assert first["growth"].calibration != second["growth"].calibration
    first, second = first["growth_holdout"].problem, second["growth_holdout"].problem
    assert first.calibration == second.calibration
    assert first.sample[:"1999Q4"].equals(second.sample[:"1999Q4"])


@pytest.mark.slow
def test_growth_with_no_persistence_is_the_papers_model_with_a_unit_root():
    common = {name: x for name, x in calibrated()[1].items() if not name.startswith("rho")}
    papers = build_model().solve(common | dict.fromkeys(PERSISTENCE, 0.9999))
    model = build_model(persistent_growth=True)
    ours = model.solve(common | dict.fromkeys(GROWTH_PERSISTENCE, 0.0))
    expected, found = (responses(x.space, x.loadings("Y", "vP", "N"), 12) for x in (papers, ours))
    assert found == pytest.approx(expected, abs=1e-7)
    lasting = model.solve(common | dict.fromkeys(GROWTH_PERSISTENCE, 0.5))
    level = responses(lasting.space, lasting.loadings("zF"), 12)[:, 0, 2]
    assert level == pytest.approx(np.cumsum(0.5 ** np.arange(13)), rel=2e-3)


@pytest.mark.slow
def test_the_labor_wedge_is_an_ar2_that_lowers_hours_and_changes_no_other_response():
    values = {name: x for name, x in calibrated()[1].items() if not name.startswith("rho")}
    values |= dict.fromkeys(GROWTH_PERSISTENCE, 0.4)
    without = build_model(persistent_growth=True).solve(values)
    model = build_model(persistent_growth=True, labor_wedge=True)
    solution = model.solve(values | {"rho_aN": 0.9, "growth_rho_aN": 0.5})
    paths = responses(solution.space, solution.loadings("Y", "N", "zN"), 12)
    assert paths[:, 2, 3] == pytest.approx(arma_impulse_response([1, -1.4, 0.45], [1], 13))
    assert (paths[:4, 1, 3] < 0).all()
    expected = responses(without.space, without.loadings("Y", "N"), 12)
    assert paths[:, :2, :3] == pytest.approx(expected, abs=1e-8)


def test_only_our_case_observes_hours_and_both_scale_the_pandemic():
    series = SERIES.set_axis(SERIES.index + 20)
    hours = HOURS.set_axis(HOURS.index + 20)
    problems = build_problems(
        series, ACCOUNTS, hours, 0.2, SETTINGS.assumed, {}, SETTINGS.estimation
    )
    ours, papers = problems["growth"], problems["ar1"]
    assert ours.observations.keys() - papers.observations.keys() == {"N_growth"}
    assert not [name for name in papers.priors if "aN" in name or "error" in name]
    assert ours.scaled_periods == papers.scaled_periods == ["2020Q1", "2020Q2", "2020Q3"]
    assert problems["growth_holdout"].problem.decay_until == "2022Q4"


@pytest.fixture(scope="module")
def use_table(mirror):
    file = mirror / "io/bea_2017/IOUse_Before_Redefinitions_PRO_1997-2016_Summary.xlsx"
    return UseTable.of_year(read_use_tables(file), SETTINGS.data.use_table_year)


def test_the_configs_targets_are_the_measured_ones_rounded(mirror, use_table):
    nipa = Accounts(*(real_section(mirror, number) for number in (1, 5, 7)))
    series = quarterly_series(nipa, inventory_stocks(nipa), SETTINGS.data)
    accounts = stage_accounts(use_table, read_concordance(ROOT / SETTINGS.concordance))
    measured = measured_targets(series, accounts, SETTINGS.data.land_rent)
    assert dict(measured) == pytest.approx(dict(SETTINGS.calibrated.targets), abs=0.005)
    gdp = nipa.series("1.1.5", "A191RC", "A")[str(use_table.year)]
    assert accounts["value_added"].sum() == pytest.approx(gdp, rel=0.01)


def test_a_concordance_with_other_stages_is_refused(use_table):
    with pytest.raises(DataError, match="Use exactly primary, intermediate, final"):
        stage_accounts(use_table, read_concordance(ROOT / "config/concordances/atalay30.csv"))


def test_each_cases_posterior_means_stand_under_its_own_prefix_alone(quick_build, mirror):
    statistics = quick_build.statistics("pipeline")
    for case, prefix in (("growth", "pipeline."), ("ar1", "pipeline.ar1.")):
        estimate = Estimate.load(quick_build.results / f"pipeline/estimates/posteriors/{case}.nc")
        means = estimate.draws[list(estimate.problem.priors)].mean()
        start = f"{prefix}posterior.mean."
        found = {
            key.removeprefix(start): x for key, x in statistics.items() if key.startswith(start)
        }
        assert found == pytest.approx(means.to_dict())
