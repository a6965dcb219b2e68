"""A whole Bayesian estimation in one call, for use outside the workflow."""

import timeit
import warnings
from dataclasses import replace

import loky
import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.problems.validation import (
    checked_likelihood,
    data_out_of_scale,
    scale_cautions,
)
from cyclework.estimate.bayes.results.estimates import Estimate, combine_chains
from cyclework.estimate.bayes.sampler.chains import SAMPLE_STATS
from cyclework.estimate.bayes.sampler.convergence import until_converged
from cyclework.estimate.bayes.sampler.modes import Modes, find_modes
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.inputs.numbers import as_count
from cyclework.settings import checked

CHAIN_LENGTHS = (500, 1000, 2000, 4000)  # unless the user fixes one, until the chains converge
_WORTH_A_THREAD = 2e-4  # seconds an evaluation; a shorter one is spent mostly in Python


def sample_posterior(
    model: Model,
    problem: Problem,
    *,
    seed: int = 0,
    starts: int = 4,
    chains: int = 4,
    warmup: int = 200,
    draws: int | None = None,
    acceptance: float = 0.8,
    cores: int | None = None,
) -> Estimate:
    """Search for the modes, run the chains side by side, and diagnose them.

    Args:
        model: The model, with an observable for each column of the sample.
        problem: The data, priors and calibration.
        seed: The same seed gives the same draws.
        starts: How many points the search for modes starts from.
        chains: How many No-U-Turn chains to run, at least two.
        warmup: Iterations that tune each chain and are dropped, at least 40.
        draws: Iterations that each chain keeps, at least 20. By default 500, doubled until the
            chains have converged or have 4000 each.
        acceptance: The rate that tuning aims at. A higher one takes shorter, safer steps.
        cores: How many chains run at once; by default, one on each core. The draws are the same
            whatever it is. A small model gains nothing by it, and runs on one.

    Returns:
        The estimate. Print it, or read its `cautions()`, before you use it.

    Raises:
        CycleworkError: If no parameter has a prior, or one has neither prior nor value; if there
            are more observables than shocks and errors; or if the model has no likelihood near
            the priors' centre.

    Warns:
        UserWarning: Before the chains start, if the data are far out of scale with the priors.
            After they end, if they have not converged.

    Example:
        >>> import cyclework as cw
        >>> from cyclework.examples.autoregression import MODEL, simulated_problem
        >>> estimate = cw.sample_posterior(MODEL, simulated_problem(), warmup=40, draws=40)
        >>> estimate.draws["rho"].unstack().shape
        (4, 40)
    """
    lengths = CHAIN_LENGTHS if draws is None else (draws,)
    given = {"starts": starts, "chains": chains, "warmup": warmup, "draws": lengths[0]}
    where = "the arguments of `sample_posterior`"
    settings = checked(SamplerSettings, given | {"acceptance": acceptance}, where=where)
    likelihood, seed = checked_likelihood(model, problem), as_count(seed, "the seed")
    cores = loky.cpu_count() if cores is None else as_count(cores, "`cores`", least=1)
    require_usable_priors(problem)
    posterior = likelihood.posterior()
    modes = find_modes(posterior, settings.starts, seed, problem.start)
    series = tuple(data_out_of_scale(likelihood, problem.vector(modes.peak)))
    for caution in scale_cautions(problem, pd.DataFrame([modes.peak]), series):
        warnings.warn(caution, stacklevel=2)
    threads = cores if cores > 1 and _evaluation_seconds(posterior, modes) > _WORTH_A_THREAD else 1
    runs = until_converged(
        posterior, modes, settings, seed, (settings.draws, *lengths[1:]), threads
    )
    estimate = combine_chains(posterior, problem, modes, runs, seed)
    diagnostics = estimate.diagnostics.model_copy(update={"out_of_scale": series})
    diagnostics.warn_unless_converged()
    estimate = replace(estimate, diagnostics=diagnostics)
    return estimate if problem.diffuse else estimate.with_log_likelihood(model)


def _evaluation_seconds(posterior: Posterior, modes: Modes) -> float:
    point = np.array(modes.modes[0].point)
    return min(timeit.repeat(lambda: posterior.with_gradient(point), number=1))


def require_usable_priors(problem: Problem) -> None:
    if not problem.priors:
        raise ConfigError(
            "No parameter has a prior, so there is nothing to estimate. Give one a prior, or take "
            "the likelihood from `problem.at(model)`."
        )
    for name in problem.priors:
        if name in (*SAMPLE_STATS, "chain", "draw") or "/" in name:
            raise ConfigError(
                f"The draws cannot have a parameter called {name}: the sampler uses that name, or "
                "it has a slash. Rename it."
            )
