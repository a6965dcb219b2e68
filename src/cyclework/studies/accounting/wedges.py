"""The four wedges, and the paths that the economy takes when only some of them move (A.4.2)."""

from collections.abc import Collection
from functools import cached_property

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
        self.process, self._model = process, Prototype(economy)
        self._solution = self._model.solve(process.mean, process.P)
        self._shifts = economy.shifts
        self.data = economy.detrended(sample)
        self.states = measured_states(self._solution.space, economy.observed(sample))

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

        def design(active: Collection[str]) -> np.ndarray:
            return self._model.design(self.process, active, frozen=self.states[at, 1:])

        none = design(())
        alone = {wedge: design([wedge]) - none for wedge in WEDGES}
        total = none + sum(alone.values())
        without = {f"no_{wedge}": total - alone[wedge] for wedge in WEDGES}
        designs = {"all": design(WEDGES), **alone, **without}
        change, start = self.states - self.states[at], self.data.iloc[at].to_numpy() + self._shifts
        return {"data": self.data} | {
            name: pd.DataFrame(
                start * np.exp(change @ C.T) - self._shifts, self.data.index, self.data.columns
            )
            for name, C in designs.items()
        }

    def _position(self, when: When) -> int:
        return self.data.index.get_loc(between(self.data["output"], when, when).index[0])
