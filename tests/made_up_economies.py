"""Simulated multi-industry economies, for tests."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.settings import load_section
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.model.equations import MODEL
from cyclework.studies.sectors.settings import Specification

MAIN = load_section("sectors.model", Specification)


def random_economy(n, seed=0, years=40):
    """Random shares, and output that is a random walk. The first industry makes durables."""
    rng = np.random.default_rng(seed)
    names = [f"Industry {i + 1}" for i in range(n)]
    mu, alpha = rng.uniform(0.3, 0.6, n), rng.uniform(0.2, 0.5, n)
    shares = {
        "capital": alpha * (1 - mu),
        "labor": (1 - alpha) * (1 - mu),
        "intermediate": mu,
        "consumption": rng.dirichlet(np.full(n, 5.0)),
    }
    materials, investment = rng.dirichlet(np.ones(n), (2, n)).transpose(0, 2, 1)
    output = np.exp(rng.normal(0, 0.03, (years, n)).cumsum(axis=0))
    return Economy(
        pd.DataFrame(shares, names),
        pd.DataFrame(materials, names, names),
        pd.DataFrame(0.4 * investment + 0.6 * np.eye(n), names, names),
        pd.DataFrame(output, range(1960, 1960 + years), names),
        durables=(names[0],),
        government=names[-1],
        sources=("simulated data",),
    )


def driven_by(economy, specification, shocks):
    """The economy with the output that these shocks bring about, from the model in levels."""
    solution = MODEL.solve(calibration(economy, specification))
    loadings = solution.loadings(*(f"Q[{i}]" for i in range(shocks.shape[1])))
    logs = np.vstack([0 * shocks[0], simulate(solution.space, shocks) @ loadings.T])
    output = pd.DataFrame(np.exp(logs), range(1960, 1960 + len(logs)), economy.industries)
    return replace(economy, output=output)


def gdp_of(economy):
    """Simulated measured GDP: the mean of the industries' output."""
    gdp = economy.output.mean(axis=1).to_frame("gdp")
    gdp.attrs["sources"] = ["simulated data"]
    return gdp
