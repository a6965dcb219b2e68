"""The one rule by which a tried specification gets its mode. The data are simulated."""

import numpy as np
import pandas as pd
import pytest
from small_models import linear

import cyclework as cw
from cyclework.estimate.bayes.results.alternatives import Peak, peak_cautions

pytestmark = pytest.mark.slow
MODEL = linear(
    ["x"],
    ["e"],
    ["a"],
    lambda lag, now, lead, p: {"noise": now.x - now.e},
    observables=lambda lag, now, p: {"y": p.a**2 + now.x},
)
FOURS = pd.Series(4.0, pd.period_range("2000Q1", periods=40, freq="Q"), name="y")


def searched(hints, starts, **prior):
    problem = cw.Problem.on(FOURS, calibration={"sd_e": 1}, priors={"a": cw.Prior(**prior)})
    return Peak.search(MODEL, problem, hints, starts, seed=0)


def test_the_highest_of_the_hints_modes_wins_in_any_order():
    prior, hints = {"distribution": "normal", "mean": 1, "sd": 3}, [{"a": -2}, {"a": 2, "b": 0}]
    grid = np.linspace(1, 3, 20_001)
    best = grid[np.argmin(40 * (4 - grid**2) ** 2 + (grid - 1) ** 2 / 9)]
    for order in (hints, hints[::-1]):
        assert searched(order, 2, **prior).values["a"] == pytest.approx(best, abs=1e-3)
    assert searched(hints, 1, **prior).values["a"] < 0


def test_a_hint_outside_the_prior_is_dropped_and_a_mode_on_its_bound_is_named():
    peak = searched([{"a": 2}], 1, distribution="uniform", lower=0.5, upper=1.5)
    assert peak.values["a"] == pytest.approx(1.5, abs=1e-3)
    assert peak_cautions({"Narrow": peak}) == " The mode lies on a bound of a prior for: Narrow."
