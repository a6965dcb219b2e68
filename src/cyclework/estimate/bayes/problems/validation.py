"""Whether a user's model, data and priors fit each other. It is asked once, before any loop."""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.moments import spread_and_persistence
from cyclework.dsge.model import Model
from cyclework.errors import ConfigError, DataError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.estimate.bayes.problems.specification import Specification
from cyclework.inputs.labels import listed

_SIZES = {"sd_": 1.0, "error_": 1.0, "D_": 0.5}  # the power that makes each a standard deviation
_FAR = 15.0  # data that move this many times more or less than the model are in other units
_UNITS = "Check the units: percent or fractions, levels or growth rates, and the mean."


def checked_likelihood(
    model: Model, problem: Specification, free: Sequence[str] = ()
) -> ModelLikelihood:
    if not isinstance(model, Model) or not isinstance(problem, Specification):
        raise ConfigError("Give a Model, and then a Problem, as `Problem.on` states it.")
    if problem.sample.iloc[problem.presample :].isna().all(axis=None):
        raise DataError("The sample has no observations to fit. Check how they were read.")
    likelihood = ModelLikelihood(model, problem, free)
    for name, value in problem.calibration.items():
        if name.startswith(tuple(_SIZES)) and name not in model.parameters and value < 0:
            raise ConfigError(f"{name} is a size, and cannot be negative. Correct its calibration.")
    _require_enough_shocks(likelihood, free)
    own = {f"{prefix}_{shock}" for shock in model.exogenous for prefix in ("sd", "D")}
    if both := sorted(own & set(model.parameters)):
        warnings.warn(
            f"{listed(both)} is a parameter of the {model.name} model, and also sets the size of "
            "an innovation. If the equations multiply the shock by it, it counts twice: take it "
            "out of them.",
            stacklevel=3,
        )
    return likelihood


def data_out_of_scale(likelihood: ModelLikelihood, parameters: np.ndarray) -> list[str]:
    """The series whose changes, or whose distance from their mean, the model cannot come near."""
    solved, sample = likelihood.solve(parameters), likelihood.problem.sample
    T, R, Z, mean = solved.space
    # A change is Z (T - I) x(t-1) + Z R e(t), which has a variance even with a unit root.
    rows = pd.DataFrame(np.vstack([Z, Z @ T - Z]))
    errors, far = np.asarray(solved.noise.measurement), []
    for shocks in (solved.covariance(0), solved.covariance(-1)):
        sd = spread_and_persistence(solved.space, shocks, rows, 0)["sd"].to_numpy()
        level, change = sd.reshape(2, -1) ** 2 + np.outer([1, 2], errors)
        change += np.diag(Z @ R @ shocks @ R.T @ Z.T)
        with np.errstate(all="ignore"):
            moves = np.sqrt((sample.diff() ** 2).mean() / change).where(np.isfinite(change))
            # The sample's own spread too, since a root near one can stretch the model's to fit.
            spread = np.fmin(level, sample.var().where(sample.count() >= 20))
            away = np.sqrt(((sample - mean) ** 2).mean() / spread).where(np.isfinite(level))
        far.append((moves > _FAR) | (moves < 1 / _FAR) | (away > _FAR))
    return list(sample.columns[np.all(far, axis=0)])


def scale_cautions(problem: Specification, draws: pd.DataFrame, series: Sequence[str]) -> list[str]:
    """Of those `series`, and of sizes that the data pull far outside their priors."""
    sentences = []
    if series:
        sentences.append(
            f"The data on {listed(series)} are far out of scale with the fitted model. {_UNITS}"
        )
    if pulled := _pulled_sizes(problem, draws.median()):
        sentences.append(
            f"The data are far out of scale with the prior of {listed(pulled)}. {_UNITS}"
        )
    return sentences


def _pulled_sizes(problem: Specification, medians: Mapping[str, float]) -> list[str]:
    """Those five times above or below their prior's median, in a tail of probability 1e-4."""
    pulled = []
    for name, prior in problem.priors.items():
        if power := _SIZES.get(name[: name.find("_") + 1]):
            belief, found = distribution(prior), medians[name]
            sizes = sorted(np.abs([found, belief.median()]) ** power)
            if sizes[1] > 5 * sizes[0] and min(belief.cdf(found), belief.sf(found)) < 1e-4:
                pulled.append(name)
    return pulled


def _require_enough_shocks(likelihood: ModelLikelihood, free: Sequence[str]) -> None:
    """Rounding could let the filter through a singular model, with a likelihood of nonsense."""
    problem, structure = likelihood.problem, likelihood.model.structure
    fixed = {name: x for name, x in problem.calibration.items() if name not in free}
    estimated = {*problem.priors, *free}
    exact = [
        name
        for name in problem.observations
        if f"error_{name}" not in estimated and not fixed.get(f"error_{name}")
    ]
    shocks = sum(fixed.get(f"sd_{x}", fixed.get(f"D_{x}")) != 0 for x in structure.exogenous)
    seen = problem.sample[exact].notna().sum(axis=1)
    # Over any run of periods, only the state before it and the shocks in it can move the data.
    surplus = np.concatenate([[0], np.cumsum(seen - shocks)])
    if (surplus - np.minimum.accumulate(surplus)).max() > len(structure.states):
        raise ConfigError(
            f"The {structure.name} model has {shocks} shocks for {seen.max()} observables without "
            "error, so their covariance is singular. Use no more observables than shocks, or add "
            "measurement error, as `error_<observable>`."
        )
