"""How far an estimate's chains can be trusted, and its marginal likelihood."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.convergence import converged, convergence_caution
from cyclework.estimate.bayes.marginal_likelihood import log_marginal_likelihood
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.statements import Statement


class Diagnostics(Statement, frozen=True, ser_json_inf_nan="constants"):
    _written_if_set = ("out_of_scale",)

    rhat: dict[str, float]  # rank-normalised and split
    ess: dict[str, float]  # the smaller of bulk and tail
    uninformed: list[str]  # parameters whose posterior is much like their prior
    log_marginal_likelihood: float
    log_marginal_likelihood_se: float
    out_of_scale: tuple[str, ...] = ()  # series that the model at its mode comes nowhere near

    @property
    def worst(self) -> tuple[float, float]:
        """The largest R-hat and the smallest effective sample. Undefined ones are the worst."""
        rhat, ess = (np.array(list(each.values())) for each in (self.rhat, self.ess))
        return float(np.where(np.isnan(rhat), np.inf, rhat).max()), float(np.nan_to_num(ess).min())

    @property
    def converged(self) -> bool:
        return converged(*self.worst)

    def warn_unless_converged(self) -> None:
        if not self.converged:
            warnings.warn(convergence_caution(*self.worst), stacklevel=3)


def diagnose(posterior: Posterior, chains: list[pd.DataFrame], seed: int) -> Diagnostics:
    names = list(posterior.priors.names)
    values = np.array([chain[names] for chain in chains])
    free, log_density = posterior.priors.free(values), np.array([chain["lp"] for chain in chains])
    rhat, ess = mixing(chains, names)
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


def mixing(
    chains: list[pd.DataFrame], names: Sequence[str]
) -> tuple[dict[str, float], dict[str, float]]:
    """Each parameter's R-hat, and its effective sample size."""
    by_name = {name: np.array([chain[name] for chain in chains]) for name in names}
    # A chain that never moved has no R-hat, and must not pass for want of one.
    with warnings.catch_warnings(action="ignore"):
        rhat = {name: np.nan_to_num(_arviz().rhat(x), nan=np.inf) for name, x in by_name.items()}
    return rhat, {name: effective_size(x) for name, x in by_name.items()}


def effective_size(draws: np.ndarray) -> float:
    """The smaller of the bulk and tail effective sample sizes of chains by draws."""
    with warnings.catch_warnings(action="ignore"):
        tail = _arviz().ess(draws, method="tail", prob=(0.05, 0.95))
        return float(min(_arviz().ess(draws, method="bulk"), tail))


def _arviz() -> Any:
    import arviz  # slow to import, and reading an estimate does without it

    return arviz
