"""From a user's table and choices to one decomposition of an episode.

The paper linearises once, at the wedges' estimated means, and so weighs consumption, investment
and government by their shares of output near the start of the sample. Decades later these may be
far off, and each wedge's path with them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.special import exprel

from cyclework.errors import ConfigError, DataError, ModelError
from cyclework.own_data.dating import Ends
from cyclework.own_data.sample import model_sample
from cyclework.settings import S, checked
from cyclework.studies.accounting.estimate.likelihood import ReducedForm
from cyclework.studies.accounting.estimate.methods import METHODS, Method, Setup, Trend
from cyclework.studies.accounting.estimate.parameters import Process, Prototype, WedgeFit
from cyclework.studies.accounting.estimate.search import estimate
from cyclework.studies.accounting.estimate.wedges import Accounting, Decomposition, LinearMiss
from cyclework.studies.accounting.settings import (
    MAIN_VARIANT,
    WEDGES,
    Episode,
    LogGovernment,
    MethodName,
    Settings,
    TrendGrowth,
)

Point = Literal["means", "episode"]

_INVESTMENT = 3  # the place of τ_x in the state, which starts with capital
_LEAST_PRICE = 0.5  # of 1 + τ_x, relative to its mean
_VANISHING = 0.01  # of output


class AtMeans(Accounting):
    """The paper's accounts, with an investment wedge that cannot turn negative.

    Where 1 + τ_x nears zero, the model's deviation in it is read as one in its log, which is the
    same to first order. `far` tells whether that was needed.
    """

    def __init__(self, sample: pd.DataFrame, economy: Prototype, process: Process) -> None:
        super().__init__(sample, economy, process)
        price, states = 1 + process.mean[2], self.states
        deviation = states[:, _INVESTMENT] / price
        self.far = bool(1 + deviation.min() < _LEAST_PRICE)
        if self.far:
            self.states = states.copy()
            self.states[:, _INVESTMENT] = price * np.expm1(deviation)
            _ = self.wedges  # which are kept from now on
            self.states = states


class AtEpisode(Accounting):
    """Accounts linearised at the steady state that has the data of the period `base`.

    The estimated VAR in measured series is kept, and P is recovered from it at the new point.
    Capital is the accumulated stock, so the efficiency wedge is measured exactly.
    """

    def __init__(self, sample: pd.DataFrame, fit: WedgeFit, whole: AtMeans, base: str) -> None:
        self._given = sample, fit, base
        economy, at = fit.economy, sample.index.get_loc(base)
        observed = economy.observed(sample)
        form = ReducedForm(economy, observed)
        point = form.point(fit.process)
        point[:4] = ReducedForm(economy, observed[at:]).resting_mean
        super().__init__(sample, economy, form.process(point))

        rates, C = economy.rates, self._solution.space.design
        y, _, l, _ = observed.T
        k = (y - np.log(whole.wedges["efficiency"].to_numpy()) - rates["nu"] * l) / rates["theta"]
        k, change = k - k[at], observed - observed[at]
        s = np.linalg.solve(C[:, 1:], (change - np.outer(k, C[:, 0])).T).T
        self.states = np.column_stack([k, s])
        moved = np.exp(-self.states[:, _INVESTMENT] / (1 + self.process.mean[2]))
        self.wedges = whole.wedges.assign(investment=whole.wedges.loc[base, "investment"] * moved)

    def under(self, process: Process) -> Self:
        """`process` is one at the means, as the bootstrap draws it."""
        sample, fit, base = self._given
        other = fit.model_copy(update={"process": process})
        try:
            return type(self)(sample, other, AtMeans(sample, fit.economy, process), base)
        except np.linalg.LinAlgError:
            raise ModelError(f"This process cannot be linearised at {base}.") from None


class Linearized(NamedTuple):
    at: Point
    accounts: Accounting
    decomposition: Decomposition
    miss: LinearMiss


def _episode(output: pd.Series, first: pd.Period, last: pd.Period) -> Episode:
    """Paths are quoted where output is furthest from where it began, in a boom as in a slump."""
    furthest = np.log(output.loc[first:last] / output[first]).abs().iloc[1:].idxmax()
    return Episode(first=str(first), trough=str(furthest), last=str(last))


def government_form(sample: pd.DataFrame, limits: LogGovernment, strict: bool) -> str:
    """Logs weigh spending by one share of output, which must then describe the whole sample.

    If `strict`, logs are given up only where spending all but vanishes.
    """
    share = sample["government"] / sample["output"]
    if strict:
        return "log" if share.min() >= _VANISHING else "level"
    steady = limits.least_share <= share.min() and share.max() <= limits.widest_ratio * share.min()
    return "log" if steady else "level"


def require_movement(detrended: pd.DataFrame) -> None:
    """Four wedges need four series that move, each in its own way."""
    goods = detrended[["investment", "government"]].div(detrended["output"], axis=0)
    moves = {name: detrended[name] for name in detrended}
    moves |= {f"{name} as a share of output": goods[name] for name in goods}
    for name, series in moves.items():
        if np.ptp(series) < 1e-6:
            raise DataError(
                f"Trend aside, {name} never moves, so the four wedges cannot be told apart. Give a "
                "measured series in its place."
            )


def decompose(
    sample: pd.DataFrame,
    fit: WedgeFit,
    whole: AtMeans,
    episode: Episode,
    at: Point | None,
    strict: bool,
) -> Linearized:
    """By default the paper's way, unless that is rough and the error at the episode is smaller.

    If `strict`, the paper's way is given up only where the model has no solution.
    """
    if at not in (None, "means", "episode"):
        raise ConfigError(f"The option `linearize_at` is {at!r}. Set it to means or episode.")
    points: list[Point] = [at] if at else ["means", "episode"]
    tried, faults = [], []
    for point in points:
        try:
            accounts = whole if point == "means" else AtEpisode(sample, fit, whole, episode.first)
            decomposition = Decomposition.of(accounts, episode)
        except ModelError as fault:
            faults.append(fault)
            continue
        miss = accounts.linear_miss(decomposition.periods)
        tried.append(Linearized(point, accounts, decomposition, miss))
        if strict or not miss.rough:
            break
    if not tried:
        raise faults[0]
    return min(tried, key=lambda each: each.miss.error)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """A method, and what overrides it. None leaves a choice to the method."""

    settings: Settings
    config_changes: Mapping[str, str]  # how `settings` differ from the shipped ones
    method: MethodName
    calibration: Mapping[str, float]
    growth: TrendGrowth
    anchor: str | None = None
    adjustment_cost: float | None
    elasticity: float | None = None  # sets the cost, if that is not given
    government_wedge: Literal["log", "level"] | None
    linearize_at: Point | None
    mean_hours: float | None
    hours_per_person: bool
    left_out: tuple[str, ...] = ()
    starts: int
    seed: int

    @property
    def config_note(self) -> str:
        changes = "; ".join(f"{key} is {value}" for key, value in self.config_changes.items())
        return changes and (
            "The file config/config.yaml changes these defaults, which hold unless the method or "
            f"an option sets them: {changes}."
        )

    @property
    def overrides(self) -> list[str]:
        """In words, the method's settings that the user has replaced."""
        options = {
            "calibration": self.calibration or None,
            "growth": self.growth.technology,
            "population growth": self.growth.population,
            "anchor": self.anchor,
            "adjustment cost": self.adjustment_cost,
            "government wedge": self.government_wedge,
            "point of linearisation": self.linearize_at,
            "mean hours": self.mean_hours,
        }
        return [name for name, value in options.items() if value is not None]

    def overridden(self, episode: Ends) -> Method:
        """A method that anchors its trend does so where the episode starts."""
        method = METHODS[self.method]
        elasticity = self.elasticity or method.elasticity
        return replace(
            method,
            calibration={**method.calibration, **self.calibration},
            elasticity=elasticity if self.adjustment_cost is None else 0.0,
            anchor=self.anchor or (method.anchor and str(episode[0])),
            mean_hours=self.mean_hours or method.mean_hours,
        )


@dataclass(frozen=True)
class Run:
    """`sample` is per person. `accounts` are linearised at the means, whatever `linearized` is."""

    choices: Choices
    sample: pd.DataFrame
    trend: Trend
    episode: Episode
    fit: WedgeFit
    accounts: AtMeans
    linearized: Linearized

    @property
    def parts(self) -> Decomposition:
        return self.linearized.decomposition

    @cached_property
    def contributions(self) -> pd.DataFrame:
        """Output's change in percent: each wedge alone, `capital`, their `total`, and `actual`.

        The parts add up in logs, and are scaled to the percent change of detrended output.
        """
        paths, output = self.parts.paths, self.sample["output"][self.parts.periods]
        logs = np.log(pd.DataFrame({name: paths[name]["output"] for name in WEDGES}) / 100)
        total = np.log(paths["data"]["output"] / 100)
        logs = logs.assign(capital=total - logs.sum(axis=1), total=total)
        percent = logs.mul(100 * exprel(total), axis=0)
        return percent.assign(actual=100 * (output / output.iloc[0] - 1)).rename_axis("date")

    @property
    def change(self) -> pd.Series:
        moved = self.contributions.loc[self.parts.trough]
        return pd.Series(
            {"detrended": moved["total"], "raw": moved["actual"]}, name=self.episode.trough
        )


def run(table: pd.DataFrame, choices: Choices, ends: Ends) -> Run:
    settings, method = choices.settings, choices.overridden(ends)
    own = settings.own_data
    hours = method.mean_hours or own.mean_hours
    sample = model_sample(table, hours, choices.hours_per_person)
    form = choices.government_wedge or government_form(sample, own.log_government, method.strict)
    variant = changed(
        settings.variants[variant_for(sample.index)],
        adjustment_cost=choices.adjustment_cost,
        government_wedge=form,
    )
    # The 2007 method fits its trend to all periods.
    off_trend = choices.left_out if method.anchor else ()
    calibration, variant, growth, trend = Setup.of(
        method, sample, settings.calibration, variant, choices.growth, off_trend
    )
    detrended = Prototype.of(sample, calibration, variant, growth).detrended(sample)
    require_movement(detrended)
    episode = _episode(detrended["output"], *ends)
    fit = estimate(
        sample, calibration, variant, growth, choices.starts, choices.seed, choices.left_out
    )
    accounts = AtMeans(sample, fit.economy, fit.process)
    linearized = decompose(sample, fit, accounts, episode, choices.linearize_at, method.strict)
    return Run(choices, sample, trend, episode, fit, accounts, linearized)


def ending(main: Run, table: pd.DataFrame, last: pd.Period) -> Run:
    """The same estimates over an episode with another end. `table` may run on past their sample."""
    fit, hours = main.fit, main.sample["hours"]
    sample = model_sample(table, hours.mean(), main.choices.hours_per_person)
    sample["hours"] *= hours.iloc[0] / sample["hours"].iloc[0]
    accounts = AtMeans(sample, fit.economy, fit.process)
    episode = _episode(accounts.data["output"], main.parts.periods[0], last)
    linearized = decompose(sample, fit, accounts, episode, main.linearized.at, strict=True)
    return replace(main, sample=sample, episode=episode, accounts=accounts, linearized=linearized)


def variant_for(periods: pd.PeriodIndex) -> str:
    return MAIN_VARIANT if periods.freqstr.startswith("Q") else "annual"


def changed(section: S, **changes: Any) -> S:
    """The section with those of the changes that are not None."""
    given = {key: value for key, value in changes.items() if value is not None}
    return checked(type(section), section.model_dump() | given)
