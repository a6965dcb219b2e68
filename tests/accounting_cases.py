"""Economies, a process and simulated samples for the tests of business cycle accounting."""

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.settings import load_section
from cyclework.studies.accounting.estimate.parameters import Process, Prototype
from cyclework.studies.accounting.settings import OBSERVED, Settings, TrendGrowth

SETTINGS = load_section("accounting", Settings)
GROWTH = TrendGrowth(population=0.015, technology=0.016)

VARIANTS = {
    "benchmark": {},
    "adjustment costs": {"adjustment_cost": 3.22},
    "utilization": {"variable_utilization": True},
    "gross return": {"investment_wedge": "gross_return", "adjustment_cost": 12.88},
    "independent government": {"independent_government": True},
}

# Made up. The third mean is small enough to serve as a tax on the gross return too.
PROCESS = Process(
    mean=[0.1, 0.3, 0.004, -1.8],
    P=[[0.9, 0.02, 0.0, 0], [-0.03, 0.85, 0.04, 0], [0.01, 0.0, 0.8, 0], [0, 0, 0, 0.9]],
    Q=[[0.01, 0, 0, 0], [0.002, 0.008, 0, 0], [-0.001, 0.001, 0.004, 0], [0, 0, 0, 0.02]],
)


def economy(periods_a_year=4, **options):
    return Prototype(
        calibration=SETTINGS.calibration,
        variant=SETTINGS.variants["benchmark"].model_copy(update=options),
        periods_a_year=periods_a_year,
        population_growth=GROWTH.population,
        technology_growth=GROWTH.technology,
    )


def simulated(economy, process=PROCESS, periods=120, seed=0):
    """A simulated quarterly sample that starts at the steady state, and its true states."""
    space = economy.linear.solve(process.mean, process.P).space
    shocks = np.random.default_rng(seed).normal(size=(periods, 4)) @ np.array(process.Q).T
    shocks[0] = 0
    states = simulate(space, shocks)
    trend = np.outer(np.arange(periods) * np.log1p(economy.rates["gz"]), [1, 1, 0, 1])
    index = pd.period_range("1960Q1", periods=periods, freq="Q")
    sample = pd.DataFrame(np.exp(space.mean + states @ space.design.T + trend), index, OBSERVED)
    sample.attrs["description"] = "simulated"
    return sample, states
