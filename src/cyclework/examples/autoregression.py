"""The smallest model that can be estimated, an AR(1), and a simulated sample from it."""

from typing import Any

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.model import Model
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.settings import Prior


def _at_rest(s: Any, p: Any) -> None:
    s.x = s.e = 0


MODEL = Model(
    name="AR(1)",
    variables=["x"],
    exogenous=["e"],
    parameters=["rho"],
    equations=lambda lag, now, lead, p: {"autoregression": now.x - p.rho * lag.x - now.e},
    steady_state=_at_rest,
    persistence=lambda p: [0],
    observables=lambda lag, now, p: {"simulated": now.x},
    levels=["x", "e"],
)


def simulated_sample() -> pd.DataFrame:
    """Forty years of quarters, with rho = 0.7 and innovations of standard deviation one."""
    quarters = pd.period_range("1980Q1", "2019Q4", freq="Q")
    shocks = pd.DataFrame({"e": np.random.default_rng(0).normal(size=len(quarters))}, quarters)
    solution = MODEL.solve({"rho": 0.7})
    return (simulate(solution.space, shocks) @ solution.loadings("x")[0]).to_frame("simulated")


def simulated_problem() -> Problem:
    """The estimation of rho on `simulated_sample`."""
    rho = Prior(distribution="beta", mean=0.5, sd=0.2)
    return Problem.on(simulated_sample(), calibration={"sd_e": 1}, priors={"rho": rho})
