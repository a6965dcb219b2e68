"""The subsamples of section 11, and what made the economy calmer after the break."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from cyclework.dsge import spectra
from cyclework.dsge.model import Model
from cyclework.dsge.moments import autocovariances
from cyclework.dsge.solution import Solution
from cyclework.errors import EstimationError
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.problem import Problem
from cyclework.studies.stages.problems import REGIMES, likelihood_of, subsample, within
from cyclework.studies.stages.series import aggregates
from cyclework.studies.stages.settings import Calibration

_REACH, _STEP = 4.0, 0.01  # of the search for varrho and of its curvature, in logs
MEASURES = {
    "gdp_growth": ("GDP growth", "gdp", None),
    "gdp_cycle": ("GDP, cycles of 8-32 quarters", "gdp", spectra.band(8, 32)),
    "sales_growth": ("Growth of final sales", "sales", None),
    "inventory_growth": ("Growth of inventories", "inventories", None),
}
PARTS = ("pre", "post", "change", "shocks", "technology")


@dataclass(frozen=True)
class Subsamples:
    """The likelihood on each side of the break, at that side's inventory-sales targets."""

    sides: tuple[ModelLikelihood, ...]

    @classmethod
    def of(cls, problem: Problem, calibration: Calibration) -> "Subsamples":
        return cls(tuple(likelihood_of(subsample(problem, r, calibration)) for r in REGIMES))

    def holding_shocks(
        self, values: Mapping[str, float], rng: np.random.Generator | None = None
    ) -> list[SolvedModel]:
        """Each side with varrho estimated again, and the shock processes kept at `values`.

        varrho is its conditional mode or, with `rng`, a draw from the normal approximation there.
        """
        return [
            _with_own_varrho(side, side.problem.vector(within(values, regime)), rng)
            for side, regime in zip(self.sides, REGIMES, strict=True)
        ]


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
    """With the shock processes of one economy, and the stages of production of another."""
    solution = model.solve(
        {
            name: (shocks if name.startswith("rho_") else technology).solution.parameters[name]
            for name in model.parameters
        }
    )
    return [
        np.log(_variance(solution, shocks.covariance(), name, band)) / 2
        for _, name, band in MEASURES.values()
    ]


def _variance(
    solution: Solution, covariance: np.ndarray, name: str, band: spectra.Window | None
) -> float:
    """Of a series within a band or, with none, of its growth, which has a closed form."""
    level, growth = aggregates(solution, [name])
    if band:
        return spectra.window_covariance(solution.space, covariance, band, level, growth).item()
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
    return side.economy(posterior.priors.values(free))
