"""A run's experiments, solved and put on the data's footing; and the wedges of the century."""

import logging
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cyclework.measure.trends import without_growth
from cyclework.studies.accounting.depression.estimate.experiments import ChainEpisode
from cyclework.studies.accounting.depression.model import parameters
from cyclework.studies.accounting.depression.settings import Bins, Method
from cyclework.studies.accounting.estimate.parameters import Prototype, WedgeFit
from cyclework.studies.accounting.estimate.wedges import SHOWN, Decomposition
from cyclework.studies.accounting.model.equations import labor_wedge, production
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

_SERIES = [*SHOWN, "consumption"]

logger = logging.getLogger(__name__)


def solve_run(
    sample: pd.DataFrame, fit: WedgeFit, grid: Bins, method: Method, experiments: tuple[str, ...]
) -> dict[str, pd.DataFrame]:
    """The simulated `paths` in levels, and each experiment's `accuracy`."""
    episode = ChainEpisode(sample, fit, grid, method)
    paths, accuracy = {"data": episode.data}, []
    for name in dict.fromkeys(("all", "none", *experiments)):
        equilibrium = episode.experiment(name)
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


@dataclass(frozen=True)
class SolvedRun:
    """`simulated` holds each experiment's own levels, which need not start at the data's."""

    fit: WedgeFit
    simulated: dict[str, pd.DataFrame]
    accuracy: pd.DataFrame

    @classmethod
    def of(cls, fit: WedgeFit, paths: pd.DataFrame, accuracy: pd.DataFrame) -> Self:
        """From the two products of `solve_run`."""
        dated = paths.set_index(pd.PeriodIndex(paths["date"].astype(str), freq="Y"))
        simulated = {str(name): path for name, path in dated.groupby("experiment", sort=False)}
        return cls(fit, simulated, accuracy.set_index("experiment"))

    @cached_property
    def indexes(self) -> dict[str, pd.DataFrame]:
        """The data's first year plus each experiment's change since then, with that year at 100.

        A wedge alone is net of what capital's own drift does with no wedge moving. The maximum
        investment wedge is left as simulated, where its investment is the data's.
        """
        series = {name: path[_SERIES] for name, path in self.simulated.items()}
        levels = {}
        for name, path in series.items():
            moved = path - series["none"] if name in WEDGES else path
            shifted = series["data"].iloc[0] + moved - moved.iloc[0]
            levels[name] = path if name == "maximum_investment" else shifted
        return {name: 100 * path / path.iloc[0] for name, path in levels.items()}

    @property
    def wedges(self) -> pd.DataFrame:
        """A, 1 − τ_l, 1 / (1 + τ_x) and g, with the first year at 100."""
        states, nu = self.simulated["all"], self.fit.economy.rates["nu"]
        efficiency = np.exp(nu * states["log_z"])
        values = (efficiency, 1 - states["tau_l"], 1 / (1 + states["tau_x"]), states["government"])
        wedges = pd.DataFrame(dict(zip(WEDGES, values, strict=True)))
        return 100 * wedges / wedges.iloc[0]

    @property
    def basis(self) -> str:
        """How the run was made, for notes."""
        return (
            f"Nonlinear solution on a Markov chain of {self.accuracy['states'].iloc[0]} states, at "
            f"{self.fit.whose}, with the investment wedge solved so that the model matches the "
            "data."
        )

    def decomposition(self, trough: int) -> Decomposition:
        paths = {name: path[SHOWN] for name, path in self.indexes.items()}
        return Decomposition(self.wedges, paths, pd.Period(str(trough), "Y"))


def century_wedges(sample: pd.DataFrame, economy: Prototype) -> pd.DataFrame:
    """Detrended log A and 1 − τ_l, which need no expectations. Capital is the measured stock."""
    p, data = parameters(economy.rates), economy.detrended(sample)
    y, l, k = data["output"], data["hours"], without_growth(sample["capital"], p.gz)
    c = y - data["investment"] - data["government"]
    return pd.DataFrame(
        {"log_efficiency": np.log(y / production(k, 1.0, l, p)), "labor": labor_wedge(y, c, l, p)}
    )


def worst_errors(solved: dict[str, SolvedRun]) -> pd.DataFrame:
    """The worst of each run's experiments, those with the penalty apart from those without."""
    rows = pd.concat({name: run.accuracy for name, run in solved.items()}, names=["run"])
    return rows.groupby(["run", "penalty"], sort=False).max()
