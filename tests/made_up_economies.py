"""Simulated multi-industry economies, for tests."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.array_model import block_loadings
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
    return replace(economy, output=_levels(simulate(solution.space, shocks) @ loadings.T, economy))


def measures_of(economy, specification, shocks):
    """Simulated value added and productivity, with no use of the model's own observables.

    A firm that minimizes cost has log Q = log A + (1 - μ) log(K^α L^(1-α)) + μ log M to first
    order, so its real value added is that of its capital and labor, plus log A / (1 - μ).
    """
    p = calibration(economy, specification)
    solution = MODEL.solve(p)
    states = simulate(solution.space, shocks)
    P, Z, K, W, A = (states @ block_loadings(solution, x).T for x in ("P", "Z", "K", "W", "shock"))
    capital = np.vstack([0 * K[0], K[:-1]])
    rent = (Z / p.beta - (1 - p.delta_k) * P @ p.gamma_x) / p.rent
    labor = rent + capital - W
    logs = {
        "value_added": p.alpha * capital + (1 - p.alpha) * labor + A / (1 - p.mu),
        "productivity": A,
    }
    levels = {name: _levels(each, economy) for name, each in logs.items()}
    measures = pd.concat(levels, names=["measure", "year"])
    measures.attrs = {"sources": ["simulated data"], "fault": ""}
    return measures


def no_measures():
    measures = pd.DataFrame()
    measures.attrs = {"sources": [], "fault": "There is no account."}
    return measures


def _levels(logs, economy):
    levels = np.exp(np.vstack([0 * logs[0], logs]))
    return pd.DataFrame(levels, range(1960, 1960 + len(levels)), economy.industries)


def gdp_of(economy):
    """Simulated measured GDP: the mean of the industries' output."""
    gdp = economy.output.mean(axis=1).to_frame("gdp")
    gdp.attrs["sources"] = ["simulated data"]
    return gdp
