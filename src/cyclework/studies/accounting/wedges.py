"""The four wedges, and the paths that the economy takes when only some of them move (A.4.2)."""

from collections.abc import Collection
from copy import copy
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cyclework.dsge.notation import Values
from cyclework.measure.spans import When, between, require_positive
from cyclework.studies.accounting.economy import OBSERVED, WEDGES, Economy, Process
from cyclework.studies.accounting.linear import Prototype, measured_states
from cyclework.studies.accounting.model import labor_wedge, next_capital, production, taxes


class Accounting:
    """A sample as the model sees it. Capital is at its steady state in the first period."""

    def __init__(self, sample: pd.DataFrame, economy: Economy, process: Process) -> None:
        self._model, self._shifts = Prototype(economy), economy.shifts
        self.data, self._observed = economy.detrended(sample), economy.observed(sample)
        self._measure(process)

    def under(self, process: Process) -> Self:
        """The same sample and economy, with another process."""
        other = copy(self)
        vars(other).pop("wedges", None)
        other._measure(process)
        return other

    @cached_property
    def wedges(self) -> pd.DataFrame:
        """A, 1 − τ_l, 1 / (1 + τ_x) and g. A higher value of the first three raises activity.

        All but the investment wedge, which rests on expectations, come from the nonlinear
        equations. With the wedge on the gross return, the third is 1 − τ_k.
        """
        p = Values(self._solution.parameters)
        y, x, l, g = (self.data[name] for name in OBSERVED)
        k = [self._solution.steady_state["k"]]
        for investment in x.iloc[:-1]:
            k.append(next_capital(k[-1], investment, p))
        tx, tk = taxes(self.process.mean[2] + self.states[:, 3], p)
        values = (
            y / production(np.array(k), 1.0, l, p),
            labor_wedge(y, y - x - g, l, p),
            (1 - tk) / (1 + tx),
            g,
        )
        wedges = pd.DataFrame(dict(zip(WEDGES, values, strict=True)))
        require_positive(
            wedges["investment"].rename("The investment wedge"),
            "The log-linear model fails this far from its steady state: shorten the sample.",
        )
        return wedges

    def wedge_indexes(self, base: When) -> pd.DataFrame:
        """The wedges with `base` at 100.

        Spending that may turn negative has no such index: its change is in percent of output.
        """
        wedges, at = self.wedges, self._position(base)
        indexes = 100 * wedges / wedges.iloc[at]
        if self._shifts.any():
            change = wedges["government"] - wedges["government"].iloc[at]
            indexes["government"] = 100 + 100 * change / self.data["output"].iloc[at]
        return indexes

    def shares(self, when: When) -> pd.DataFrame:
        """Investment and government as shares of output, in the `steady` state and the `data`.

        The log-linear model weighs each by the former, so a wide gap misstates its effects.
        """
        steady = np.exp(self._solution.space.mean) - self._shifts
        levels = pd.DataFrame({"steady": steady, "data": self.data.iloc[self._position(when)]})
        return levels.loc[["investment", "government"]] / levels.loc["output"]

    def paths(self, base: When) -> dict[str, pd.DataFrame]:
        """The observed series in each experiment, over the whole sample. All meet the data in
        `base`, whose values the inactive wedges keep.

        The keys are "data", "all", each wedge's name (it moves alone) and "no_" and its name.
        Capital is the measured stock throughout. A wedge alone is net of what that stock does
        with no wedge moving; all but one is the other three plus that effect.
        """
        at = self._position(base)
        paths = {name: self._levels(at, change) for name, change in self.log_changes(at).items()}
        return paths | {"data": self.data}

    def log_changes(self, at: int) -> dict[str, np.ndarray]:
        """`paths` as arrays of changes in logs since the base period, which is row `at`."""

        def design(active: Collection[str]) -> np.ndarray:
            return self._model.design(self.process, active, frozen=self.states[at, 1:])

        none = design(())
        alone = {wedge: design([wedge]) - none for wedge in WEDGES}
        total = none + sum(alone.values())
        without = {f"no_{wedge}": total - alone[wedge] for wedge in WEDGES}
        designs = {"all": design(WEDGES), **alone, **without}
        change = self.states - self.states[at]
        data = self._observed - self._observed[at]
        return {"data": data} | {name: change @ C.T for name, C in designs.items()}

    def with_frozen_states(self, wedge: str, base: When) -> pd.DataFrame:
        """One wedge alone, the way of Christiano and Davis (C.4), from `base` on.

        The other states stand still, so they no longer forecast this wedge. Capital is simulated,
        and the path is net of the one with no wedge moving.
        """
        at, space, column = self._position(base), self._solution.space, 1 + WEDGES.index(wedge)
        change = np.zeros(self.states.shape)
        change[at:, column] = self.states[at:, column] - self.states[at, column]
        for t in range(at + 1, len(change)):
            change[t, 0] = space.transition[0] @ change[t - 1]
        return self._levels(at, change @ space.design.T).iloc[at:]

    def _measure(self, process: Process) -> None:
        self.process, self._solution = process, self._model.solve(process.mean, process.P)
        self.states = measured_states(self._solution.space, self._observed)

    def _levels(self, at: int, change: np.ndarray) -> pd.DataFrame:
        levels = np.exp(self._observed[at] + change) - self._shifts
        return pd.DataFrame(levels, self.data.index, self.data.columns)

    def _position(self, when: When) -> int:
        return self.data.index.get_loc(between(self.data["output"], when, when).index[0])
