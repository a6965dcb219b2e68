"""How far an estimate's chains can be trusted, and its marginal likelihood."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pydantic
from scipy import optimize, special, stats

from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.verdicts import converged, convergence_caution


class Diagnostics(pydantic.BaseModel, frozen=True, ser_json_inf_nan="constants"):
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


def log_marginal_likelihood(
    posterior: Posterior, free: np.ndarray, log_density: np.ndarray, effective: float, seed: int
) -> tuple[float, float]:
    """The estimate and its standard error (Frühwirth-Schnatter 2004).

    `free` is chains by draws by parameters, with `effective` independent draws in all. The first
    half of each chain shapes a Student t proposal; the second half is bridged to it.
    """
    half, size = free.shape[1] // 2, free.shape[2]
    shaping, bridged = free[:, :half].reshape(-1, size), free[:, half:].reshape(-1, size)
    covariance = np.atleast_2d(np.cov(shaping.T))
    scale = np.sqrt(np.diag(covariance)) + 1e-12
    # The ridge keeps the proposal proper when there are few draws.
    shape = covariance / np.outer(scale, scale) + size / len(shaping) ** 2 * np.eye(size)
    proposal = stats.multivariate_t(shaping.mean(axis=0) / scale, shape, df=30)
    trials = proposal.rvs(2 * len(bridged), np.random.default_rng(seed)).reshape(-1, size) * scale

    def log_proposal(points: np.ndarray) -> np.ndarray:
        return proposal.logpdf(points / scale) - np.log(scale).sum()

    at_draws = log_density[:, half:].ravel() - log_proposal(bridged)
    at_trials = np.array([posterior.log_density(each) for each in trials]) - log_proposal(trials)
    n_draws, n_trials = min(effective / 2, len(bridged)), len(trials)

    def weights(estimate: float) -> tuple[np.ndarray, np.ndarray]:
        shift = np.log(n_draws / n_trials) - estimate
        return special.expit(-at_draws - shift), special.expit(at_trials + shift)

    def imbalance(estimate: float) -> float:
        from_draws, from_trials = weights(estimate)
        return n_draws * from_draws.mean() - n_trials * from_trials.mean()

    finite = np.r_[at_draws, at_trials[np.isfinite(at_trials)]]
    estimate = optimize.brentq(imbalance, finite.min() - 800, finite.max() + 50)
    variance = sum(
        each.var() / max(each.mean() ** 2, 1e-300) / count
        for each, count in zip(weights(estimate), (n_draws, n_trials), strict=True)
    )
    return float(estimate), float(np.sqrt(variance))
