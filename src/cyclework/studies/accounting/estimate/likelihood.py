"""The likelihood of the wedges' process (A.3), and the form in which it is maximised.

As in the authors' programs, the first period is taken to be the steady state, so its data are
not used and the state is known from then on.
"""

from functools import cached_property

import numpy as np
from scipy.optimize import least_squares

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import ModelError
from cyclework.estimate.classical.bounded_var import BoundedVar, spectral_radius
from cyclework.estimate.filtering.kalman import Noise, kalman_filter
from cyclework.studies.accounting.estimate.parameters import Process, Prototype
from cyclework.studies.accounting.model.linear import measured_states
from cyclework.studies.accounting.settings import OBSERVED, WEDGES

_ALL = slice(None)
_INVESTMENT = WEDGES.index("investment")
_ANY_ROOT = 0.9  # w is the same under any P, so the model is solved under a harmless one


def objective(
    economy: Prototype, process: Process, observed: np.ndarray, counted: np.ndarray | slice = _ALL
) -> float:
    """The authors' objective: minus the log likelihood without its 2π, plus the root penalty.

    `counted` picks the forecast errors that enter it, among those of all periods but the first.
    """
    space = economy.linear.solve(process.mean, process.P).space
    shocks = process.covariance
    noise = Noise(shocks, initial_covariance=space.impact @ shocks @ space.impact.T)
    u = kalman_filter(space, observed[1:], noise).innovations[counted]
    omega = space.design @ noise.initial_covariance @ space.design.T
    fit = len(u) * np.linalg.slogdet(omega)[1] + np.sum(u.T * np.linalg.solve(omega, u.T))
    excess = max(spectral_radius(np.array(process.P)) - economy.variant.max_root, 0.0)
    return float(0.5 * (fit + economy.variant.root_penalty * excess**2))


def filtered_wedges(space: StateSpace, observed: np.ndarray) -> np.ndarray:
    """The states s as the likelihood sees them, a row a period: zero in the first."""
    s = np.zeros(observed.shape)
    s[1:] = measured_states(space, observed[1:])[:, 1:]
    return s


class ReducedForm:
    """The same objective in coordinates where it is nearly quadratic.

    Given the means, the data fix three of the wedges. Only the investment wedge depends on P, and
    that bends the likelihood into a long curved ridge. So it is swapped for the wedges' joint
    effect on investment, which the data fix too. The new states w = T s follow a
    VAR(1) whose matrix T P T⁻¹ has the same roots, and from which P can be recovered.
    """

    def __init__(
        self, economy: Prototype, observed: np.ndarray, counted: np.ndarray | slice = _ALL
    ) -> None:
        self._economy, self._model, self._observed = economy, economy.linear, observed
        self._block, variant = economy.blocks[0], economy.variant
        # An independent government wedge stays out of T, and w then depends on its root.
        depends_on = [0, 1, 2, 3] + ([4 + 9] if variant.independent_government else [])
        bound = variant.max_root, variant.root_penalty
        self.problem = BoundedVar(self._measure, depends_on, economy.blocks, *bound, counted)

    def draw(self, random: np.random.Generator) -> np.ndarray:
        """A random start: persistent states, and a steady state near the first observation."""
        P = np.diag(random.uniform(0.7, 0.99, 4)) + random.normal(0, 0.02, (4, 4))
        P *= self.problem.free
        P *= min(1.0, 0.99 * self.problem.max_root / spectral_radius(P))
        return self.problem.point(self.resting_mean + random.normal(0, 0.01, 4), P)

    def point(self, process: Process) -> np.ndarray:
        """The start that stands for this process."""
        T = self._swap(self._model.solve(process.mean, process.P).space)
        return self.problem.point(np.array(process.mean), T @ process.P @ np.linalg.inv(T))

    def process(self, point: np.ndarray) -> Process:
        """The process that a point stands for, with the Q that is best for it."""
        mean, swapped = point[:4], self.problem.transitions(point[None])[0]

        def persistence(row: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            back = np.eye(4)
            back[_INVESTMENT, self._block] = row
            return back @ swapped @ np.linalg.inv(back), back

        def miss(row: np.ndarray) -> np.ndarray:
            P, back = persistence(row)
            T = self._swap(self._model.solve(mean, P).space)
            return (T @ back - np.eye(4))[_INVESTMENT, self._block]

        # The miss is affine in the unknown row of T⁻¹, so one secant step is exact.
        guess = np.eye(4)[_INVESTMENT, self._block]
        slopes = np.array([miss(guess + step) - miss(guess) for step in np.eye(len(guess))])
        P, _ = persistence(guess - np.linalg.solve(slopes.T, miss(guess)))
        s = filtered_wedges(self._model.solve(mean, P).space, self._observed)
        covariance = self.problem.covariance((s[1:] - s[:-1] @ P.T)[self.problem.counted])
        return Process.of(mean, P * self.problem.free, np.linalg.cholesky(covariance))

    def filtered_objective(self, process: Process) -> float:
        """The objective by the Kalman filter, which owes nothing to this form."""
        return objective(self._economy, process, self._observed, self.problem.counted)

    def _measure(self, outer: np.ndarray) -> np.ndarray:
        P = _ANY_ROOT * np.eye(4)
        if len(outer) > 4:
            P[-1, -1] = outer[4]
        try:
            space = self._model.solve(outer[:4], P).space
            s = filtered_wedges(space, self._observed)
        except ModelError:
            return np.full(self._observed.shape, np.nan)
        T = self._swap(space)
        jacobian = abs(np.linalg.det(space.design[:, 1:]) / T[_INVESTMENT, _INVESTMENT])
        return s @ (T.T * jacobian**0.25)

    def _swap(self, space: StateSpace) -> np.ndarray:
        """T, in w = T s."""
        T = np.eye(4)
        T[_INVESTMENT, self._block] = space.design[OBSERVED.index("investment"), 1:][self._block]
        return T

    @cached_property
    def resting_mean(self) -> np.ndarray:
        """The means whose steady state is nearest to the first period's data."""
        logs = self._observed[0]
        y, _, l, g = logs

        def miss(mean: np.ndarray) -> np.ndarray:
            try:
                return self._model.solve(mean, _ANY_ROOT * np.eye(4)).space.mean - logs
            except ModelError:
                return np.full(4, np.inf)  # the solver then takes a shorter step

        # Without taxes, and with z so large that output exceeds g, a steady state exists.
        p = self._economy.rates
        log_z = (1 - p["theta"]) * y / p["nu"] - l
        return least_squares(miss, [log_z, 0.0, 0.0, g]).x
