"""Where the kernel finds each of a problem's parameters, and what its filter follows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.likelihood_kernel import Observation
from cyclework.estimate.bayes.problems.shocks import ShockPlaces
from cyclework.estimate.bayes.problems.specification import Specification

CONSTANTS = (0.0, 1.0)  # they follow the named parameters, and stand in for those not given


class Layout:
    """Positions of named parameters, with a record of the names that were asked for."""

    def __init__(self, model: Model, problem: Specification, names: list[str]) -> None:
        if both := problem.priors.keys() & problem.calibration.keys():
            raise ConfigError(
                f"{', '.join(sorted(both))} has both a prior and a calibrated value. Remove one."
            )
        self._model, self._problem, self._names = model, problem, names
        self._asked = set[str]()
        self.in_model = np.array([self._of(name) for name in model.parameters], np.int64)
        self.shocks = self._shocks()
        self.seen = self._seen(problem.sample)
        self._refuse_unused()

    def regimes(self, periods: pd.PeriodIndex) -> np.ndarray:
        """Each period's position in `shocks`."""
        regimes = self._after_break(periods) * (len(self.shocks.ages) - 1)
        for regime, period in enumerate(self._problem.unusual_periods, 1):
            regimes[periods == period] = regime
        return regimes

    def _after_break(self, periods: Sequence[pd.Period] | pd.PeriodIndex) -> np.ndarray:
        problem = self._problem
        if problem.break_period is None:
            return np.zeros(len(periods), np.int64)
        first = problem.period(problem.break_period, "break")
        return np.array([period >= first for period in periods], np.int64)

    def _of(self, *choices: str, default: float | None = None) -> int:
        """The first of these names that the problem gives."""
        name = next((name for name in choices if name in self._names), choices[-1])
        self._asked.add(name)
        if name in self._names:
            return self._names.index(name)
        if default is None:
            raise ConfigError(
                f"Parameter {choices[0]} needs a prior or a calibrated value. Add one."
            )
        return self._constant(default)

    def _constant(self, value: float) -> int:
        return len(self._names) + CONSTANTS.index(value)

    def _shocks(self) -> ShockPlaces:
        problem, shocks = self._problem, self._model.exogenous
        sides = ("_pre", "_post") if problem.break_period else ("", "")
        usual, unusual = [self._constant(1.0)] * len(shocks), problem.unusual_periods
        entries, scales, ages = [self._entries(sides[0])], [usual], [0]
        stated = len(problem.scaled_periods)
        for at, (period, side) in enumerate(zip(unusual, self._after_break(unusual), strict=True)):
            is_stated = at < stated
            entries.append(self._entries(*[f"_{period}"] * is_stated, sides[side]))
            scales.append(self._scales(period) if is_stated else scales[-1])
            ages.append(max(at + 1 - stated, 0))
        if problem.break_period or unusual:
            entries, scales, ages = (
                [*entries, self._entries(sides[1])],
                [*scales, usual],
                [*ages, 0],
            )
        return ShockPlaces(
            np.array(entries, np.int64),
            problem.covariance == "triangular",
            np.array([problem.shock_scales.get(name, 1.0) for name in shocks]),
            np.array(scales, np.int64),
            self._of("scale_decay") if problem.decay_until else self._constant(0.0),
            np.array(ages, np.int64),
        )

    def _entries(self, *suffixes: str) -> np.ndarray:
        own, cross = ("D", "T") if self._problem.covariance == "triangular" else ("sd", "corr")
        shocks, zero = self._model.exogenous, self._constant(0.0)
        places = np.full((len(shocks),) * 2, zero)
        for i, shock in enumerate(shocks):
            places[i, i] = self._of(*(f"{own}_{shock}{end}" for end in (*suffixes, "")))
            for j, later in enumerate(shocks[i + 1 :], i + 1):
                names = (f"{cross}_{shock}_{later}{end}" for end in (*suffixes, ""))
                places[i, j] = self._of(*names, default=0.0)
        given = places[places != zero].tolist()
        if twice := [self._names[place] for place in given if given.count(place) > 1]:
            raise ConfigError(f"{twice[0]} could be of two pairs of shocks. Rename a shock.")
        return places

    def _scales(self, period: pd.Period) -> list[int]:
        if not any(name.endswith(f"_{period}") for name in self._names):
            raise ConfigError(
                f"Nothing scales {period}. Give scale_{period} a prior or a calibrated value, or "
                "take the period out of `scaled_periods`."
            )
        return [
            self._of(f"scale_{shock}_{period}", f"scale_{period}", default=1.0)
            for shock in self._model.exogenous
        ]

    def _seen(self, sample: pd.DataFrame) -> Observation:
        problem, periods = self._problem, pd.PeriodIndex(sample.index)
        if problem.break_period and len(set(self._after_break(periods))) < 2:
            raise ConfigError(
                f"The break in {problem.break_period} lies outside the sample, {periods[0]} to "
                f"{periods[-1]}. Move the break or lengthen the sample."
            )
        rows = [_observable(self._model, name) for name in sample]
        errors = [self._of(f"error_{name}", default=0.0) for name in sample]
        return Observation(
            np.array(sample, float, order="C"),
            np.array(rows, np.int64),
            np.array(errors, np.int64),
            self.regimes(periods),
            problem.presample,
            *_followed(self._model, problem),
        )

    def _refuse_unused(self) -> None:
        problem, model = self._problem, self._model
        stray = [name for name in self._names if name not in self._asked]
        stray += [name for name in problem.shock_scales if name not in model.exogenous]
        stray += [name for name in problem.start if name not in problem.priors]
        if stray:
            raise ConfigError(
                f"The {model.name} estimation has no use for {', '.join(stray)}. Remove it or "
                f"check its spelling; the parameters are: {', '.join(sorted(self._asked))}."
            )


def _observable(model: Model, name: str) -> int:
    known = model.structure.observables
    if name not in known:
        raise ConfigError(f"The {model.name} model does not observe {name}. Choose from {known}.")
    return known.index(name)


def _followed(model: Model, problem: Specification) -> tuple[np.ndarray, int, np.ndarray]:
    """The last three fields of `Observation`, in whichever form follows less."""
    s, P = model.structure, model.trace.persistence
    n_b, n_c, shocks = len(s.backward), len(s.carried), range(len(s.exogenous))
    lasting = [j for j in shocks if not all(entry.is_zero for entry in P.col(j))]
    # A lag that only the observables use has no bearing on the next period's state.
    lagged = np.array([*range(n_b), *(n_c + j for j in shocks)], np.int64)
    current = np.array([*range(n_c), *(n_c + j for j in lasting)], np.int64)
    if problem.initial_variance is None:
        stationary = np.empty((0, 0))
        return (
            (current, n_c, stationary)
            if 0 < len(current) < len(lagged)
            else (lagged, 0, stationary)
        )
    names = [*(s.variables[i] for i in s.carried), *(s.exogenous[j] for j in lasting)]
    names += reversed(problem.observations)
    return current, n_c, problem.initial_variance * np.equal.outer(names, names)
