"""The compiled Kalman filter and smoother, with missing data and breaks in the shocks' covariance.

These take arrays that are known to be sound. A user's go through `public`.
"""

from typing import NamedTuple

import numpy as np

from cyclework.dsge.linalg import for_kernels, sum_stein
from cyclework.dsge.moments import state_covariance
from cyclework.dsge.state_space import StateSpace
from cyclework.errors import DataError, EstimationError
from cyclework.estimate.filtering import kalman_kernels as kernels
from cyclework.estimate.filtering.score_kernel import score_pass

SINGULAR = (
    "The forecast errors of period {period} are infinite or have a singular covariance. Check the "
    "data there; use no more observables than shocks, or add measurement error."
)


class Noise(NamedTuple):
    """All that is random in a state space.

    Whatever has labels is matched by them: to the shocks, the observables or the states where
    those have names, and to the data's dates. The filter checks the values when it is called.

    Args:
        shocks: The covariance of the shocks, or a stack of them with one for each regime.
        regimes: For each period, the position in that stack of the shock that arrives in it.
        measurement: The variance of an independent error in each observable. By default zero.
        initial_state: The mean of the first period's state before its data are seen. By default
            zero.
        initial_covariance: Its covariance. By default the stationary one, in the first period's
            regime.

    Raises:
        DataError: From the filter, if a matrix is no covariance, a variance is negative, or sizes
            or labels disagree.

    Example:
        The shock's variance falls from four to one in the third period:

        >>> import cyclework as cw
        >>> noise = cw.Noise(shocks=[[[4.0]], [[1.0]]], regimes=[0, 0, 1], measurement=[1.0])
        >>> space = cw.StateSpace([[0.0]], [[1.0]], [[1.0]], [0.0])
        >>> cw.kalman_filter(space, [1.0, 1.0, 1.0], noise).states.ravel()
        array([0.8, 0.8, 0.5])
    """

    shocks: np.ndarray
    regimes: np.ndarray | None = None
    measurement: np.ndarray | None = None
    initial_state: np.ndarray | None = None
    initial_covariance: np.ndarray | None = None


class Filtered(NamedTuple):
    log_likelihood: float
    innovations: np.ndarray  # one-step forecast errors, NaN where the data are missing
    states: np.ndarray  # given the data up to and including each period


class Smoothed(NamedTuple):
    """Expectations given all the data."""

    log_likelihood: float
    states: np.ndarray
    shocks: np.ndarray  # the first period's shock is already part of `states[0]`


class Score(NamedTuple):
    """The log-likelihood and its derivatives in each entry of the state space and the noise."""

    log_likelihood: float
    transition: np.ndarray
    design: np.ndarray
    mean: np.ndarray
    shocks: np.ndarray  # a matrix for each regime
    measurement: np.ndarray


def kalman_filter(space: StateSpace, data: np.ndarray, noise: Noise) -> Filtered:
    """Filter `data` (periods by observables, NaN for missing). The likelihood is exact."""
    return _run(space, data, _complete(space, len(data), noise), kernels.NOTHING)[0]


def kalman_smoother(space: StateSpace, data: np.ndarray, noise: Noise) -> Smoothed:
    """Smooth states and shocks (Durbin and Koopman 2012, sections 4.5 and 4.6.2)."""
    whole = _complete(space, len(data), noise)
    filtered, history = _run(space, data, whole, kernels.FOR_SMOOTHING)
    covariances, regimes, _, start, start_covariance = whole
    r = kernels.backward_pass(for_kernels(space.transition), *history[:3])
    pulls = r @ space.impact
    shocks = np.empty_like(pulls)
    for regime, covariance in enumerate(covariances):
        shocks[regimes == regime] = pulls[regimes == regime] @ covariance
    states = shocks @ space.impact.T
    states[0] = start + start_covariance @ r[0]
    for t in range(1, len(states)):
        states[t] += space.transition @ states[t - 1]
    return Smoothed(filtered.log_likelihood, states, shocks)


def kalman_score(space: StateSpace, data: np.ndarray, noise: Noise) -> Score:
    """Exact derivatives from one more pass over the data, however many parameters there are."""
    whole = _complete(space, len(data), noise)
    filtered, history = _run(space, data, whole, kernels.FOR_SCORE)
    covariances, regimes, _, _, start_covariance = whole
    T = for_kernels(space.transition)
    transition, design, mean, disturbances, measurement, start = score_pass(
        T, filtered.states, regimes, len(covariances), *history
    )
    if noise.initial_covariance is None:  # the stationary start moves with T and the shocks
        sum_stein(T.T.copy(), start, T)
        transition += 2 * start @ T @ start_covariance
        disturbances[regimes[0]] += start
    shocks = space.impact.T @ disturbances @ space.impact
    return Score(filtered.log_likelihood, transition, design, mean, shocks, measurement)


def _run(
    space: StateSpace, data: np.ndarray, noise: tuple[np.ndarray, ...], keep: int
) -> tuple[Filtered, tuple[np.ndarray, ...]]:
    data = for_kernels(data)
    if data.ndim != 2 or data.shape[1] != len(space.design) or not len(data):
        raise DataError(
            f"The data have shape {data.shape}, but the model has {len(space.design)} observables. "
            "Give one row per period and one column per observable."
        )
    transition, impact, design, mean = map(for_kernels, space)
    failed, log_likelihood, innovations, states, history = kernels.forward_pass(
        data, transition, impact, design, mean, *noise, keep
    )
    if failed == -2:
        raise DataError("The state space and its covariances do not agree in size. Check shapes.")
    if failed >= 0:
        raise EstimationError(SINGULAR.format(period=failed + 1))
    return Filtered(log_likelihood, innovations, states), history


def _complete(space: StateSpace, periods: int, noise: Noise) -> tuple[np.ndarray, ...]:
    """The fields of `noise`, with defaults filled in."""
    shocks, regimes, measurement, start, covariance = noise
    shocks = for_kernels(shocks)
    if shocks.ndim == 2:
        shocks = shocks[None]
    if regimes is None:
        regimes = np.zeros(periods, np.int64)
    if covariance is None:
        covariance = state_covariance(space, shocks[regimes[0] if periods else 0])
    return (
        shocks,
        np.ascontiguousarray(regimes, np.int64),
        np.zeros(len(space.design)) if measurement is None else for_kernels(measurement),
        np.zeros(len(space.transition)) if start is None else for_kernels(start),
        for_kernels(covariance),
    )
