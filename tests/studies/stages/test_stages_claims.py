"""The holdouts, the facts and the tests of the paper's claims, on simulated data."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import fitted_at
from numpy.testing import assert_allclose
from stages_inputs import stated, true_values
from statsmodels.tsa.filters.hp_filter import hpfilter

from cyclework.dsge.analysis.responses import simulate
from cyclework.errors import DataError
from cyclework.studies.stages.estimate.claims import (
    aligned_spread,
    comovement_test,
    credit_test,
)
from cyclework.studies.stages.estimate.moments import observed_facts
from cyclework.studies.stages.estimate.problems import likelihood_of
from cyclework.studies.stages.exhibits.labels import SERIES
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.settings import CASES, MAIN_CASE

QUARTERS = pd.period_range("1964Q1", "2009Q4", freq="Q")
NOISE = pd.DataFrame(np.random.default_rng(0).normal(size=(len(QUARTERS), 8)), QUARTERS, SERIES)


def simulated(wedge):
    """A fit that knows the history of an economy whose discount factor moves only from 1984."""
    series = ["gdp", "consumption", "hours", "relative_price", "inventories"]
    problem = stated(NOISE)[MAIN_CASE]
    exact = {name: x for name, x in problem.priors.items() if not name.startswith("error_")}
    problem = problem.seeing(NOISE[series], priors=exact)
    values = true_values(problem)
    solved = likelihood_of(problem).solve(problem.vector(values))
    shocks = np.random.default_rng(1).normal(size=(len(QUARTERS), 5)) * [3e-3, 3e-3, 1e-3, 1e-3, 0]
    shocks[80:, -1] = wedge * np.random.default_rng(2).normal(size=len(QUARTERS) - 80)
    states = simulate(solved.space, shocks)
    sample = pd.DataFrame(states @ solved.space.design.T, QUARTERS, problem.sample.columns)
    fit = fitted_at(build_model, problem.seeing(sample), *[values] * 24)
    vars(fit)["histories"] = [(solved, SimpleNamespace(states=states, shocks=shocks))]
    return fit, lambda name: pd.Series(states @ solved.solution.loadings(name)[0], QUARTERS)


@pytest.fixture(scope="module")
def history():
    return simulated(0.01)


@pytest.mark.parametrize("case", CASES)
def test_the_test_quarters_leave_no_trace_in_a_holdouts_training(case):
    changed = NOISE.copy()
    changed.loc["2000Q1":] += 5
    one, other = (stated(each)[f"{case}_holdout"].problem for each in (NOISE, changed))
    assert_allclose(one.sample[:"1999Q4"], other.sample[:"1999Q4"], atol=1e-12)
    assert_allclose(other.sample["2000Q1":] - one.sample["2000Q1":], 5)
    assert one.model_dump(exclude={"observations"}) == other.model_dump(exclude={"observations"})


def test_facts_against_statsmodels_with_a_gap_joined():
    sample = NOISE.copy()
    sample.loc["2001Q1"] = np.nan
    growth = sample.assign(hours=sample["hours"].diff()).dropna()["1984Q1":]
    logs = growth.cumsum().assign(sales=lambda x: x["gdp"] - 0.6 * growth["inventories"])
    x = logs.apply(lambda series: hpfilter(series.to_numpy(), 1600)[0])
    facts = observed_facts(sample, "1984Q1", 0.6)
    assert facts["post", "productivity_hours"] == pytest.approx((x.gdp - x.hours).corr(x.hours))
    assert facts["post", "investment_sales"] == pytest.approx((x.gdp - x.sales).corr(x.sales))
    assert facts["post", "ratio_gdp"] == pytest.approx((x.inventories - x.sales).corr(x.gdp))


@pytest.mark.slow
def test_a_spread_that_is_the_wedge_passes_and_its_opposite_does_not(history):
    fit, true = history
    same, opposite = (credit_test(fit, 2 + sign * true("zeta"), 0) for sign in (-400, 400))
    assert (same["median"] > 0.99).all() and (same["p_value"] == 1 / 25).all()
    assert (opposite["median"] < -0.99).all() and (opposite["p_value"] == 1).all()


@pytest.mark.slow
def test_a_change_made_by_the_wedge_goes_with_it_and_with_nothing_else(history):
    changes, calm = (comovement_test(fit, NOISE)["median"] for fit, _ in (history, simulated(0)))
    assert_allclose(changes["investment"], calm["total"], atol=1e-8)
    assert changes["total", "productivity_gdp"] < calm["total", "productivity_gdp"] - 1
    assert changes["labor", "productivity_gdp"] < -1


def test_a_spread_that_misses_the_sample_is_refused():
    with pytest.raises(DataError, match="covers 4 quarters"):
        aligned_spread(NOISE["gdp"][:4], stated(NOISE)[MAIN_CASE])
