"""A solved run, with its paths put on the data's footing as in the paper's figures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cyclework.studies.accounting.economy import WEDGES, Fit
from cyclework.studies.accounting.episodes import SHOWN, Decomposition

_SERIES = [*SHOWN, "consumption"]


@dataclass(frozen=True)
class SolvedRun:
    """`simulated` holds each experiment's own levels, which need not start at the data's."""

    fit: Fit
    simulated: dict[str, pd.DataFrame]
    accuracy: pd.DataFrame

    @classmethod
    def of(cls, fit: Fit, paths: pd.DataFrame, accuracy: pd.DataFrame) -> Self:
        """From the two products of `solve_run`."""
        dated = paths.set_index(pd.PeriodIndex(paths["date"].astype(str), freq="Y"))
        simulated = {str(name): path for name, path in dated.groupby("experiment", sort=False)}
        return cls(fit, simulated, accuracy.set_index("experiment"))

    @cached_property
    def levels(self) -> dict[str, pd.DataFrame]:
        """The data's first year plus each experiment's change since then.

        A wedge alone is net of what capital's own drift does with no wedge moving. The maximum
        investment wedge is left as simulated, where its investment is the data's.
        """
        series = {name: path[_SERIES] for name, path in self.simulated.items()}
        levels = {}
        for name, path in series.items():
            moved = path - series["none"] if name in WEDGES else path
            shifted = series["data"].iloc[0] + moved - moved.iloc[0]
            levels[name] = path if name == "maximum_investment" else shifted
        return levels

    @cached_property
    def indexes(self) -> dict[str, pd.DataFrame]:
        """`levels`, with the first year at 100."""
        return {name: 100 * path / path.iloc[0] for name, path in self.levels.items()}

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
        whose = (
            "our maximum likelihood estimate" if self.fit.searches else "the authors' parameters"
        )
        return (
            f"Nonlinear solution on a Markov chain of {self.accuracy['states'].iloc[0]} states, "
            f"at {whose}, with the investment wedge solved so that the model matches the data."
        )

    def decomposition(self, trough: int) -> Decomposition:
        paths = {name: path[SHOWN] for name, path in self.indexes.items()}
        return Decomposition(self.wedges, paths, pd.Period(str(trough), "Y"))
