"""One episode's share of the accounts: its wedges and paths, as indexes of its first period."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from cyclework.measure.spans import between
from cyclework.studies.accounting.economy import WEDGES
from cyclework.studies.accounting.settings import Episode
from cyclework.studies.accounting.wedges import Accounting

SHOWN = ["output", "hours", "investment"]


def phi(data: np.ndarray, alone: np.ndarray) -> np.ndarray:
    """φ_j = (1 / MSE_j) / Σ_i (1 / MSE_i), a row a wedge and a column a series.

    `data` has a row a period, and `alone` stacks the like for each wedge. A perfect fit gets one.
    """
    errors = np.maximum(np.mean((alone - data) ** 2, axis=1), np.finfo(float).tiny)
    fits = errors.min(axis=0) / errors
    return fits / fits.sum(axis=0)


def indexed(path: pd.DataFrame, episode: Episode) -> pd.DataFrame:
    """The `SHOWN` series over the episode, with its first period at 100."""
    within = path.loc[episode.first : episode.last, SHOWN]
    return 100 * within / within.iloc[0]


@dataclass(frozen=True)
class Decomposition:
    """`paths` has the experiments of `Accounting.paths`. Every series starts at 100."""

    wedges: pd.DataFrame
    paths: dict[str, pd.DataFrame]
    trough: pd.Period

    @classmethod
    def of(cls, accounts: Accounting, episode: Episode) -> Self:
        """The sample must reach the trough. The episode is cut where the sample ends."""
        output = accounts.data["output"]
        trough = between(output, episode.first, episode.trough).index[-1]
        paths = accounts.paths(episode.first)
        shown = {name: indexed(path, episode) for name, path in paths.items()}
        wedges = accounts.wedge_indexes(episode.first).loc[episode.first : episode.last]
        return cls(wedges, shown, trough)

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.wedges.index

    @property
    def at_trough(self) -> pd.DataFrame:
        """A row for each experiment."""
        return pd.DataFrame({name: path.loc[self.trough] for name, path in self.paths.items()}).T

    @property
    def phi(self) -> pd.DataFrame:
        """Each wedge's share of the fit to each series, over all of `periods`."""
        alone = np.array([self.paths[wedge] for wedge in WEDGES])
        shares = phi(self.paths["data"].to_numpy(), alone)
        return pd.DataFrame(shares.T, pd.Index(SHOWN, name="variable"), list(WEDGES))

    def to_frame(self) -> pd.DataFrame:
        """All paths, with columns experiment, date, output, hours and investment."""
        return pd.concat(self.paths, names=["experiment", "date"]).reset_index()
