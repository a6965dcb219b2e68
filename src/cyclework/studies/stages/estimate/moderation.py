"""The subsamples of section 11, and what made the economy calmer after the break."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import optimize

from cyclework.dsge.analysis import spectra
from cyclework.dsge.analysis.moments import autocovariances
from cyclework.dsge.model import Model
from cyclework.dsge.solution import Solution
from cyclework.errors import EstimationError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.studies.stages.estimate.moments import BUSINESS_CYCLE, covariance_in
from cyclework.studies.stages.estimate.problems import within
from cyclework.studies.stages.model.series import aggregates
from cyclework.studies.stages.settings import REGIMES

_REACH, _STEP = 4.0, 0.01  # of the search for varrho and of its curvature, in logs
# Each measure's series, and its band of frequencies if it is not growth.
MEASURES = {
    "gdp_growth": ("gdp", None),
    "gdp_cycle": ("gdp", spectra.band(*BUSINESS_CYCLE)),
    "sales_growth": ("sales", None),
    "inventory_growth": ("inventories", None),
}
PARTS = ("pre", "post", "change", "shocks", "technology")


def holding_shocks(
    sides: Sequence[ModelLikelihood],
    values: Mapping[str, float],
    rng: np.random.Generator | None = None,
) -> list[SolvedModel]:
    """Each side with varrho estimated again, and the shock processes kept at `values`.

    varrho is its conditional mode or, with `rng`, a draw from the normal approximation there.
    """
    return [
        _with_own_varrho(side, side.problem.vector(within(values, regime)), rng)
        for side, regime in zip(sides, REGIMES, strict=True)
    ]


def side_draws(fit: Fitted, sides: Sequence[ModelLikelihood], seed: int) -> list[list[SolvedModel]]:
    """`holding_shocks` at each of the posterior's draws."""
    draws = (dict(zip(fit.problem.priors, x, strict=True)) for x in fit.estimate.thinned(fit.count))
    return [holding_shocks(sides, x, np.random.default_rng([seed, i])) for i, x in enumerate(draws)]


def volatility_bands(model: Model, draws: list[list[SolvedModel]]) -> pd.DataFrame:
    """`volatility_change` over `side_draws`."""
    index = pd.MultiIndex.from_product(
        [["joint"], MEASURES, PARTS], names=["method", "measure", "part"]
    )
    return band_summary([volatility_change(model, *pair) for pair in draws], index, "value")


def volatility_change(model: Model, pre: SolvedModel, post: SolvedModel) -> np.ndarray:
    """For each of MEASURES, the PARTS: two standard deviations in percent, 100 times the change in
    their log, and its two parts. Each part is the mean over the two orders of making the changes.
    """
    sides = (pre, post)
    logs = np.array([[_log_sds(model, shocks, stocks) for stocks in sides] for shocks in sides])
    by_shocks, by_technology = (100 * np.diff(logs, axis=a).mean(axis=(0, 1)) for a in (0, 1))
    sds = 100 * np.exp([logs[0, 0], logs[1, 1]])
    return np.column_stack([*sds, by_shocks + by_technology, by_shocks, by_technology])


def _log_sds(model: Model, shocks: SolvedModel, technology: SolvedModel) -> list[float]:
    """With the shock processes of one side, and the stages of production of either."""
    solution = model.solve(
        {
            name: (shocks if name.startswith("rho_") else technology).solution.parameters[name]
            for name in model.parameters
        }
    )
    return [
        np.log(variance_of(solution, shocks.covariance(), name, band)) / 2
        for name, band in MEASURES.values()
    ]


def variance_of(
    solution: Solution, covariance: np.ndarray, name: str, band: spectra.Window | None
) -> float:
    """Of a series within a band or, with none, of its growth, which has a closed form."""
    if band:
        return covariance_in(band, solution, covariance, [name]).item()
    level, growth = aggregates(solution, [name])
    now, lagged = autocovariances(solution.space, covariance, np.vstack([level + growth, level]), 1)
    return now[0, 0] + now[1, 1] - 2 * lagged[0, 1]


def _with_own_varrho(
    side: ModelLikelihood, values: np.ndarray, rng: np.random.Generator | None
) -> SolvedModel:
    posterior, at = side.posterior(), list(side.problem.priors).index("varrho")
    free = posterior.priors.free(values)
    start = free[at]

    def loss(position: float) -> float:
        free[at] = position
        return -posterior.log_density(free)

    best = optimize.minimize_scalar(
        loss, bounds=(start - _REACH, start + _REACH), options={"xatol": 1e-3}
    )
    curvature = (loss(best.x - _STEP) - 2 * best.fun + loss(best.x + _STEP)) / _STEP**2
    if abs(best.x - start) > _REACH - _STEP or not 0 < curvature < np.inf:
        raise EstimationError(
            f"From {side.periods[0]} to {side.periods[-1]}, varrho has no mode near its "
            "full-sample value. Lengthen that subsample, or narrow the prior of varrho."
        )
    free[at] = best.x + (rng.standard_normal() / np.sqrt(curvature) if rng else 0)
    return side.solve(posterior.priors.values(free))
