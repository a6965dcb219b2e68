"""Estimates with chosen draws and diagnostics, in place of chains."""

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.priors import Priors
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.sampler.chains import SAMPLE_STATS
from cyclework.estimate.bayes.sampler.diagnostics import Diagnostics
from cyclework.estimate.bayes.sampler.modes import Mode, Modes


def estimate_at(problem, *points, rhat=1.0, ess=1000.0, model=None):
    """One chain whose draws are `points`, each a mapping of parameters. The first is the mode."""
    names = list(problem.priors)
    index = pd.MultiIndex.from_product([[0], range(len(points))], names=["chain", "draw"])
    draws = pd.DataFrame([problem.vector(each) for each in points], index, names)
    posterior = model and ModelLikelihood(model, problem).posterior()
    point = Priors(problem.priors).free(draws.iloc[0].to_numpy())
    point[~np.isfinite(point)] = 0  # a made-up draw may lie outside its prior
    mode = Mode(
        point=point.tolist(),
        covariance=np.eye(len(names)).tolist(),
        log_density=posterior.log_density(point) if posterior else 0,
        positive_definite=True,
        converged=True,
    )
    diagnostics = Diagnostics(
        rhat=dict.fromkeys(names, rhat),
        ess=dict.fromkeys(names, ess),
        uninformed=[],
        log_marginal_likelihood=0,
        log_marginal_likelihood_se=0,
    )
    modes = Modes(modes=[mode], peak=draws.iloc[0].to_dict())
    return Estimate(problem, modes, diagnostics, draws.assign(**dict.fromkeys(SAMPLE_STATS, 0.0)))


def fitted_at(build_model, problem, *points, **diagnostics):
    model = build_model(**problem.model_options)
    return estimate_at(problem, *points, model=model, **diagnostics).at_draws(model, len(points))
