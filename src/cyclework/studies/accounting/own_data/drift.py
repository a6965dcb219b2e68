"""Accounts for economies whose shares of output drift.

The paper linearises once, at the wedges' estimated means, and so weighs consumption, investment
and government by their shares of output near the start of the sample. Decades later these may be
far off, and each wedge's path with them.
"""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError, ModelError
from cyclework.studies.accounting.economy import Economy, Fit, Process
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.likelihood import ReducedForm
from cyclework.studies.accounting.settings import Episode
from cyclework.studies.accounting.wedges import Accounting

Point = Literal["means", "episode"]

_INVESTMENT = 3  # the place of τ_x in the state, which starts with capital
_LEAST_PRICE = 0.5  # of 1 + τ_x, relative to its mean
_SMALL_ERROR = 0.01
_SMALL_PART = 0.25  # of the largest move


class AtMeans(Accounting):
    """The paper's accounts, with an investment wedge that cannot turn negative.

    Where 1 + τ_x nears zero, the model's deviation in it is read as one in its log, which is the
    same to first order. `far` tells whether that was needed.
    """

    def __init__(self, sample: pd.DataFrame, economy: Economy, process: Process) -> None:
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

    def __init__(self, sample: pd.DataFrame, fit: Fit, whole: Accounting, base: pd.Period) -> None:
        economy, at = fit.economy, sample.index.get_loc(base)
        observed = economy.observed(sample)
        form = ReducedForm(economy, observed)
        point = form.point(fit.process)
        point[:4] = ReducedForm(economy, observed[at:])._resting_mean
        super().__init__(sample, economy, form.process(point))

        rates, C = economy.rates, self._solution.space.design
        y, _, l, _ = observed.T
        k = (y - np.log(whole.wedges["efficiency"].to_numpy()) - rates["nu"] * l) / rates["theta"]
        k, change = k - k[at], observed - observed[at]
        s = np.linalg.solve(C[:, 1:], (change - np.outer(k, C[:, 0])).T).T
        self.states = np.column_stack([k, s])
        moved = np.exp(-self.states[:, _INVESTMENT] / (1 + self.process.mean[2]))
        self.wedges = whole.wedges.assign(investment=whole.wedges.loc[base, "investment"] * moved)


class Miss(NamedTuple):
    """The log-linear model's largest error in log(1 − τ_l) over an episode, and the largest move.

    That wedge is known both exactly and as the model has it, and it depends on all three shares
    of output, so it shows how far the episode lies from where the model is linearised.
    """

    error: float
    move: float

    @property
    def large(self) -> bool:
        return self.error > max(_SMALL_ERROR, _SMALL_PART * self.move)


class Linearized(NamedTuple):
    at: Point
    decomposition: Decomposition
    miss: Miss


def decompose(
    sample: pd.DataFrame, fit: Fit, whole: Accounting, episode: Episode, at: Point | None
) -> Linearized:
    """By default the paper's way, unless its miss is large and that at the episode is smaller."""
    if at not in (None, "means", "episode"):
        raise ConfigError(f"The option `linearize_at` is {at!r}. Set it to means or episode.")
    points: list[Point] = [at] if at else ["means", "episode"]
    tried, faults = [], []
    for point in points:
        try:
            base = pd.Period(episode.first)
            accounts = whole if point == "means" else AtEpisode(sample, fit, whole, base)
            decomposition = Decomposition.of(accounts, episode)
        except ModelError as fault:
            faults.append(fault)
            continue
        tried.append(Linearized(point, decomposition, _miss(accounts, decomposition.periods)))
        if not tried[-1].miss.large:
            break
    if not tried:
        raise faults[0]
    return min(tried, key=lambda each: each.miss.error)


def _miss(accounts: Accounting, episode: pd.PeriodIndex) -> Miss:
    exact = np.log(accounts.wedges["labor"])
    linear = pd.Series(-accounts.states[:, 2] / (1 - accounts.process.mean[1]), exact.index)
    exact, linear = (series[episode] - series[episode[0]] for series in (exact, linear))
    return Miss(float((exact - linear).abs().max()), float(exact.abs().max()))
