"""The likelihood of a model on a problem's data, and its gradient."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from cyclework.dsge.analysis.moments import NOT_STATIONARY, without_unit_roots
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.model import Model
from cyclework.dsge.solution import Solution
from cyclework.dsge.solving.tapes import Slopes, parameter_slopes
from cyclework.errors import EstimationError, ModelError
from cyclework.estimate.bayes.problems.layout import CONSTANTS, Layout
from cyclework.estimate.bayes.problems.likelihood_kernel import filter_form, log_likelihood
from cyclework.estimate.bayes.problems.priors import Posterior, Priors
from cyclework.estimate.bayes.problems.shocks import shock_covariances
from cyclework.estimate.bayes.problems.specification import Specification
from cyclework.estimate.bayes.settings import Prior
from cyclework.estimate.filtering import public
from cyclework.estimate.filtering.kalman import SINGULAR, Noise, Smoothed, kalman_smoother
from cyclework.estimate.filtering.kernels import forward_pass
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
        """Of the innovations, unscaled: regime 0 is before the break, regime -1 after it."""
        return self.noise.shocks[regime]


class ModelLikelihood:
    """Every method takes the estimated parameters as an array in the priors' order.

    Any calibrated parameters named in `free` follow them, as for maximum likelihood.
    """

    def __init__(self, model: Model, problem: Specification, free: Sequence[str] = ()) -> None:
        # Each input of the model and the noise is a place in [estimated, calibrated, constants].
        fixed = {name: x for name, x in problem.calibration.items() if name not in free}
        self.model, self.problem = model, problem
        self.layout = Layout(model, problem, [*problem.priors, *free, *fixed])
        self.periods, self.data = problem.sample.index, self.layout.seen.data
        self._fixed = np.array([*fixed.values(), *CONSTANTS])
        self._varying = np.flatnonzero(self.layout.in_model < len(problem.priors) + len(free))
        self._least_sizes = [*map(_least_size, problem.priors.values()), *[_LEAST] * len(free)]

    def posterior(self) -> Posterior:
        return Posterior(Priors(self.problem.priors), self)

    def solve(self, parameters: np.ndarray) -> SolvedModel:
        every, seen = np.concatenate([parameters, self._fixed]), self.layout.seen
        solution = self.model.solve(every[self.layout.in_model])
        shocks, (T, R, Z, mean) = shock_covariances(every, self.layout.shocks), solution.space
        noise = Noise(shocks, seen.regimes, np.square(every[seen.in_errors]))
        if (variance := self.problem.initial_variance) is not None:
            # The model cannot have come to that start, so its paths take it a period earlier.
            K = filter_form(T, R, Z.take(seen.rows, 0), shocks[0], seen)[2]
            noise = noise._replace(initial_covariance=variance * K @ K.T + R @ shocks[0] @ R.T)
        return SolvedModel(solution, StateSpace(T, R, Z.take(seen.rows, 0), mean[seen.rows]), noise)

    def smooth(self, solved: SolvedModel) -> Smoothed:
        if self.problem.diffuse:
            return public.kalman_smoother(solved.space, self.data, solved.noise, diffuse=True)
        return kalman_smoother(solved.space, self.data, solved.noise)

    def value_by_period(self, solved: SolvedModel) -> np.ndarray:
        """Each period's log density given those before it, unless the start is diffuse."""
        solution, (T, R, Z, mean), (shocks, regimes, errors, *_) = solved
        has_start, E, K, _, first = filter_form(T, R, Z, shocks[0], self.layout.seen)
        if not has_start:
            names = listed(unit_roots(solution))
            remedy = (
                f" The root is in {names}. For a unit root, state the problem with diffuse=True."
            )
            raise ModelError(NOT_STATIONARY + (remedy if names else ""))
        failed, *_, history = forward_pass(
            self.data, E, K, R, mean, shocks, regimes, errors, np.zeros(len(T)), first, True
        )
        if failed >= 0:
            raise EstimationError(SINGULAR.format(period=failed + 1))
        series = len(E) - 1 - np.arange(len(Z))
        precisions = history.gains[history.rows[:, None] + series, series]
        precisions[np.isnan(self.data)] = 2 * np.pi  # with no surprise, it adds nothing
        return (np.log(precisions / (2 * np.pi)) - history.surprises**2 / precisions).sum(1) / 2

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
        s, _, derived, _, *linear = self.model.linearize(every[self.layout.in_model])
        timing = s.forward, s.backward, s.carried, s.in_levels
        value, weights, gradient = log_likelihood(
            with_gradient, *linear, *timing, every, self.layout.shocks, self.layout.seen
        )
        if len(weights):
            slopes = parameter_slopes(self._slopes, derived, weights)
            gradient[self.layout.in_model[self._varying]] += slopes
        return value, gradient[: len(parameters)]

    @cached_property
    def _slopes(self) -> Slopes:
        return self.model._recording.slopes(self._varying.tolist())

    def _step_by_step(self, parameters: np.ndarray) -> float:
        """Slower than the kernel, but it names a fault."""
        solved, skipped = self.solve(parameters), self.problem.presample
        if not self.problem.diffuse:
            return float(self.value_by_period(solved)[skipped:].sum())
        _, space, noise = solved
        filtered = public.kalman_filter(space, self.data, noise, diffuse=True, presample=skipped)
        return filtered.log_likelihood

    def _differences(self, parameters: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        sizes = 1e-5 * np.maximum(np.abs(parameters), 0.01 * np.array(self._least_sizes))
        steps = np.diag(sizes)[chosen]
        changes = [self.value(parameters + h) - self.value(parameters - h) for h in steps]
        return np.array(changes) / (2 * sizes[chosen])


def _least_size(prior: Prior) -> float:
    """A parameter near zero takes the steps of one of this size, in the units of its prior."""
    size = max(map(abs, prior.support if prior.mean is None else (prior.mean, prior.sd or 0)))
    return _LEAST if 1e-3 < size < 1e6 else _LEAST * min(size, abs(prior.mean or size))


def unit_roots(solution: Solution) -> list[str]:
    """The variables that have one."""
    _, _, stationary = without_unit_roots(solution.space, solution.policy)
    return np.array(solution.structure.variables)[~stationary].tolist()
