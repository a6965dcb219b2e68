"""The steps that take any study's problem to its posterior, and that score its forecasts."""

import logging
from pathlib import Path

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import Holdout, forecast_scores
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate, combine_chains
from cyclework.estimate.bayes.sampler.chains import run_chain
from cyclework.estimate.bayes.sampler.convergence import sampled_again
from cyclework.estimate.bayes.sampler.modes import Modes, find_modes
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.lazy import Lazy

logger = logging.getLogger(__name__)


def search(model: str, files: list[Path], problem: Problem, starts: int, seed: int) -> Modes:
    return find_modes(_posterior(model, files, problem), starts, seed, problem.start)


def sample(
    chain: int,
    model: str,
    files: list[Path],
    problem: Problem,
    modes: Modes,
    settings: SamplerSettings,
    seed: int,
    checkpoint: Path,
) -> pd.DataFrame:
    return run_chain(_posterior(model, files, problem), modes, settings, seed, chain, checkpoint)


def combine(
    study: str,
    case: str,
    model: str,
    files: list[Path],
    problem: Problem,
    modes: Modes,
    chains: list[pd.DataFrame],
    settings: SamplerSettings,
    seed: int,
    quick: bool,
) -> Estimate:
    posterior = _posterior(model, files, problem)
    if not quick and (again := sampled_again(posterior, modes, settings, seed, chains)):
        chains = again
        said = "%s %s: The first chains failed a gate, so they were run again, to %d draws each."
        logger.warning(said, study, case, len(chains[0]))
    estimate = combine_chains(posterior, problem, modes, chains, seed)
    for caution in estimate.cautions():
        logger.warning("%s %s: %s", study, case, caution)
    return estimate


def forecast(
    model: str, files: list[Path], holdout: Holdout, starts: int, seed: int
) -> pd.DataFrame:
    problem, span = holdout.problem, (holdout.trained_to, holdout.tested_to)
    return forecast_scores(_model(model, files, problem), problem, *span, starts=starts, seed=seed)


def _model(model: str, files: list[Path], problem: Problem) -> Model:
    """`model` names the function that builds it: from the first of `files`, if it has any."""
    build: Lazy[..., Model] = Lazy(model)
    return build(*files[:1], **problem.model_options)


def _posterior(model: str, files: list[Path], problem: Problem) -> Posterior:
    return ModelLikelihood(_model(model, files, problem), problem).posterior()
