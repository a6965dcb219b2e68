"""A linear state space, and the paths that shocks bring about in it."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from cyclework.errors import DataError
from cyclework.inputs.labels import require_unique


class _Matrices(NamedTuple):
    transition: np.ndarray
    impact: np.ndarray
    design: np.ndarray
    mean: np.ndarray


class StateSpace(_Matrices):
    """x(t) = transition x(t-1) + impact e(t);  observed(t) = mean + design x(t).

    It unpacks into its four arrays. The space of a solved model also knows the names of its
    `states`, `shocks` and `observables`, by which labelled data are put in order. A copy made by
    `_replace` has none, since it may be in another order.

    Args:
        transition: States by states.
        impact: States by shocks.
        design: Observables by states.
        mean: One number for each observable.

    Raises:
        CycleworkError: From the function that is given the space, if its arrays do not agree in
            size or hold anything but finite numbers.

    Example:
        >>> import cyclework as cw
        >>> space = cw.StateSpace([[0.5]], [[1]], [[1]], [0])
        >>> cw.simulate(space, [[1], [0], [0]]).ravel().tolist()
        [1.0, 0.5, 0.25]
    """

    states: tuple[str, ...] | None = None
    shocks: tuple[str, ...] | None = None
    observables: tuple[str, ...] | None = None

    def named(
        self, states: Sequence[str], shocks: Sequence[str], observables: Sequence[str]
    ) -> Self:
        """The same arrays with these names."""
        space = type(self)(*self)
        space.states, space.shocks, space.observables = map(tuple, (states, shocks, observables))
        sizes = (*np.shape(self.impact), np.size(self.mean))
        if (len(space.states), len(space.shocks), len(space.observables)) != sizes:
            raise DataError(f"Give lists of states, shocks and observables, of lengths {sizes}.")
        for names in (space.states, space.shocks, space.observables):
            require_unique(names, "the names")
        return space


def responses(
    space: StateSpace, loadings: np.ndarray, horizon: int, impulses: np.ndarray | None = None
) -> np.ndarray:
    """Entry [h, i, j] is the response of series i, h periods after impulse j.

    Each column of `impulses` is a vector of innovations; by default, a unit one in each shock.
    """
    states = space.impact if impulses is None else space.impact @ impulses
    result = np.empty((horizon + 1, len(loadings), states.shape[1]))
    for h in range(horizon + 1):
        result[h] = loadings @ states
        states = space.transition @ states
    return result


def state_path(space: StateSpace, shocks: np.ndarray, before: np.ndarray) -> np.ndarray:
    """The states that `shocks` (periods by shocks) bring about, from the state `before` them."""
    states, previous = shocks @ space.impact.T, before
    for state in states:
        state += space.transition @ previous
        previous = state
    return states
