"""The four wedges, and the paths that the economy takes when only some of them move (A.4.2)."""

from collections.abc import Collection
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.declaring.notation import Values
from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.measure.recessions import attributed
from cyclework.measure.spans import When, between, require_positive
from cyclework.studies.accounting.estimate.parameters import Process, Prototype
from cyclework.studies.accounting.model import equations
from cyclework.studies.accounting.model.linear import measured_states
from cyclework.studies.accounting.settings import OBSERVED, WEDGES, Episode

SHOWN = ["output", "hours", "investment"]

_ABSURD = 3  # the factor by which a wedge alone may outdo the data's largest move
_SMALL_ERROR = 0.01
_SMALL_PART = 0.25  # of the largest move


class LinearMiss(NamedTuple):
    """The model's largest `error` in log(1 − τ_l) in an episode, and that wedge's largest `move`.

    That wedge is known both exactly and as the model has it, and it depends on all three shares
    of output, so it shows how far the episode lies from where the model is linearised.
    """

    error: float
    move: float

    @property
    def rough(self) -> bool:
        return self.error > max(_SMALL_ERROR, _SMALL_PART * self.move)


class Accounting:
    """A sample as the model sees it. Capital is at its steady state in the first period."""

    def __init__(self, sample: pd.DataFrame, economy: Prototype, process: Process) -> None:
        self._model, self._shifts = economy.linear, economy.shifts
        self.data = economy.detrended(sample)
        self._observed = economy.logs(self.data)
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
            k.append(equations.next_capital(k[-1], investment, p))
        # Adjustment costs can use up the whole stock, and nothing is known of it from then on.
        capital = np.where(np.minimum.accumulate(k) > 0, k, np.nan)
        tx, tk = equations.taxes(self.process.mean[2] + self.states[:, 3], p)
        values = (
            y / equations.production(capital, 1.0, l, p),
            self._labor_wedge(),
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

    def linear_miss(self, periods: pd.PeriodIndex) -> LinearMiss:
        """The labor wedge's move since the first of `periods`, exact against log-linear."""
        exact = np.log(self._labor_wedge())
        linear = pd.Series(-self.states[:, 2] / (1 - self.process.mean[1]), exact.index)
        exact, linear = (series[periods] - series[periods[0]] for series in (exact, linear))
        return LinearMiss((exact - linear).abs().max(), exact.abs().max())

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
            return self._model.design(
                self.process.mean, self.process.P, active, self.states[at, 1:]
            )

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
        return self._levels(at, _effect(space, change[:, 1:])).iloc[at:]

    def causes(self, peak: When, trough: When) -> dict[str, np.ndarray]:
        """The change in log output between two periods, split as `attributed` says.

        At the peak the states were expected to follow X' = A X. A wedge's part is what it does
        alone when the states are their departures from that course, with the capital that this
        builds. The model is linear, so the parts and the expected course make up the data.
        """
        first, last, space = self._position(peak), self._position(trough), self._solution.space
        actual = self.states[first : last + 1]
        expected = np.array(
            [np.linalg.matrix_power(space.transition, t) @ actual[0] for t in range(len(actual))]
        )

        def outcome(active: Collection[str]) -> np.ndarray:
            alone = self._model.with_only(self.process.mean, self.process.P, active)
            surprise = _effect(alone, (actual - expected)[:, 1:])[-1, 0]
            return space.design[0] @ (expected[-1] - actual[0]) + surprise

        return attributed(outcome, WEDGES, self._observed[last, 0] - self._observed[first, 0])

    def _labor_wedge(self) -> pd.Series:
        y, x, l, g = (self.data[name] for name in OBSERVED)
        return equations.labor_wedge(y, y - x - g, l, Values(self._solution.parameters))

    def _measure(self, process: Process) -> None:
        self.process, self._solution = process, self._model.solve(process.mean, process.P)
        self.states = measured_states(self._solution.space, self._observed)

    def _levels(self, at: int, change: np.ndarray) -> pd.DataFrame:
        levels = np.exp(self._observed[at] + change) - self._shifts
        return pd.DataFrame(levels, self.data.index, self.data.columns)

    def _position(self, when: When) -> int:
        return self.data.index.get_loc(between(self.data["output"], when, when).index[0])


def _effect(space: StateSpace, s: np.ndarray) -> np.ndarray:
    """The change in the observed logs that this change in s brings, with capital simulated."""
    X = np.insert(s, 0, 0.0, axis=1)
    for t in range(1, len(X)):
        X[t, 0] = space.transition[0] @ X[t - 1]
    return X @ space.design.T


def phi(data: np.ndarray, alone: np.ndarray) -> np.ndarray:
    """φ_j = (1 / MSE_j) / Σ_i (1 / MSE_i), a row a wedge and a column a series.

    `data` has a row a period, and `alone` stacks the like for each wedge. A perfect fit gets one.
    """
    errors = np.maximum(np.mean((alone - data) ** 2, axis=1), np.finfo(float).tiny)
    fits = errors.min(axis=0) / errors
    return fits / fits.sum(axis=0)


def indexed(path: pd.DataFrame, episode: Episode) -> pd.DataFrame:
    """The `SHOWN` series over the episode, with its first period at 100."""
    (shown,) = _all_indexed([path], episode)
    return shown


def _all_indexed(paths: list[pd.DataFrame], episode: Episode) -> list[pd.DataFrame]:
    """`indexed` of paths with the same labels, which are slow to look up."""
    periods, series = paths[0].axes
    rows, columns = periods.slice_indexer(episode.first, episode.last), series.get_indexer(SHOWN)
    within = np.array([path.to_numpy()[rows, columns] for path in paths])
    labels = periods[rows], series[columns]
    return [pd.DataFrame(each, *labels) for each in 100 * within / within[:, :1]]


class PathBands(NamedTuple):
    """The ends of a decomposition's pointwise bands."""

    low: "Decomposition"
    high: "Decomposition"
    note: str


@dataclass(frozen=True)
class Decomposition:
    """`paths` has the experiments of `Accounting.paths`. Every series starts at 100."""

    wedges: pd.DataFrame
    paths: dict[str, pd.DataFrame]
    trough: pd.Period
    bands: PathBands | None = None

    @classmethod
    def of(cls, accounts: Accounting, episode: Episode) -> Self:
        """The sample must reach the trough. The episode is cut where the sample ends."""
        output = accounts.data["output"]
        trough = between(output, episode.first, episode.trough).index[-1]
        paths = accounts.paths(episode.first)
        shown = dict(zip(paths, _all_indexed([*paths.values()], episode), strict=True))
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
        alone = np.array([self.paths[wedge].to_numpy() for wedge in WEDGES])
        shares = phi(self.paths["data"].to_numpy(), alone)
        return pd.DataFrame(shares.T, pd.Index(SHOWN, name="variable"), list(WEDGES))

    @property
    def absurdity(self) -> str:
        """What is absurd in the paths, if anything. φ only ranks them, so it cannot show this."""
        with np.errstate(all="ignore"):
            moves = {name: np.log(self.paths[name] / 100) for name in ("data", *WEDGES)}
        reach = moves.pop("data").abs().max()
        alone = pd.concat(moves).fillna(np.inf)
        excess = (alone.abs() - reach).stack()
        if excess.max() <= np.log(_ABSURD):
            return ""
        wedge, date, series = excess.idxmax()
        return (
            f"the {wedge} wedge alone moves {series} by "
            f"{self.paths[wedge].loc[date, series] - 100:+,.0f}% by {date}, against "
            f"{self.paths['data'].loc[date, series] - 100:+z.0f}% in the data"
        )

    def to_frame(self) -> pd.DataFrame:
        """All paths, with columns experiment, date, output, hours and investment."""
        return pd.concat(self.paths, names=["experiment", "date"]).reset_index()


def component_moments(
    accounts: Accounting, base: When, smoothing: float, left_out: Collection[str] = ()
) -> pd.DataFrame:
    """Each wedge's path alone against the data, over the whole sample, logged and HP-filtered.

    Rows are (variable, statistic): the `relative_sd` and the `correlation`. Columns are wedges.
    """
    paths, rows = accounts.paths(base), {}
    for variable in SHOWN:
        logs = np.log(pd.DataFrame({name: paths[name][variable] for name in ("data", *WEDGES)}))
        cycles = blanked(logs.apply(hp_cycle_around, args=(smoothing, left_out)), left_out)
        data = cycles.pop("data")
        rows[variable, "relative_sd"] = cycles.std() / data.std()
        rows[variable, "correlation"] = cycles.corrwith(data)
    return pd.DataFrame(rows).T.rename_axis(["variable", "statistic"])
