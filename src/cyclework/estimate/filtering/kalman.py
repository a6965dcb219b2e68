"""The compiled Kalman filter and smoother, with missing data and breaks in the shocks' covariance.

These take arrays that are known to be sound. A user's go through `public`.
"""

from typing import NamedTuple

import numpy as np

from cyclework.dsge.analysis.moments import state_covariance
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.solving.linalg import for_kernels, sandwich
from cyclework.errors import DataError, EstimationError
from cyclework.estimate.filtering.kernels import History, forward_pass, pulls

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


def kalman_filter(space: StateSpace, data: np.ndarray, noise: Noise) -> Filtered:
    """Filter `data` (periods by observables, NaN for missing). The likelihood is exact."""
    return _run(space, data, _complete(space, len(data), noise), keep=False)[0]


def kalman_smoother(space: StateSpace, data: np.ndarray, noise: Noise) -> Smoothed:
    """Smooth states and shocks (Durbin and Koopman 2012, sections 4.5 and 4.6.2)."""
    whole = _complete(space, len(data), noise)
    filtered, history = _run(space, data, whole, keep=True)
    covariances, regimes, _, start, start_covariance = whole
    r = pulls(history)[:, : len(history.E)] @ history.E
    on_shocks = r @ space.impact
    shocks = np.empty_like(on_shocks)
    for regime, covariance in enumerate(covariances):
        shocks[regimes == regime] = on_shocks[regimes == regime] @ covariance
    states = shocks @ space.impact.T
    states[0] = start + start_covariance @ r[0]
    for t in range(1, len(states)):
        states[t] += space.transition @ states[t - 1]
    return Smoothed(filtered.log_likelihood, states, shocks)


def filtered_moments(
    space: StateSpace, data: np.ndarray, noise: Noise
) -> tuple[np.ndarray, np.ndarray]:
    """The state's mean and covariance in each period, given the data up to and including it."""
    filtered, history = _run(space, data, _complete(space, len(data), noise), keep=True)
    n, rows = len(space.transition), history.rows[:, None]
    return filtered.states, history.gains[rows + np.arange(n), :n]


def _run(
    space: StateSpace, data: np.ndarray, noise: tuple[np.ndarray, ...], keep: bool
) -> tuple[Filtered, History]:
    data = for_kernels(data)
    if data.ndim != 2 or data.shape[1] != len(space.design) or not len(data):
        raise DataError(
            f"The data have shape {data.shape}, but the model has {len(space.design)} observables. "
            "Give one row per period and one column per observable."
        )
    transition, impact, design, mean = map(for_kernels, space)
    if not _sizes_agree(len(data), transition, impact, design, mean, *noise):
        raise DataError("The state space and its covariances do not agree in size. Check shapes.")
    E = np.concatenate([np.eye(len(transition)), design[::-1]])
    failed, log_likelihood, innovations, states, history = forward_pass(
        data, E, transition, impact, mean, *noise[:-1], sandwich(E, noise[-1]), keep
    )
    if failed >= 0:
        raise EstimationError(SINGULAR.format(period=failed + 1))
    return Filtered(log_likelihood, innovations, states), history


def _sizes_agree(periods: int, *arrays: np.ndarray) -> bool:
    """The kernels check no index."""
    T, R, Z, mean, covariances, regimes, measurement, start, start_covariance = arrays
    (p, n), k = Z.shape, R.shape[1]
    return (
        T.shape == start_covariance.shape == (n, n)
        and len(R) == len(start) == n
        and covariances.shape[1:] == (k, k)
        and len(mean) == len(measurement) == p
        and len(regimes) == periods
        and 0 <= regimes.min() <= regimes.max() < len(covariances)
    )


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
