"""The likelihood of a model on a problem's data, and its gradient."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.dsge.sensitivity import coefficients, pull_back
from cyclework.dsge.solution import Solution, StateSpace, solve
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.likelihood_kernel import log_likelihood
from cyclework.estimate.bayes.posterior import Posterior
from cyclework.estimate.bayes.priors import Priors
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.shock_covariances import entry_gradient, shock_covariances
from cyclework.estimate.filtering.kalman import (
    Noise,
    Smoothed,
    kalman_filter,
    kalman_score,
    kalman_smoother,
)


class SolvedModel(NamedTuple):
    """A model at one point of the parameter space. `space` has only the sample's observables."""

    solution: Solution
    space: StateSpace
    noise: Noise

    def covariance(self, regime: int = 0) -> np.ndarray:
        """Of the innovations: regime 0 is before the break, regime -1 after it."""
        return self.noise.shocks[regime]


class ModelLikelihood:
    """Every method takes the estimated parameters as an array in the priors' order.

    Any calibrated parameters named in `free` follow them, as for maximum likelihood.
    """

    def __init__(self, model: Model, problem: Problem, free: Sequence[str] = ()) -> None:
        self.model, self.problem, sample = model, problem, problem.sample
        self.periods, self.data = sample.index, np.array(sample, float, order="C")
        self._rows = np.array([_observable(model, name) for name in sample], np.int64)
        self._regimes = _regimes(self.periods, problem.break_period)

        # Each input of the model and the noise is a place in [estimated, calibrated, 0].
        fixed = {name: x for name, x in problem.calibration.items() if name not in free}
        places = _Places(problem, [*problem.priors, *free, *fixed])
        self._fixed = np.array([*fixed.values(), 0.0])
        self._in_model = np.array([places.of(name) for name in model.parameters])
        self._in_errors = np.array([places.of(f"error_{name}", optional=True) for name in sample])
        suffixes = ("_pre", "_post") if problem.break_period else ("",)
        self._in_shocks = np.array([places.of_shocks(model, each) for each in suffixes])
        places.refuse_unused(model)
        scales = np.array([problem.shock_scales.get(name, 1.0) for name in model.exogenous])
        self._shock_form = scales, problem.covariance == "triangular"

    def posterior(self) -> Posterior:
        return Posterior(Priors(self.problem.priors), self)

    def economy(self, parameters: np.ndarray) -> SolvedModel:
        every = np.concatenate([parameters, self._fixed])
        return self._economy(every, self.model.solve(every[self._in_model]))

    def smooth(self, economy: SolvedModel) -> Smoothed:
        return kalman_smoother(economy.space, self.data, economy.noise)

    def value(self, parameters: np.ndarray) -> float:
        every = np.concatenate([parameters, self._fixed])
        s, _, _, _, *linear = self.model.linearize(every[self._in_model])
        timing = s.forward, s.backward, s.carried
        random = every[self._in_shocks], *self._shock_form, every[self._in_errors], self._regimes
        value = log_likelihood(*linear, *timing, *random, self._rows, self.data)
        if not math.isnan(value):
            return value
        _, space, noise = self.economy(parameters)  # the same steps, one by one, name the fault
        return kalman_filter(space, self.data, noise).log_likelihood

    def value_and_gradient(self, parameters: np.ndarray) -> tuple[float, np.ndarray]:
        """The filter and the solver are differentiated exactly, in reverse. Only the last link,
        from parameters to the linearised equations, is a finite difference."""
        every = np.concatenate([parameters, self._fixed])
        given = every[self._in_model]
        linear = self.model.linearize(given)
        solution, space, noise = self._economy(every, solve(linear))
        score = kalman_score(space, self.data, noise)

        gradient = np.zeros(len(every))
        np.add.at(gradient, self._in_errors, 2 * every[self._in_errors] * score.measurement)
        d_entries = entry_gradient(every[self._in_shocks], *self._shock_form, score.shocks)
        np.add.at(gradient, self._in_shocks, d_entries)
        d_design, d_mean = np.zeros_like(solution.space.design), np.zeros_like(solution.space.mean)
        d_design[self._rows], d_mean[self._rows] = score.design, score.mean
        weights = pull_back(linear, solution, score.transition, d_design, d_mean)
        here = coefficients(linear)
        for i in np.flatnonzero(self._in_model < len(parameters)):
            moved = given.copy()
            moved[i] += 3e-8 * max(abs(given[i]), 0.05)
            change = coefficients(self.model.linearize(moved)) - here
            gradient[self._in_model[i]] += weights @ change / (moved[i] - given[i])
        return score.log_likelihood, gradient[: len(parameters)]

    def _economy(self, every: np.ndarray, solution: Solution) -> SolvedModel:
        shocks = shock_covariances(every[self._in_shocks], *self._shock_form)
        noise = Noise(shocks, self._regimes, np.square(every[self._in_errors]))
        T, R, Z, mean = solution.space
        return SolvedModel(
            solution, StateSpace(T, R, Z.take(self._rows, 0), mean[self._rows]), noise
        )


class _Places:
    """Positions of named parameters, with a record of the names that were asked for."""

    def __init__(self, problem: Problem, names: list[str]) -> None:
        if both := problem.priors.keys() & problem.calibration.keys():
            raise ConfigError(
                f"{', '.join(sorted(both))} has both a prior and a calibrated value. Remove one."
            )
        self.problem, self.names = problem, names
        self.zero, self.asked = len(self.names), set[str]()

    def of(self, name: str, suffix: str = "", optional: bool = False) -> int:
        name = name + suffix if name + suffix in self.names else name
        self.asked.add(name)
        if name in self.names:
            return self.names.index(name)
        if optional:
            return self.zero
        raise ConfigError(f"Parameter {name}{suffix} needs a prior or a calibrated value. Add one.")

    def of_shocks(self, model: Model, suffix: str) -> np.ndarray:
        own, cross = ("D", "T") if self.problem.covariance == "triangular" else ("sd", "corr")
        places = np.full((len(model.exogenous),) * 2, self.zero)
        for i, shock in enumerate(model.exogenous):
            places[i, i] = self.of(f"{own}_{shock}", suffix)
            for j, later in enumerate(model.exogenous[i + 1 :], i + 1):
                places[i, j] = self.of(f"{cross}_{shock}_{later}", suffix, optional=True)
        return places

    def refuse_unused(self, model: Model) -> None:
        stray = [name for name in self.names if name not in self.asked]
        stray += [name for name in self.problem.shock_scales if name not in model.exogenous]
        stray += [name for name in self.problem.start if name not in self.problem.priors]
        if stray:
            raise ConfigError(
                f"The {model.name} estimation has no use for {', '.join(stray)}. Remove it or "
                f"check its spelling; the parameters are: {', '.join(sorted(self.asked))}."
            )


def _observable(model: Model, name: str) -> int:
    known = model.structure.observables
    if name not in known:
        raise ConfigError(f"The {model.name} model does not observe {name}. Choose from {known}.")
    return known.index(name)


def _regimes(periods: pd.PeriodIndex, break_period: str | None) -> np.ndarray:
    if break_period is None:
        return np.zeros(len(periods), np.int64)
    after = np.asarray(periods >= pd.Period(break_period), np.int64)
    if after.all() or not after.any():
        raise ConfigError(
            f"The break in {break_period} lies outside the sample, {periods[0]} to {periods[-1]}. "
            "Move the break or lengthen the sample."
        )
    return after
