"""The choices that a user's data decide: the episode, the form of g, and where to linearise.

The paper linearises once, at the wedges' estimated means, and so weighs consumption, investment
and government by their shares of output near the start of the sample. Decades later these may be
far off, and each wedge's path with them.
"""

from typing import Literal, NamedTuple, Self

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError, DataError, ModelError
from cyclework.own_data.data.spans import Span, span_within
from cyclework.studies.accounting.estimate.likelihood import ReducedForm
from cyclework.studies.accounting.estimate.parameters import Process, Prototype, WedgeFit
from cyclework.studies.accounting.estimate.wedges import Accounting, Decomposition
from cyclework.studies.accounting.settings import Episode, LogGovernment

Point = Literal["means", "episode"]

_INVESTMENT = 3  # the place of τ_x in the state, which starts with capital
_LEAST_PRICE = 0.5  # of 1 + τ_x, relative to its mean
_VANISHING = 0.01  # of output
_SMALL_ERROR = 0.01
_SMALL_PART = 0.25  # of the largest move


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
    """An episode, with the model's largest `error` in log(1 − τ_l) and that wedge's largest `move`.

    That wedge is known both exactly and as the model has it, and it depends on all three shares
    of output, so it shows how far the episode lies from where the model is linearised.
    """

    at: Point
    accounts: Accounting
    decomposition: Decomposition
    error: float
    move: float

    @property
    def rough(self) -> bool:
        return self.error > max(_SMALL_ERROR, _SMALL_PART * self.move)


def chosen_episode(output: pd.Series, span: Span | None, years: int) -> Episode:
    """Paths are quoted where output is furthest from where it began, in a boom as in a slump."""
    if span is None:
        first, last = _deepest_fall(output, years)
    else:
        first, last = span_within(span, output.index, "episode")
    furthest = np.log(output.loc[first:last] / output[first]).abs().iloc[1:].idxmax()
    return Episode(first=str(first), trough=str(furthest), last=str(last))


def _deepest_fall(output: pd.Series, years: int) -> tuple[pd.Period, pd.Period]:
    """Peak and trough of the largest fall within so many years, lengthened to four quarters or
    two years where the data allow: over a single step, φ would rest on one number."""
    logs, quarterly = np.log(output.to_numpy()), output.index.freqstr.startswith("Q")
    longest, shortest = (4 * years, 4) if quarterly else (years, 2)
    _, peak, trough = min(
        (logs[end] - logs[start], start, end)
        for start in range(len(logs) - 1)
        for end in range(start + 1, min(start + longest + 1, len(logs)))
    )
    return output.index[peak], output.index[min(max(trough, peak + shortest), len(logs) - 1)]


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
        miss = _miss(accounts, decomposition.periods)
        tried.append(Linearized(point, accounts, decomposition, *miss))
        if strict or not tried[-1].rough:
            break
    if not tried:
        raise faults[0]
    return min(tried, key=lambda each: each.error)


def _miss(accounts: Accounting, episode: pd.PeriodIndex) -> tuple[float, float]:
    exact = np.log(accounts.wedges["labor"])
    linear = pd.Series(-accounts.states[:, 2] / (1 - accounts.process.mean[1]), exact.index)
    exact, linear = (series[episode] - series[episode[0]] for series in (exact, linear))
    return (exact - linear).abs().max(), exact.abs().max()
