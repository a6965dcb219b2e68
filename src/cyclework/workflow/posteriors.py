"""The steps that take any study's problem to its posterior: modes, chains, and their union."""

import logging
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from cyclework.estimate.chains import run_chain
from cyclework.estimate.model_likelihood import ModelLikelihood
from cyclework.estimate.modes import Modes, find_modes
from cyclework.estimate.posterior import Posterior
from cyclework.estimate.problem import Problem
from cyclework.estimate.settings import SamplerSettings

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
    from cyclework.estimate.estimates import combine_chains  # xarray is slow to import

    estimate = combine_chains(_posterior(study, problem), problem, modes, chains, seed)
    for caution in estimate.cautions():
        logger.warning("%s %s: %s", study, case, caution)
    return estimate


def _posterior(study: str, problem: Problem) -> Posterior:
    model = import_module(f"cyclework.studies.{study}.model").build_model(**problem.model_options)
    return ModelLikelihood(model, problem).posterior()
