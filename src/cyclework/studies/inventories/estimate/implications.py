"""What a posterior implies for derived parameters, for variances and for history."""

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.decompositions import historical_decomposition, variance_shares
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.fitted import Fitted
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.studies.inventories.model.shopping import (
    PRINTED_MU,
    alpha_keeping_stocks,
    shopping_cost,
)
from cyclework.studies.inventories.model.steady_state import SHARES

VARYING = ("GDP", "Yg", "Ys", "I", "F", "M", "price")


def implied(economy: SolvedModel) -> dict[str, float]:
    p = economy.solution.parameters
    target = economy.solution.structure.exogenous.index("target")
    c = p["steady_C"] / p["steady_Yg"]
    return {name: p[name] for name in ("mu", *SHARES)} | {
        "elasticity_M": 1 / (1 + p["nu"]),
        "sd_eF": 100 * abs(p["eF_per_target"]) * np.sqrt(economy.covariance()[target, target]),
        "shopping_cost": 100 * shopping_cost(c, p["f"], p["alpha"], p["mu"]),
        "alpha_at_printed_mu": alpha_keeping_stocks(PRINTED_MU, c / p["f"], p["mu"], p["alpha"]),
    }


def share_of_complements(estimate: Estimate) -> float:
    """The posterior probability that nu, estimated or not, is positive."""
    return float(np.mean(estimate.draws.get("nu", estimate.problem.calibration.get("nu", 0)) > 0))


def variance_summary(fit: Fitted, horizon: int | None) -> pd.DataFrame:
    """Each shock's share: its posterior mean, so that the shares add up, and its band."""
    shares = [
        100 * variance_shares(x.solution, x.covariance(), VARYING, horizon) for x in fit.draws
    ]
    index = shares[0].rename_axis(columns="shock").stack().index
    return band_summary(shares, index, "percent").assign(percent=np.mean(shares, axis=0).ravel())


def mean_history(fit: Fitted, name: str) -> pd.DataFrame:
    """The posterior mean of a series' historical decomposition, in percent."""
    parts = [historical_decomposition(fit.likelihood, each, name) for each in fit.draws]
    return pd.DataFrame(100 * np.mean(parts, axis=0), parts[0].index, parts[0].columns)
