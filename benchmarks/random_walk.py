"""The proposal that Dynare's random walk is handed, tuned on our draws at no cost to it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.settings import Prior

ACCEPTANCE = 0.234
_TRIALS = 1000


def tuned_proposal(
    posterior: Posterior, priors: Mapping[str, Prior], draws: pd.DataFrame
) -> tuple[pd.DataFrame, float]:
    """The draws' covariance in Dynare's coordinates, and the step that is accepted as it should be.

    The textbook's step, 2.38 over the root of the dimension, suits only a normal posterior.
    """
    logged = np.array([prior.distribution == "lognormal" for prior in priors.values()])
    lower = np.array([prior.support[0] for prior in priors.values()])[logged]
    points = np.array(draws[list(priors)], float)
    points[:, logged] = np.log(points[:, logged] - lower)
    covariance = pd.DataFrame(points, columns=list(priors)).cov()

    def log_density(point: np.ndarray) -> float:
        values = point.copy()
        values[logged] = lower + np.exp(point[logged])
        if not np.isfinite(free := posterior.priors.free(values)).all():
            return -np.inf
        slopes = posterior.priors.evaluate(free)[1]
        return posterior.log_density(free) - np.log(slopes).sum() + point[logged].sum()

    random = np.random.default_rng(0)
    starts = random.choice(points, _TRIALS)
    steps = random.multivariate_normal(np.zeros(len(priors)), covariance, _TRIALS)
    before = np.array([log_density(start) for start in starts])

    def excess(log_scale: float) -> float:
        after = np.array([log_density(end) for end in starts + np.exp(log_scale) * steps])
        return np.exp(np.minimum(after - before, 0)).mean() - ACCEPTANCE

    return covariance, float(np.exp(brentq(excess, -10, 3, xtol=0.01)))
