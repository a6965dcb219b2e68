"""The marginal likelihood, by bridge sampling (Meng and Wong 1996)."""

import numpy as np
from scipy import optimize, special, stats

from cyclework.estimate.bayes.posterior import Posterior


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
