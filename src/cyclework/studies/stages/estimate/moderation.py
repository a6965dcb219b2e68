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
from cyclework.estimate.bayes.problems.paths import recession_parts
from cyclework.estimate.bayes.results.alternatives import Peak
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.estimate.dynamics import CAUSE_OF, output
from cyclework.studies.stages.estimate.moments import BUSINESS_CYCLE, covariance_in
from cyclework.studies.stages.estimate.problems import likelihood_of, side_likelihoods, within
from cyclework.studies.stages.model.series import aggregates
from cyclework.studies.stages.settings import REGIMES, CalibrationSettings

_REACH, _STEP = 4.0, 0.01  # of the search for varrho and of its curvature, in logs
MISFIT = 2  # the factor by which a fit may miss the standard deviation of GDP growth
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


def changes_by_method(
    model: Model, draws: list[list[SolvedModel]], apart: list[Peak]
) -> pd.DataFrame:
    """`volatility_change` over the draws of one estimate, and between two estimates' modes."""
    index = pd.MultiIndex.from_product([MEASURES, PARTS], names=["measure", "part"])
    joint = band_summary([volatility_change(model, *pair) for pair in draws], index, "value")
    between = volatility_change(model, *(peak.solve(model) for peak in apart)).ravel()
    by_method = {"joint": joint, "apart": pd.DataFrame({"value": between}, index)}
    return pd.concat(by_method, names=["method"])


def conclusions(peak: Peak, calibration: CalibrationSettings) -> dict[str, float]:
    """The study's main results at one mode. A fit that misses the data's volatility gives none."""
    likelihood = likelihood_of(peak.problem)
    solved = peak.solve(likelihood.model)
    model, sides = likelihood.model, side_likelihoods(peak.problem, calibration)
    gdp = volatility_change(model, *holding_shocks(sides, peak.values))[0]
    change, before = dict(zip(PARTS, gdp, strict=True)), sides[0].problem.sample
    found = {"varrho": peak.values["varrho"], "sd_over_data": sd_over_data(change["pre"], before)}
    if is_misfit(found["sd_over_data"]):
        return found
    pair = [model.exogenous.index(name) for name in ("a2", "zeta")]
    covariance = solved.covariance()[np.ix_(pair, pair)]
    found["correlation_a2_zeta"] = covariance[0, 1] / np.sqrt(np.diag(covariance).prod())
    sample, smoothed = peak.problem.sample, likelihood.smooth(solved)
    parts = recession_parts(solved, smoothed, output(solved.solution), sample, CAUSE_OF)
    regimes = np.array([REGIMES[x.peak > before.index[-1]] for x in observed_recessions(sample)])
    means = parts.groupby(regimes).mean().stack()
    return found | change | {"_".join(key): value for key, value in means.items()}


def sd_over_data(sd: float, sample: pd.DataFrame) -> float:
    """A fit's standard deviation of GDP growth, in percent, over that of its sample."""
    return sd / (100 * sample["gdp"].std()) if "gdp" in sample else np.nan


def is_misfit(ratio: float) -> bool:
    return bool(abs(np.log(ratio)) > np.log(MISFIT))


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
