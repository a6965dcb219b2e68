"""The step that solves one run's experiments, and measures how well."""

import logging

import numpy as np
import pandas as pd

from cyclework.studies.accounting.depression.experiments import Episode
from cyclework.studies.accounting.depression.nonlinear import Equilibrium
from cyclework.studies.accounting.depression.settings import Grid, Method
from cyclework.studies.accounting.economy import OBSERVED, WEDGES, Fit

logger = logging.getLogger(__name__)


def solve_run(
    sample: pd.DataFrame, fit: Fit, grid: Grid, method: Method, experiments: tuple[str, ...]
) -> dict[str, pd.DataFrame]:
    """The simulated `paths` in levels, and each experiment's `accuracy`."""
    episode = Episode(sample, fit, grid, method)
    paths, accuracy = {"data": episode.data}, []
    for name in dict.fromkeys(("all", "none", *experiments)):
        equilibrium = _equilibrium(episode, name)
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


def _equilibrium(episode: Episode, experiment: str) -> Equilibrium:
    if experiment == "maximum_investment":
        return episode.maximum_investment_wedge()
    active = {
        "all": WEDGES,
        "none": (),
        **{wedge: (wedge,) for wedge in WEDGES},
        **{f"no_{wedge}": tuple(set(WEDGES) - {wedge}) for wedge in WEDGES},
    }
    return episode.equilibrium(active[experiment])
