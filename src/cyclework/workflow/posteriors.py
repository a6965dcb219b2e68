"""The steps that take any study's problem to its posterior: modes, chains, and their union."""

import logging
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.estimate.bayes.chains import run_chain
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.modes import Modes, find_modes
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.study import studies

logger = logging.getLogger(__name__)


def search(study: str, problem: Problem, starts: int, seed: int) -> Modes:
    return find_modes(_posterior(study, problem), starts, seed, problem.start)


def sample(
    study: str,
    case: str,
    chain: int,
    problem: Problem,
    modes: Modes,
    settings: SamplerSettings,
    seed: int,
    checkpoint: Path,
) -> pd.DataFrame:
    label = f"{study} {case}, chain {chain}"
    return run_chain(_posterior(study, problem), modes, settings, seed, chain, checkpoint, label)


def combine(
    study: str, case: str, problem: Problem, modes: Modes, chains: list[pd.DataFrame], seed: int
) -> Any:
    from cyclework.estimate.bayes.estimates import combine_chains  # xarray is slow to import

    estimate = combine_chains(_posterior(study, problem), problem, modes, chains, seed)
    for caution in estimate.cautions():
        logger.warning("%s %s: %s", study, case, caution)
    return estimate


def _posterior(study: str, problem: Problem) -> Posterior:
    build_model = studies()[study].model
    assert build_model, f"{study} declares no model"
    return ModelLikelihood(build_model(**problem.model_options), problem).posterior()
