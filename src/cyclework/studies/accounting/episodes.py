"""One episode's share of the accounts: its wedges and paths, as indexes of its first period."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from cyclework.measure.spans import between
from cyclework.studies.accounting.settings import Episode
from cyclework.studies.accounting.wedges import Accounting

SHOWN = ["output", "hours", "investment"]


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

        def indexed(frame: pd.DataFrame) -> pd.DataFrame:
            within = frame.loc[episode.first : episode.last]
            return 100 * within / within.iloc[0]

        paths = accounts.paths(episode.first)
        shown = {name: indexed(path[SHOWN]) for name, path in paths.items()}
        return cls(indexed(accounts.wedges), shown, trough)

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.wedges.index

    @property
    def at_trough(self) -> pd.DataFrame:
        """A row for each experiment."""
        return pd.DataFrame({name: path.loc[self.trough] for name, path in self.paths.items()}).T

    def to_frame(self) -> pd.DataFrame:
        """All paths, with columns experiment, date, output, hours and investment."""
        return pd.concat(self.paths, names=["experiment", "date"]).reset_index()
