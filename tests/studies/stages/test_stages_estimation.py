"""Estimation and its exhibits' arithmetic, on simulated data."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import fitted_at
from numpy.testing import assert_allclose
from stages_inputs import SETTINGS, nearby, stated, true_values
from statsmodels.tsa.arima_process import arma_impulse_response

from cyclework.dsge.analysis import spectra
from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.analysis.state_space import responses
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.exhibits.figures import Figure
from cyclework.exhibits.scorecard import read_published
from cyclework.exhibits.tables import Table
from cyclework.project import PACKAGE
from cyclework.settings import load_section
from cyclework.studies.stages.estimate.calibration import calibrated, matching_phi, targets
from cyclework.studies.stages.estimate.dynamics import paths_from_peak
from cyclework.studies.stages.estimate.moderation import PARTS, holding_shocks, volatility_change
from cyclework.studies.stages.estimate.problems import (
    likelihood_of,
    side_likelihoods,
)
from cyclework.studies.stages.exhibits.estimated import estimated_exhibits
from cyclework.studies.stages.exhibits.history import history_exhibits
from cyclework.studies.stages.exhibits.inventory_cycle import cycle_exhibits
from cyclework.studies.stages.exhibits.labels import SERIES
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.model.series import aggregates
from cyclework.studies.stages.settings import (
    CASES,
    EXTENDED,
    MAIN_CASE,
    ONE_SECTOR,
    Settings,
)


@pytest.fixture(scope="module")
def simulated():
    """A likelihood on 400 simulated quarters, and the true parameters."""
    periods = pd.period_range("1920Q1", periods=400, freq="Q")
    problem = stated(pd.DataFrame(0.0, periods, list(SERIES)))[MAIN_CASE]
    truth = problem.vector(true_values(problem))
    solved = likelihood_of(problem).solve(truth)
    data = draw_sample(solved, problem.sample, np.random.default_rng(1))
    data.iloc[-3:, 2] = np.nan
    return likelihood_of(problem.seeing(data)), truth


@pytest.mark.slow
def test_estimation_recovers_the_parameters(simulated):
    likelihood, truth = simulated
    posterior = likelihood.posterior()
    mode = find_modes(posterior, 4, 0).modes[0]
    sd = np.sqrt(np.diag(mode.covariance))
    assert mode.converged
    assert np.abs((mode.point - posterior.priors.free(truth)) / sd).max() < 3.5
    assert sd[0] < 0.15  # of log varrho, so the test above has force


def test_causes_add_up_to_the_data(simulated):
    problem = simulated[0].problem
    fit = fitted_at(build_model, problem, true_values(problem))
    levels = problem.sample.cumsum().assign(hours=problem.sample["hours"]).iloc[100:111]
    for name in ("gdp", "consumption", "hours"):
        *causes, total = paths_from_peak(fit, name, 100, 110).values()
        assert_allclose(total, 100 * (levels - levels.iloc[0])[name], atol=1e-5)
        assert_allclose(sum(causes), total, atol=1e-6)


@pytest.mark.slow
def test_a_recession_made_by_one_shock_is_put_down_to_it(simulated):
    likelihood, truth = simulated
    solved, problem = likelihood.solve(truth), likelihood.problem
    periods = pd.period_range("1975Q1", "2004Q4", freq="Q")
    shocks = np.zeros((len(periods), 5))
    shocks[periods.get_loc("2001Q2"), likelihood.model.exogenous.index("labor")] = 0.01
    data = simulate(solved.space, shocks) @ solved.space.design.T
    sample = pd.DataFrame(data, periods, problem.sample.columns)
    # With all but no measurement error, five series reveal the five shocks.
    values = true_values(problem) | {"error_durables": 1e-7, "error_inventories": 1e-7}
    fit = fitted_at(build_model, problem.seeing(sample), values)
    products, _ = history_exhibits({MAIN_CASE: fit, EXTENDED: fit}, SETTINGS.exhibits)
    parts = products["recession_causes"].display.loc["2001Q1-2001Q4"].drop("Case")
    fall = 100 * sample["gdp"]["2001Q2":"2001Q4"].sum()
    assert fall < -0.1
    expected = dict.fromkeys(parts.index, 0) | {"Labor wedge": fall, "Total": fall}
    assert parts.to_dict() == pytest.approx(expected, abs=0.01 * abs(fall))


def test_phi_at_varrho_2_meets_the_target_in_the_model_that_takes_phi_as_given():
    values = calibrated()[1]
    phi = matching_phi(SETTINGS.calibration, values)["phi_at_varrho_2"]["post"]
    values |= {"varrho": 2, "phi_1": phi[1], "phi_2": phi[2]}
    model = build_model(2, 3)
    solution = model.solve({name: values[name] for name in model.parameters})
    s, p = solution.steady_state, solution.parameters
    ratios = {f"inventory_sales_{j}": p[f"B_{j}"] * s[f"N{j}"] / s[f"F{j}"] for j in (1, 2)}
    assert ratios == pytest.approx(targets(SETTINGS.calibration, "post"))


@pytest.mark.slow
def test_exhibits_warn_of_their_own_chains_and_give_the_scorecard_its_checks(simulated):
    problem, calibration = simulated[0].problem, SETTINGS.calibration
    sample = problem.sample["1970Q1":"2004Q4"]
    sample = sample.assign(sales=sample["gdp"].shift(), inventory_sales_1=1, inventory_sales_2=1)
    sample["relative_price"] = sample["consumption"].shift()
    estimates = {
        case: fitted_at(
            build_model, each, *nearby(true_values(each)), rhat=1.2 if case == ONE_SECTOR else 1
        ).estimate
        for case, each in stated(sample).items()
        if case in CASES
    }
    products = estimated_exhibits(estimates, sample, calibration, SETTINGS.exhibits, 0)
    shown = {name: x for name, x in products.items() if isinstance(x, Table | Figure)}
    warned = {name for name, each in shown.items() if "not converged" in each.note}
    both = {"wedges", "recessions", "recession_paths", "figure1", "figure2", "frequencies"}
    assert warned == both | {f"one_sector_{name}" for name in ("posterior", "densities", "fit")}
    rows = read_published([PACKAGE / "studies/stages/published/table1.csv"])
    checks = {row.check.format(key=row.key) for row in rows if "varrho" in row.check}
    assert len(checks) == 6 and checks <= products["statistics"].keys()


def test_halved_variances_are_put_down_to_the_shocks(simulated):
    likelihood, truth = simulated
    pre = likelihood.solve(truth)
    post = pre._replace(noise=pre.noise._replace(shocks=pre.noise.shocks / 2))
    change = pd.DataFrame(volatility_change(likelihood.model, pre, post), columns=PARTS)
    assert_allclose(change["shocks"], 50 * np.log(0.5))
    assert_allclose(change["technology"], 0, atol=1e-9)
    by_spectrum = spectra.window_covariance(
        pre.space, pre.covariance(), spectra.growth_over(1), *aggregates(pre.solution, ["gdp"])
    )
    assert change["pre"][0] == pytest.approx(100 * np.sqrt(by_spectrum.item()), rel=1e-4)


def test_subsamples_split_the_data_and_find_the_true_varrho(simulated):
    likelihood, truth = simulated
    same = dict.fromkeys(("pre", "post"), SETTINGS.calibration.inventory_sales.full)
    calibration = load_section("stages", Settings, {"calibration": {"inventory_sales": same}})
    sides = side_likelihoods(likelihood.problem, calibration.calibration)
    assert [str(side.periods[0]) for side in sides] == ["1920Q1", "1984Q1"]
    pre, post = holding_shocks(sides, true_values(likelihood.problem))
    assert_allclose([pre.covariance(), post.covariance()], likelihood.solve(truth).noise.shocks)
    for each in (pre, post):
        assert each.solution.parameters["varrho"] == pytest.approx(12, rel=0.15)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"benchmark": {"observables": ["gdp", "hours"]}}, "among the observables"),
        ({"one_sector": {"observables": ["inventories"]}}, "can observe only"),
        ({"one_sector": {"uncorrelated": ["a2"]}}, "takes shocks"),
        ({"priors": {"varrho": {"distribution": "normal"}}}, "negative"),
        ({"priors": {"adjustment_cost": {"distribution": "normal"}}}, "negative"),
        ({"tested_to": "1999Q4"}, "must come after"),
    ],
)
def test_bad_settings_are_refused(changes, message):
    with pytest.raises(ConfigError, match=message):
        load_section("stages", Settings, {"estimation": changes})


@pytest.fixture(scope="module")
def pandemic():
    """The extension, on a history whose only shocks are to the labor wedge, in 2020."""
    periods = pd.period_range("1975Q1", "2024Q2", freq="Q")
    blank = pd.DataFrame(0.0, periods, list(SERIES))
    problem = stated(blank)[EXTENDED]
    values = true_values(problem)
    solved = likelihood_of(problem).solve(problem.vector(values))
    shocks = np.zeros((len(periods), 5))
    shocks[periods.get_indexer(["2020Q2", "2021Q3"]), 3] = 0.1, -0.1
    data = simulate(solved.space, shocks) @ solved.space.design.T
    sample = pd.DataFrame(data, periods, problem.sample.columns)
    sample -= sample.mean()
    return fitted_at(build_model, problem.seeing(sample), *nearby(values))


@pytest.mark.slow
def test_2020_comes_from_the_extension_and_every_other_recession_from_the_main_case(pandemic):
    problem = stated(pandemic.problem.sample[:"2019Q2"])[MAIN_CASE]
    main = fitted_at(build_model, problem, true_values(problem))
    products, _ = history_exhibits({MAIN_CASE: main, EXTENDED: pandemic}, SETTINGS.exhibits)
    rows = products["recession_causes"].data
    assert not rows.duplicated(["recession", "cause"]).any()
    assert (rows["case"] == np.where(rows["recession"] > "2019", EXTENDED, MAIN_CASE)).all()
    total = rows.set_index(["recession", "cause"])["contribution"]["2019Q4-2020Q2", "Total"]
    assert total == pytest.approx(100 * pandemic.problem.sample["gdp"]["2020Q1":"2020Q2"].sum())


@pytest.mark.slow
def test_the_inventory_cycle_adds_up_to_the_data_and_goes_to_the_shock_that_made_it(pandemic):
    sample = pandemic.problem.sample
    table = cycle_exhibits(pandemic.estimate, sample, 3)["table"]
    parts = table.data
    assert not any("(" in cell for cell in table.display.loc["Measured"])
    stocks = 100 * sample["inventories"]["2020Q1":"2022Q4"].cumsum()
    changes = {"fall": stocks.min(), "rebuilding": stocks.iloc[-1] - stocks.min()}
    assert parts.loc[("fall", "measured"), "last"] == str(stocks.idxmin())
    for phase, change in changes.items():
        means = parts["mean"][phase]
        assert [means["measured"], means.drop("measured").sum()] == pytest.approx([change] * 2)
        assert abs(change) > 0.5 and means["labor"] == pytest.approx(change, rel=0.25)


def test_the_extensions_labor_wedge_is_an_ar2():
    values = calibrated()[1] | {"rho_labor": 0.9, "growth_rho_labor": 0.4}
    solution = build_model(targets=True, ar2_labor=True).solve(values)
    path = responses(solution.space, solution.loadings("Upsilon"), 10)[:, 0, 3]
    assert_allclose(path, arma_impulse_response([1, -1.3, 0.36], [1], 11))
