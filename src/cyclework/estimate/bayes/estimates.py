"""A finished Bayesian estimate, and its file: NetCDF that ArviZ opens."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pydantic
import xarray as xr

from cyclework.errors import DataError
from cyclework.estimate.bayes.chains import SAMPLE_STATS
from cyclework.estimate.bayes.convergence import converged, convergence_caution
from cyclework.estimate.bayes.marginal_likelihood import log_marginal_likelihood
from cyclework.estimate.bayes.modes import Modes
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.problem import Problem

FORMAT_VERSION = 1


class Diagnostics(pydantic.BaseModel, frozen=True, ser_json_inf_nan="constants"):
    rhat: dict[str, float]  # rank-normalised and split
    ess: dict[str, float]  # the smaller of bulk and tail
    uninformed: list[str]  # parameters whose posterior is much like their prior
    log_marginal_likelihood: float
    log_marginal_likelihood_se: float

    @property
    def worst(self) -> tuple[float, float]:
        """The largest R-hat and the smallest effective sample. Undefined ones are the worst."""
        rhat, ess = (np.array(list(each.values())) for each in (self.rhat, self.ess))
        return float(np.where(np.isnan(rhat), np.inf, rhat).max()), float(np.nan_to_num(ess).min())

    @property
    def converged(self) -> bool:
        return converged(*self.worst)


@dataclass(frozen=True)
class Estimate:
    """`draws` has a row per (chain, draw): the parameters, then the sampler's statistics."""

    problem: Problem
    modes: Modes
    diagnostics: Diagnostics
    draws: pd.DataFrame

    @property
    def mode(self) -> np.ndarray:
        return self.problem.vector(self.modes.peak)

    def thinned(self, count: int) -> np.ndarray:
        """At most `count` parameter vectors, evenly spaced over all the chains."""
        values = self.draws[list(self.problem.priors)].to_numpy()
        return values[np.linspace(0, len(values) - 1, min(count, len(values))).astype(int)]

    def cautions(self) -> list[str]:
        """What a reader must know before using the estimate, as sentences."""
        found, (best, *others) = self.diagnostics, self.modes.modes
        rivals = [mode for mode in others if mode.converged and mode.positive_definite]
        gaps = ", ".join(f"{best.log_density - mode.log_density:.1f}" for mode in rivals)
        diverged = int(self.draws["diverging"].sum())
        sentences = {
            convergence_caution(*found.worst): not found.converged,
            f"{diverged} of {len(self.draws)} trajectories diverged or met parameters with no "
            "solution.": diverged > 0,
            "The Hessian at the mode is not positive definite, so no normal approximation is "
            "reported.": not best.positive_definite,
            "The search for the mode stopped before the gradient vanished.": not best.converged,
            f"The posterior has other modes, lower in log density by {gaps}; the chains jump "
            f"among the {len(self.modes.relevant)} with any weight."
            if len(self.modes.relevant) > 1
            else f"The posterior has other modes, lower in log density by {gaps}, with negligible "
            "weight.": bool(rivals),
            f"The data say little about {', '.join(found.uninformed)}.": bool(found.uninformed),
        }
        return [sentence for sentence, applies in sentences.items() if applies]

    def save(self, path: Path) -> None:
        dataset = self.draws.astype({"diverging": bool, "n_steps": int}).to_xarray()
        posterior = dataset[list(self.problem.priors)].assign_attrs(
            cyclework_format=FORMAT_VERSION,
            problem=self.problem.model_dump_json(),
            modes=self.modes.model_dump_json(),
            diagnostics=self.diagnostics.model_dump_json(),
        )
        groups = {"posterior": posterior, "sample_stats": dataset[list(SAMPLE_STATS)]}
        # Through memory, because HDF5 does not fail cleanly on a full disk.
        path.write_bytes(xr.DataTree.from_dict(groups).to_netcdf(engine="h5netcdf"))

    @classmethod
    def load(cls, path: Path) -> "Estimate":
        try:
            tree = xr.load_datatree(path, engine="h5netcdf")
            stored = tree["posterior"].attrs
            if stored["cyclework_format"] > FORMAT_VERSION:
                raise DataError(f"{path} was written by a later cyclework. Upgrade to read it.")
            parts = [
                tree[group].to_dataset().to_dataframe() for group in ("posterior", "sample_stats")
            ]
            return cls(
                Problem.model_validate_json(stored["problem"]),
                Modes.model_validate_json(stored["modes"]),
                Diagnostics.model_validate_json(stored["diagnostics"]),
                pd.concat(parts, axis=1).astype(float),
            )
        except (OSError, KeyError, ValueError):
            raise DataError(
                f"{path} is missing, damaged or no saved estimate. Restore it or rebuild it."
            ) from None


def combine_chains(
    posterior: Posterior, problem: Problem, modes: Modes, chains: list[pd.DataFrame], seed: int
) -> Estimate:
    draws = pd.concat(dict(enumerate(chains)), names=["chain", "draw"])
    return Estimate(problem, modes, diagnose(posterior, chains, seed), draws)


def diagnose(posterior: Posterior, chains: list[pd.DataFrame], seed: int) -> Diagnostics:
    names = list(posterior.priors.names)
    values = np.array([chain[names] for chain in chains])
    free, log_density = posterior.priors.free(values), np.array([chain["lp"] for chain in chains])
    by_name = dict(zip(names, np.moveaxis(values, 2, 0), strict=True))
    # A chain that never moved has no R-hat, and must not pass for want of one.
    with warnings.catch_warnings(action="ignore"):
        rhat = {name: np.nan_to_num(_arviz().rhat(x), nan=np.inf) for name, x in by_name.items()}
    ess = {name: effective_size(x) for name, x in by_name.items()}
    prior_mean, prior_sd = posterior.priors.free_moments()
    shift = np.abs(free.mean(axis=(0, 1)) - prior_mean) / prior_sd
    unmoved = (shift < 0.3) & (np.abs(free.std(axis=(0, 1)) / prior_sd - 1) < 0.15)
    effective = float(np.median(list(ess.values())))
    estimate, error = log_marginal_likelihood(posterior, free, log_density, effective, seed)
    return Diagnostics(
        rhat=rhat,
        ess=ess,
        uninformed=[name for name, still in zip(names, unmoved, strict=True) if still],
        log_marginal_likelihood=estimate,
        log_marginal_likelihood_se=error,
    )


def effective_size(draws: np.ndarray) -> float:
    """The smaller of the bulk and tail effective sample sizes of chains by draws."""
    with warnings.catch_warnings(action="ignore"):
        return float(min(_arviz().ess(draws, method=part) for part in ("bulk", "tail")))


def _arviz() -> Any:
    import arviz  # slow to import, and reading an estimate does without it

    return arviz
