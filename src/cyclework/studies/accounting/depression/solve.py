"""The step that solves one run's experiments, and measures how well."""

import logging
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cyclework.studies.accounting.depression.experiments import Episode
from cyclework.studies.accounting.depression.nonlinear import Equilibrium
from cyclework.studies.accounting.depression.settings import Grid, Method
from cyclework.studies.accounting.economy import OBSERVED, WEDGES, Fit

logger = logging.getLogger(__name__)


def solve_run(
    sample: pd.DataFrame, fit: Fit, grid: Grid, method: Method, wedges: tuple[str, ...]
) -> dict[str, pd.DataFrame]:
    """The simulated `paths` in levels, and each experiment's `accuracy`."""
    episode = Episode(sample, fit, grid, method)
    paths, accuracy = {"data": episode.data}, []
    for name, equilibrium in _experiments(episode, wedges):
        paths[name] = path = episode.path(equilibrium)
        errors = equilibrium.errors_everywhere()
        accuracy.append(
            {
                "experiment": name,
                "penalty": equilibrium.economy.penalty,
                "euler_path_max": equilibrium.errors_on_path(path["capital"].to_numpy()).max(),
                "euler_mean": errors.mean(),
                "euler_max": errors.max(),
            }
        )
        logger.info("solved: %s", accuracy[-1])
    of_run = {
        "states": len(episode.chain.states) + len(episode.data),
        "mass_on_grid": episode.chain.masses(episode.states[:, :3]).sum(axis=1).min(),
        "data_gap": np.abs(paths["all"] - episode.data)[list(OBSERVED)].to_numpy().max(),
    }
    return {
        "paths": pd.concat(paths, names=["experiment", "date"]).reset_index(),
        "accuracy": pd.DataFrame(accuracy).assign(**of_run),
    }


def _experiments(episode: Episode, wedges: tuple[str, ...]) -> Iterator[tuple[str, Equilibrium]]:
    yield "all", episode.equilibrium(WEDGES)
    yield "none", episode.equilibrium(())
    for wedge in (each for each in WEDGES if each in wedges):
        yield wedge, episode.equilibrium([wedge])
        yield f"no_{wedge}", episode.equilibrium(set(WEDGES) - {wedge})
    if "investment" in wedges:
        yield "maximum_investment", episode.maximum_investment_wedge()
