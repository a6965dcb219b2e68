"""A posterior density in free coordinates, which is all that the samplers see."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cyclework.errors import EstimationError, ModelError
from cyclework.estimate.bayes.priors import Priors

# Where the model has no unique stable solution or no likelihood, the posterior is zero.
_EXCLUDED = (ModelError, EstimationError, ArithmeticError, np.linalg.LinAlgError)


class Likelihood(Protocol):
    def value(self, parameters: np.ndarray) -> float: ...

    def value_and_gradient(self, parameters: np.ndarray) -> tuple[float, np.ndarray]: ...


@dataclass(frozen=True)
class Posterior:
    """Prior times likelihood, with all constants: its integral is the marginal likelihood."""

    priors: Priors
    likelihood: Likelihood

    def log_density(self, free: np.ndarray) -> float:
        values, _, log_prior, _ = self.priors.evaluate(free)
        try:
            with np.errstate(all="ignore"):
                total = log_prior + self.likelihood.value(values)
        except _EXCLUDED:
            return -np.inf
        return total if np.isfinite(total) else -np.inf

    def with_gradient(self, free: np.ndarray) -> tuple[float, np.ndarray]:
        values, slopes, log_prior, gradient = self.priors.evaluate(free)
        try:
            with np.errstate(all="ignore"):
                log_likelihood, score = self.likelihood.value_and_gradient(values)
                total, gradient = log_prior + log_likelihood, gradient + slopes * score
                if np.isfinite(total + gradient.sum()):
                    return total, gradient
        except _EXCLUDED:
            pass
        return -np.inf, np.zeros(len(free))
