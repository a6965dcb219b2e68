"""What a posterior implies: derived parameters, and the measures behind the abstract's claims.

1. The model has the volatility and cyclicality of inventory investment and of the stocks' ratios
   to their targets.
2. Shocks to inventories are no important source of business cycles.
3. Neither those shocks nor the inventories' parameters did much to calm output after 1984.
"""

from collections.abc import Mapping
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.spectra import Window, window_covariance
from cyclework.errors import ModelError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.studies.inventories.data.samples import detrended
from cyclework.studies.inventories.model.shopping import (
    PRINTED_MU,
    alpha_keeping_stocks,
    shopping_cost,
)
from cyclework.studies.inventories.model.steady_state import SHARES
from cyclework.studies.inventories.settings import Trend

INVENTORY_SHOCKS = ("target", "eM")
INVENTORY_PARAMETERS = ("mu", "nu", "delta_F", "delta_M", "psi_F", "psi_M", "f", "m")
CAUSES = ("inventory_shocks", "inventory_parameters", "other_shocks", "other_parameters")
FACT_SERIES = ("GDP", "Yg", "C", "F", "M")


def stock_facts(sample: pd.DataFrame, ratios: Mapping[str, float], trend: Trend) -> pd.Series:
    """Claim 1's facts, and the volatility of GDP and the stocks, in actual or simulated data.

    The sample, which holds FACT_SERIES, first loses its `trend`, as the data did. All but the
    stocks' own standard deviations are then of Hodrick-Prescott cycles.
    """
    y = detrended(sample[list(FACT_SERIES)], trend)
    goods_in_gdp = 1 / (1 + ratios["y_s"])
    series = {
        "gdp": y["GDP"],
        "output_investment": goods_in_gdp * ratios["f"] * y["F"].diff(),  # as shares of GDP
        "input_investment": goods_in_gdp * ratios["m"] * y["M"].diff(),
        "output_ratio": y["F"] - y["C"],
        "input_ratio": y["M"] - y["Yg"],
    }
    cycle = detrended(pd.DataFrame(series).iloc[1:], "hp")
    stocks = pd.Series({"output_stocks_sd": y["F"].std(), "input_stocks_sd": y["M"].std()})
    correlations = cycle.corr()["gdp"].drop("gdp").add_suffix("_correlation")
    return pd.concat([100 * stocks, 100 * cycle.std().add_suffix("_sd"), correlations])


def in_levels(sample: pd.DataFrame) -> pd.DataFrame:
    """With each series of growth rates summed, which gives its log less a straight line."""
    rates = sample.filter(like="_growth")
    return sample.join(rates.cumsum().rename(columns=lambda name: name.removesuffix("_growth")))


def inventory_shocks_share(solved: SolvedModel, window: Window) -> float:
    """Claim 2: the percent of GDP's variance in the window that the two shocks cause alone."""
    own = np.isin(solved.solution.structure.exogenous, INVENTORY_SHOCKS)
    covariances = _mean_covariance(solved) * np.array(
        [np.outer(own, own), np.ones((len(own),) * 2)]
    )
    part, whole = _gdp_variance(solved, covariances, window)
    return float(100 * part / whole)


def calm_by_cause(pre: Fitted, post: Fitted, window: Window) -> pd.DataFrame:
    """Claim 3: the s.d. of GDP in the window before and after the break, in percent, and the
    part of its fall that each of CAUSES brought. A row for each pair of draws.

    A cause's part is its Shapley value: the fall when it takes its later values, averaged over
    all orders in which the causes could do so. The parts sum to the fall. A row is missing if
    some mixture of its two draws has no solution.
    """
    calibrated = list(pre.problem.calibration)
    likelihood = ModelLikelihood(pre.likelihood.model, pre.problem, free=calibrated)
    names = [*pre.problem.priors, *calibrated]
    causes = np.array([cause_of(name) for name in names])

    def parts(before: np.ndarray, after: np.ndarray) -> dict[str, float]:
        sd = {}
        for count in range(len(CAUSES) + 1):
            for changed in combinations(CAUSES, count):
                solved = likelihood.solve(np.where(np.isin(causes, changed), after, before))
                variance = _gdp_variance(solved, solved.covariance(), window)
                sd[frozenset(changed)] = 100 * float(np.sqrt(variance))
        falls = {cause: -_shapley_value(sd, cause) for cause in CAUSES}
        return {"pre": sd[frozenset()], "post": sd[frozenset(CAUSES)], **falls}

    def where_defined(before: np.ndarray, after: np.ndarray) -> dict[str, float]:
        try:
            return parts(before, after)
        except ModelError:
            return {}

    sides = (_with_calibration(fit)[names].to_numpy() for fit in (pre, post))
    return pd.DataFrame(map(where_defined, *sides), columns=["pre", "post", *CAUSES], dtype=float)


def cause_of(parameter: str) -> str:
    kind, _, shock = parameter.partition("_")
    if kind in ("rho", "sd", "corr"):
        return "inventory_shocks" if shock in INVENTORY_SHOCKS else "other_shocks"
    return "inventory_parameters" if parameter in INVENTORY_PARAMETERS else "other_parameters"


def _with_calibration(fit: Fitted) -> pd.DataFrame:
    draws = pd.DataFrame(fit.estimate.thinned(fit.count), columns=list(fit.problem.priors))
    return draws.assign(**fit.problem.calibration)


def _shapley_value(outcomes: Mapping[frozenset[str], float], cause: str) -> float:
    return sum(
        (outcomes[others | {cause}] - without) / (len(CAUSES) * comb(len(CAUSES) - 1, len(others)))
        for others, without in outcomes.items()
        if cause not in others
    )


def _mean_covariance(solved: SolvedModel) -> np.ndarray:
    """Of the innovations, over the two sides of any break."""
    return (solved.covariance(0) + solved.covariance(-1)) / 2


def _gdp_variance(solved: SolvedModel, covariance: np.ndarray, window: Window) -> np.ndarray:
    gdp = solved.solution.loadings("GDP")
    return window_covariance(solved.space, covariance, window, gdp)[..., 0, 0]


VARYING = ("GDP", "Yg", "Ys", "I", "F", "M", "price")


def implied(solved: SolvedModel) -> dict[str, float]:
    p = solved.solution.parameters
    target = solved.solution.structure.exogenous.index("target")
    c = p["steady_C"] / p["steady_Yg"]
    return {name: p[name] for name in ("mu", *SHARES)} | {
        "elasticity_M": 1 / (1 + p["nu"]),
        "sd_eF": 100 * abs(p["eF_per_target"]) * np.sqrt(_mean_covariance(solved)[target, target]),
        "shopping_cost": 100 * shopping_cost(c, p["f"], p["alpha"], p["mu"]),
        "alpha_at_printed_mu": alpha_keeping_stocks(PRINTED_MU, c / p["f"], p["mu"], p["alpha"]),
    }


def share_of_complements(estimate: Estimate) -> float:
    """The posterior probability that nu, estimated or not, is positive."""
    return float(np.mean(estimate.draws.get("nu", estimate.problem.calibration.get("nu", 0)) > 0))
