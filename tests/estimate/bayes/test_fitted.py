"""The growth model with full depreciation, where log output is z + alpha times its own lag."""

import numpy as np
import pandas as pd
import pytest
from growth_model import GROWTH, PARAMETERS
from made_up_estimates import estimate_at, fitted_at

from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.settings import Prior
from cyclework.exhibits.posteriors import cautioned, posterior_statistics
from cyclework.exhibits.tables import Table, with_bands

QUARTERS = pd.period_range("1950Q1", "1992Q4", freq="Q")
OUTPUT = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(QUARTERS)), QUARTERS)  # simulated
PROBLEM = Problem.on(
    (OUTPUT.diff() + 0.01).to_frame("growth"),
    calibration={name: x for name, x in PARAMETERS.items() if name != "rho"} | {"sd_z": 0.01},
    priors={"rho": Prior(distribution="beta", mean=0.5, sd=0.2)},
    break_period="1984Q1",
)


def test_conditions_at_the_peak_are_the_forecast_made_there():
    fit = fitted_at(lambda: GROWTH, PROBLEM, {"rho": 0.1}, {"rho": 0.5})
    parts = fit.recessions("y", {"z": "technology"})
    for draw, rho in enumerate((0.1, 0.5)):
        solved, smoothed = fit.histories[draw]
        states = smoothed.states[QUARTERS.get_loc("1990Q3")]
        y, z = solved.solution.loadings("y", "z") @ states
        forecast = rho**2 * z + 0.3 * (rho * z + 0.3 * y)  # of the trough, two quarters on
        fall = OUTPUT["1991Q1"] - OUTPUT["1990Q3"]
        expected = {"technology": fall - (forecast - y), "initial": forecast - y, "total": fall}
        assert (parts.loc[draw, "1990Q3-1991Q1"] / 100).to_dict() == pytest.approx(expected)


def test_the_sides_of_the_break_cover_the_sample_once():
    fit = fitted_at(lambda: GROWTH, PROBLEM, {"rho": 0.5})
    assert [len(PROBLEM.sample[side]) for side in fit.sides] == [34 * 4, 9 * 4]
    assert fit.observing(PROBLEM.sample[4:]).span == "1951Q1-1992Q4"


def test_the_band_of_uniform_draws():
    summary = band_summary(np.outer(np.linspace(0, 1, 101), [1, -2]), pd.Index(["a", "b"]))
    assert list(with_bands(summary, 2)) == ["0.50 (0.05, 0.95)", "−1.00 (−1.90, −0.10)"]
    assert band_summary([], pd.Index(["a"])).isna().all(axis=None)


@pytest.mark.parametrize(
    ("rhat", "ess", "passes"),
    [(1.01, 400, True), (1.02, 900, False), (1.0, 399, False), (1.0, np.nan, False)],
)
def test_statistics_cautions_and_exhibits_agree_on_convergence(rhat, ess, passes):
    estimate = estimate_at(PROBLEM, {"rho": 0.5}, rhat=rhat, ess=ess)
    table = Table("Title", pd.DataFrame({"x": [1]}))
    marked = cautioned({"fit": table, "data": table}, {"Main": estimate}, spared=["data"])
    assert posterior_statistics(estimate, "a")["a.converged"] == passes
    assert bool(estimate.cautions()) != passes
    assert marked["fit"].note.startswith("Main: The chains have not converged") != passes
    assert marked["data"].note == ""
