"""Runs the compiled filter where it is accurate, and the square-root one where it may not be."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from cyclework.errors import EstimationError
from cyclework.estimate.filtering import initial_state, kalman, square_root
from cyclework.estimate.filtering.arguments import Checked
from cyclework.estimate.filtering.kalman import Filtered, Noise, Smoothed
from cyclework.estimate.filtering.square_root import Belief, Step, root_of

# The compiled smoother loses four times the digits of this ratio of standard deviations.
_WIDEST = 100.0


class Passes:
    """The passes over one set of checked data."""

    def __init__(self, given: Checked, diffuse: bool | np.ndarray) -> None:
        first, space = given.shocks[given.regimes[0]], given.space
        if diffuse is not False:
            space = initial_state.without_rounding(space, first)
        self.given = given._replace(space=space)
        self.start = initial_state.first_state(
            space, first, given.initial_state, given.initial_covariance, diffuse
        )
        used = given.shocks[np.unique(given.regimes)]
        sizes = np.array([initial_state.state_sizes(space, shocks) for shocks in used])
        self._narrow = (_WIDEST * sizes.min(axis=0)) ** 2
        self._too_few_shocks = any(_has_too_few_shocks(self.given, shocks) for shocks in used)
        self._delicate = bool(
            self._too_few_shocks
            or (sizes**2 > self._narrow).any()
            # Only the square-root filter can tell whether such a start has left any digits.
            or (np.diag(self.start.covariance) > self._narrow / np.finfo(float).eps).any()
        )

    def filtered(self, periods: int | None = None) -> Filtered:
        """Of the first `periods`. The compiled filter takes over as soon as it safely can."""
        space, data, shocks, regimes, *_ = self.given
        data, regimes, (T, R, *_) = data[:periods], regimes[:periods], space
        mean, covariance, wide, _ = self.start
        steps: list[Step] = []
        pending = self._steps()
        while len(steps) < len(data) and not self._is_safe(covariance, wide):
            steps.append(next(pending))
            if len(steps) < len(data):
                state, news = steps[-1].state, R @ shocks[regimes[len(steps)]] @ R.T
                mean, wide = T @ state.mean, state.wide
                covariance = T @ state.root @ (T @ state.root).T + news
        parts = [
            Filtered(step.log_density, step.innovations[None], step.state.mean[None])
            for step in steps
        ]
        if (done := len(steps)) < len(data):
            noise = Noise(shocks, regimes[done:], self.given.measurement, mean, covariance)
            try:
                parts.append(kalman.kalman_filter(space, data[done:], noise))
            except EstimationError:  # the other filter resolves more, or else names the period
                self._delicate = True
                return self.filtered(periods)
        densities, innovations, states = zip(*parts, strict=True)
        return Filtered(sum(densities), np.vstack(innovations), np.vstack(states))

    def smoothed(self) -> Smoothed:
        space, data, shocks, regimes, measurement, *_ = self.given
        log_likelihood = self.filtered().log_likelihood
        if self._is_safe(self.start.covariance, self.start.wide):
            noise = Noise(shocks, regimes, measurement, self.start.mean, self.start.covariance)
            return kalman.kalman_smoother(space, data, noise)
        return Smoothed(log_likelihood, *self.smoothed_moments[:2])

    @cached_property
    def smoothed_moments(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """The means of the states and the shocks, and then the covariances of each."""
        R, Q = self.given.space.impact, self.given.shocks[self.given.regimes[0]]
        states, shocks = square_root.backward(list(self._steps()), len(Q))
        mean, covariance = initial_state.first_shock(
            self.start, R, Q, states[0].mean, states[0].root
        )
        return (
            np.array([state.mean for state in states]),
            np.array([mean, *(shock.mean for shock in shocks[1:])]),
            np.array([state.covariance for state in states]),
            np.array([covariance, *(shock.covariance for shock in shocks[1:])]),
        )

    def _is_safe(self, covariance: np.ndarray, wide: np.ndarray) -> bool:
        too_wide = (np.diag(covariance) > self._narrow).any()
        return not (self._delicate or too_wide or square_root.can_reveal(self.given.space, wide))

    def _steps(self) -> Iterator[Step]:
        space, data, shocks, regimes, measurement, *_, labels = self.given
        start = Belief(self.start.mean, self.start.wide, root_of(self.start.covariance))
        try:
            yield from square_root.forward(space, data, shocks, regimes, measurement, start)
        except square_root.SingularForecast as fault:
            (row,) = fault.args
            period = row + 1 if labels.periods is None else labels.periods[row]
            message = kalman.SINGULAR.format(period=period)
            if self._too_few_shocks:
                message += " There are more observables than shocks that move them apart."
            elif self.given.initial_covariance is not None:
                message += " If the initial covariance is huge, pass diffuse=True in its place."
            raise EstimationError(message) from None


def _has_too_few_shocks(given: Checked, shocks: np.ndarray) -> bool:
    """Whether some observable without error is an exact function of the others and the past.

    If so, their responses to the shocks lack full rank at every frequency, so one will do.
    """
    T, R, Z, _ = given.space
    exact = Z[(given.measurement == 0) & ~np.isnan(given.data).all(axis=0)]
    response = exact @ np.linalg.solve(1.3 * np.exp(1j) * np.eye(len(T)) - T, R @ root_of(shocks))
    sizes = np.linalg.norm(response, axis=1, keepdims=True)
    if len(exact) > response.shape[1] or not sizes.all():
        return True
    return bool(np.linalg.svdvals(response / sizes).min(initial=1.0) < 1e-7)
