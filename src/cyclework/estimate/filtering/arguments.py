"""A user's state space, data and noise, checked and put in one order."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dsge.solution import Solution
from cyclework.errors import DataError
from cyclework.estimate.filtering.kalman import Noise
from cyclework.inputs.dates import in_time_order
from cyclework.inputs.labels import arranged, is_labelled, listed, positions
from cyclework.inputs.numbers import as_floats, require_covariance


class Labels(NamedTuple):
    """The user's own, or None where there are none."""

    periods: pd.Index | None
    observables: pd.Index | None
    states: pd.Index | None
    shocks: pd.Index | None


class Checked(NamedTuple):
    """Arrays of floats that agree in size and order."""

    space: StateSpace
    data: np.ndarray
    shocks: np.ndarray  # a covariance for each regime
    regimes: np.ndarray
    measurement: np.ndarray
    initial_state: np.ndarray
    initial_covariance: np.ndarray | None
    labels: Labels


def checked(space: StateSpace | Solution, data: Any, noise: Noise) -> Checked:
    if not isinstance(noise, Noise):
        raise DataError("Give the noise as Noise(shocks), with the covariance of the shocks.")
    space, labels = _space(space)
    if not space.design.size:
        raise DataError("The model has no observables, or no state. Declare what the data measure.")
    values, labels = _data(data, len(space.design), labels)
    (n, k), p = space.impact.shape, len(space.design)
    shocks = _shocks(noise.shocks, labels.shocks, k)
    measurement, mean, covariance = np.zeros(p), np.zeros(n), None
    if noise.measurement is not None:
        measurement = _vector(noise.measurement, "the measurement variances", labels.observables, p)
        if (measurement < 0).any():
            raise DataError("A measurement variance is negative. Give zero or more for each.")
    if noise.initial_state is not None:
        mean = _vector(noise.initial_state, "the initial state", labels.states, n)
    if noise.initial_covariance is not None:
        covariance = _covariance(
            noise.initial_covariance, "the initial covariance", labels.states, n
        )
    regimes = _regimes(noise.regimes, labels.periods, len(values), len(shocks))
    return Checked(space, values, shocks, regimes, measurement, mean, covariance, labels)


def diffuse_states(diffuse: bool | Iterable[Hashable], given: Checked) -> bool | np.ndarray:
    """True, False, or the positions of the states that the user named."""
    if isinstance(diffuse, bool | np.bool_):
        return bool(diffuse)
    names, n = given.labels.states, len(given.space.transition)
    listing = isinstance(diffuse, Iterable) and not isinstance(diffuse, str | dict | pd.Series)
    places: dict[Any, int] = {at: at for at in range(n)}
    places |= {name: at for at, name in enumerate(() if names is None else names)}
    chosen = list(diffuse) if listing else [diffuse]
    if not all(
        isinstance(each, Hashable) and not isinstance(each, bool | np.bool_) and each in places
        for each in chosen
    ):
        raise DataError(
            f"`diffuse` takes True, or a list of states. Choose from {listed(reversed(places))}."
        )
    return np.array([places[each] for each in chosen], dtype=int)


def _space(given: StateSpace | Solution) -> tuple[StateSpace, Labels]:
    given = given.space if isinstance(given, Solution) else given
    if not isinstance(given, StateSpace):
        raise DataError("Give a StateSpace, or the Solution that model.solve(parameters) returns.")
    T, R, Z, mean = given
    observables = _names(given.observables, (Z, 0), (mean, 0))
    states = _names(given.states, (T, 0), (T, 1), (R, 0), (Z, 1))
    shocks = _names(given.shocks, (R, 1))
    T = arranged(T, "the transition", states, states)
    R = arranged(R, "the impact", states, shocks)
    Z = arranged(Z, "the design", observables, states)
    _require_shape(R.shape, R.shape if R.ndim == 2 else "(states, shocks)", "the impact")
    _require_shape(T.shape, (len(R), len(R)), "the transition")
    _require_shape(Z.shape, (*Z.shape[:1], len(R)), "the design")
    space = StateSpace(T, R, Z, _vector(mean, "the mean", observables, len(Z)))
    return space, Labels(None, observables, states, shocks)


def _names(declared: tuple[str, ...] | None, *axes: tuple[Any, int]) -> pd.Index | None:
    return _first_labels(*axes) if declared is None else pd.Index(declared)


def _first_labels(*axes: tuple[Any, int]) -> pd.Index | None:
    for values, axis in axes:
        labelled = isinstance(values, pd.Series | pd.DataFrame) and axis < values.ndim
        if labelled and is_labelled(values.axes[axis]):
            return values.axes[axis]
    return None


def _data(data: Any, observables: int, labels: Labels) -> tuple[np.ndarray, Labels]:
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if isinstance(data, pd.DataFrame):
        data = in_time_order(data, "the data")
        labels = labels._replace(periods=data.index)
        if labels.observables is None:
            labels = labels._replace(observables=_first_labels((data, 1)))
    values = arranged(data, "the data", None, labels.observables, missing=True)
    if values.ndim == 1 and observables == 1:
        values = values[:, None]
    if values.ndim != 2 or values.shape[1] != observables or not len(values):
        raise DataError(
            f"The data have shape {values.shape}, but the model has {observables} observables. "
            "Give one row per period and one column per observable."
        )
    if np.isnan(values).all():
        raise DataError("Every value of the data is missing. Check how they were read.")
    return values, labels


def _shocks(given: Any, names: pd.Index | None, size: int) -> np.ndarray:
    what = "the shocks' covariance"
    stack = given if as_floats(given, what).ndim == 3 and len(given) else [given]
    if names is None:  # the regimes must still agree with each other
        names = _first_labels(*((each, 0) for each in stack))
    return np.array([_covariance(each, what, names, size) for each in stack])


def _regimes(given: Any, index: pd.Index | None, periods: int, count: int) -> np.ndarray:
    if given is None:
        if count > 1:
            raise DataError(
                f"There are {count} covariances of the shocks, but no `regimes`. Say which one "
                "holds in each period."
            )
        return np.zeros(periods, np.int64)
    if isinstance(given, pd.Series) and is_labelled(given.index):
        if index is not None:
            given = given.iloc[positions(given.index, index, "the regimes", extra=True)]
        else:
            given = in_time_order(given, "the regimes")
    regimes = as_floats(given, "the regimes")
    _require_shape(regimes.shape, (periods,), "the regimes")
    if (stray := regimes[~np.isin(regimes, np.arange(count))]).size:
        raise DataError(
            f"The regimes and the {count} covariances of the shocks do not agree in size: there "
            f"is no regime {stray[0]:g}. Number the regimes from 0 to {count - 1}."
        )
    return regimes.astype(np.int64)


def _covariance(given: Any, what: str, names: pd.Index | None, size: int) -> np.ndarray:
    if names is None:
        names = _first_labels((given, 0), (given, 1))
    matrix = arranged(given, what, names, names)
    matrix = matrix.reshape(1, 1) if matrix.size == 1 else matrix
    _require_shape(matrix.shape, (size, size), what)
    require_covariance(matrix, what)
    return (matrix + matrix.T) / 2


def _vector(given: Any, what: str, names: pd.Index | None, size: int) -> np.ndarray:
    vector = np.atleast_1d(arranged(given, what, names))
    _require_shape(vector.shape, (size,), what)
    return vector


def _require_shape(shape: tuple[int, ...], wanted: object, what: str) -> None:
    if shape != wanted:
        raise DataError(
            "The state space and its covariances do not agree in size. Check shapes: "
            f"{what} must have shape {wanted}, not {shape}."
        )
