"""The likelihood of a model on a problem's data, and its gradient."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.moments import state_covariance, without_unit_roots
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.model import Model
from cyclework.dsge.solution import Solution
from cyclework.dsge.solving.tapes import Slopes, parameter_slopes
from cyclework.errors import ConfigError, ModelError
from cyclework.estimate.bayes.problems.likelihood_kernel import log_likelihood, shock_covariances
from cyclework.estimate.bayes.problems.priors import Posterior, Priors
from cyclework.estimate.bayes.problems.specification import Specification
from cyclework.estimate.bayes.settings import Prior
from cyclework.estimate.filtering import public
from cyclework.estimate.filtering.kalman import (
    Noise,
    Smoothed,
    filtered_moments,
    kalman_filter,
    kalman_smoother,
)
from cyclework.inputs.labels import listed

_LEAST = 0.05


class SolvedModel(NamedTuple):
    """A model at one point of the parameter space. `space` has only the sample's observables."""

    solution: Solution
    space: StateSpace
    noise: Noise

    @classmethod
    def calibrated(cls, solution: Solution, covariance: np.ndarray) -> Self:
        """With no sample, and so with all the observables and no break."""
        return cls(solution, solution.space, Noise(covariance[None]))

    def covariance(self, regime: int = 0) -> np.ndarray:
        """Of the innovations: regime 0 is before the break, regime -1 after it."""
        return self.noise.shocks[regime]


class ModelLikelihood:
    """Every method takes the estimated parameters as an array in the priors' order.

    Any calibrated parameters named in `free` follow them, as for maximum likelihood.
    """

    def __init__(self, model: Model, problem: Specification, free: Sequence[str] = ()) -> None:
        self.model, self.problem, sample = model, problem, problem.sample
        self.periods, self.data = sample.index, np.array(sample, float, order="C")
        self._rows = np.array([_observable(model, name) for name in sample], np.int64)
        self._regimes = _regimes(self.periods, problem)

        # Each input of the model and the noise is a place in [estimated, calibrated, 0].
        fixed = {name: x for name, x in problem.calibration.items() if name not in free}
        places = _Positions(problem, [*problem.priors, *free, *fixed])
        self._fixed = np.array([*fixed.values(), 0.0])
        self._in_model = np.array([places.of(name) for name in model.parameters], np.int64)
        errors = [places.of(f"error_{name}", optional=True) for name in sample]
        self._in_errors = np.array(errors, np.int64)
        suffixes = ("_pre", "_post") if problem.break_period else ("",)
        self._in_shocks = np.array([places.of_shocks(model, each) for each in suffixes])
        places.refuse_unused(model)
        scales = np.array([problem.shock_scales.get(name, 1.0) for name in model.exogenous])
        self._shock_form = scales, problem.covariance == "triangular"
        self._varying = np.flatnonzero(self._in_model < len(problem.priors) + len(free))
        self._least_sizes = [*map(_least_size, problem.priors.values()), *[_LEAST] * len(free)]

    def posterior(self) -> Posterior:
        return Posterior(Priors(self.problem.priors), self)

    def solve(self, parameters: np.ndarray) -> SolvedModel:
        every = np.concatenate([parameters, self._fixed])
        solution = self.model.solve(every[self._in_model])
        shocks = shock_covariances(every[self._in_shocks], *self._shock_form)
        noise = Noise(shocks, self._regimes, np.square(every[self._in_errors]))
        T, R, Z, mean = solution.space
        return SolvedModel(
            solution, StateSpace(T, R, Z.take(self._rows, 0), mean[self._rows]), noise
        )

    def smooth(self, solved: SolvedModel) -> Smoothed:
        if self.problem.diffuse:
            return public.kalman_smoother(solved.space, self.data, solved.noise, diffuse=True)
        return kalman_smoother(solved.space, self.data, solved.noise)

    def value_by_period(self, solved: SolvedModel) -> np.ndarray:
        """Each period's log density given those before it, from the stationary start."""
        (T, R, Z, mean), noise, missing = solved.space, solved.noise, np.isnan(self.data)
        states, covariances = filtered_moments(solved.space, self.data, noise)
        spread = np.empty_like(covariances)
        spread[0] = state_covariance(solved.space, solved.covariance())
        spread[1:] = T @ covariances[:-1] @ T.T + (R @ noise.shocks @ R.T)[self._regimes[1:]]
        errors = self.data - mean - np.vstack([0 * states[0], states[:-1]]) @ (Z @ T).T
        errors, variances = (
            np.nan_to_num(errors),
            Z @ spread @ Z.T + np.diag(np.asarray(noise.measurement)),
        )
        # A missing value becomes an error of zero with a variance of one, which adds nothing.
        variances = np.where(missing[:, None] | missing[:, :, None], np.eye(len(Z)), variances)
        distances = (errors * np.linalg.solve(variances, errors[..., None])[..., 0]).sum(axis=1)
        constants = (~missing).sum(axis=1) * np.log(2 * np.pi)
        return -(distances + np.linalg.slogdet(variances).logabsdet + constants) / 2

    def value(self, parameters: np.ndarray) -> float:
        """Of the data after the presample, given those in it."""
        value = math.nan if self.problem.diffuse else self._in_kernel(parameters, False)[0]
        return self._step_by_step(parameters) if math.isnan(value) else value

    def value_and_gradient(self, parameters: np.ndarray) -> tuple[float, np.ndarray]:
        """The filter, the solver and the steady state are differentiated exactly, in reverse.

        Differences stand in for the diffuse filter, and wherever that gives no number, as at a
        switch in the model's equations.
        """
        value, gradient = math.nan, np.full(len(parameters), math.nan)
        if not self.problem.diffuse:
            value, gradient = self._in_kernel(parameters, True)
        if math.isnan(value):
            value, gradient[:] = self._step_by_step(parameters), math.nan
        if not math.isfinite(gradient.sum()):
            lacking = ~np.isfinite(gradient)
            gradient[lacking] = self._differences(parameters, lacking)
        return value, gradient

    def _in_kernel(self, parameters: np.ndarray, with_gradient: bool) -> tuple[float, np.ndarray]:
        """NaN on a fault past the steady state."""
        every = np.concatenate([parameters, self._fixed])
        s, _, derived, _, *linear = self.model.linearize(every[self._in_model])
        timing = s.forward, s.backward, s.carried, s.in_levels
        random = every, self._in_shocks, *self._shock_form, self._in_errors
        given = with_gradient, *linear, *timing, *random, self._rows
        value, weights, gradient = log_likelihood(*given, self._regimes, self.data)
        if (skipped := self.problem.presample) and not math.isnan(value):
            early = log_likelihood(*given, self._regimes[:skipped], self.data[:skipped])
            value, weights, gradient = value - early[0], weights - early[1], gradient - early[2]
        if len(weights):
            slopes = parameter_slopes(self._slopes, derived, weights)
            gradient[self._in_model[self._varying]] += slopes
        return value, gradient[: len(parameters)]

    @cached_property
    def _slopes(self) -> Slopes:
        return self.model._recording.slopes(self._varying.tolist())

    def _step_by_step(self, parameters: np.ndarray) -> float:
        """Slower than the kernel, but it names a fault."""
        (solution, space, noise), skipped = self.solve(parameters), self.problem.presample
        if self.problem.diffuse:
            filtered = public.kalman_filter(
                space, self.data, noise, diffuse=True, presample=skipped
            )
            return filtered.log_likelihood
        try:
            total = kalman_filter(space, self.data, noise).log_likelihood
        except ModelError as error:
            raise ModelError(f"{error}{_unit_roots(solution)}") from None
        if skipped:
            early = noise._replace(regimes=self._regimes[:skipped])
            total -= kalman_filter(space, self.data[:skipped], early).log_likelihood
        return total

    def _differences(self, parameters: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        sizes = 1e-5 * np.maximum(np.abs(parameters), 0.01 * np.array(self._least_sizes))
        steps = np.diag(sizes)[chosen]
        changes = [self.value(parameters + h) - self.value(parameters - h) for h in steps]
        return np.array(changes) / (2 * sizes[chosen])


def _least_size(prior: Prior) -> float:
    """A parameter near zero takes the steps of one of this size, in the units of its prior."""
    size = max(map(abs, prior.support if prior.mean is None else (prior.mean, prior.sd or 0)))
    return _LEAST if 1e-3 < size < 1e6 else _LEAST * min(size, abs(prior.mean or size))


def _unit_roots(solution: Solution) -> str:
    _, _, stationary = without_unit_roots(solution.space, solution.policy)
    if stationary.all():
        return ""
    names = listed(np.array(solution.structure.variables)[~stationary])
    return f" The root is in {names}. For a unit root, state the problem with diffuse=True."


def _observable(model: Model, name: str) -> int:
    known = model.structure.observables
    if name not in known:
        raise ConfigError(f"The {model.name} model does not observe {name}. Choose from {known}.")
    return known.index(name)


def _regimes(periods: pd.PeriodIndex, problem: Specification) -> np.ndarray:
    if (break_period := problem.break_period) is None:
        return np.zeros(len(periods), np.int64)
    after = np.asarray(periods >= problem.period(break_period, "break"), np.int64)
    if after.all() or not after.any():
        raise ConfigError(
            f"The break in {break_period} lies outside the sample, {periods[0]} to {periods[-1]}. "
            "Move the break or lengthen the sample."
        )
    return after


class _Positions:
    """Positions of named parameters, with a record of the names that were asked for."""

    def __init__(self, problem: Specification, names: list[str]) -> None:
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
        given = places[places != self.zero].tolist()
        if twice := [self.names[place] for place in given if given.count(place) > 1]:
            raise ConfigError(f"{twice[0]} could be of two pairs of shocks. Rename a shock.")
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
