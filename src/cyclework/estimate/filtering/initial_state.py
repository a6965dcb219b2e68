"""The first period's state: stationary, given by the user, diffuse, or partly each."""

from typing import NamedTuple

import numpy as np

from cyclework.dsge.analysis.moments import lasting_directions, state_covariance
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import ModelError
from cyclework.estimate.filtering.square_root import root_of

_UNIT_ROOT = 1 - 1e-6  # the solver's margin, on the other side of one
_ROUNDING = 1e-12


class Start(NamedTuple):
    """The state is `mean + wide d` plus a draw from `covariance`, and nothing is known of d."""

    mean: np.ndarray
    covariance: np.ndarray
    wide: np.ndarray
    proper: np.ndarray  # rows that span the combinations of the state in which d does not enter


def state_sizes(space: StateSpace, shocks: np.ndarray) -> np.ndarray:
    """The standard deviation that the shocks give each state, once they have reached them all."""
    power, covariance = space.transition, space.impact @ shocks @ space.impact.T
    for _ in range(len(power).bit_length()):
        power, covariance = power @ power, covariance + power @ covariance @ power.T
    return np.sqrt(np.diag(covariance).clip(0))


def without_rounding(space: StateSpace, shocks: np.ndarray) -> StateSpace:
    """The space with zeros for the rounding errors that a solver leaves in their place.

    One of those would let an observable reveal a diffuse state. An entry goes only if it is
    negligible in its row both as written and per standard deviation, so none goes for its units.
    """
    sizes = state_sizes(space, shocks)

    def cleaned(matrix: np.ndarray) -> np.ndarray:
        weights = np.abs([matrix, matrix * np.where(sizes > 0, sizes, 1.0)])
        negligible = weights < 0.01 * _ROUNDING * weights.max(axis=2, keepdims=True)
        return np.where(negligible.all(axis=0), 0.0, matrix)

    return StateSpace(cleaned(space.transition), space.impact, cleaned(space.design), space.mean)


def first_state(
    space: StateSpace,
    shocks: np.ndarray,
    mean: np.ndarray,
    covariance: np.ndarray | None,
    diffuse: bool | np.ndarray,
) -> Start:
    """`diffuse` is True for the directions of the unit roots, or the positions of some states.

    Without a `covariance`, all that is not diffuse has its stationary distribution.
    """
    unit = _units(space, shocks)
    T, R = space.transition * unit / unit[:, None], space.impact / unit[:, None]
    if diffuse is True:
        wide, rest = _unit_root_directions(T)
    else:
        chosen = np.isin(np.arange(len(T)), [] if diffuse is False else diffuse)
        wide, rest = np.eye(len(T))[:, chosen], np.eye(len(T))[:, ~chosen]
        if covariance is None and T[~chosen][:, chosen].any():
            raise ModelError(
                "A state that is not diffuse depends on one that is, so it has no stationary "
                "distribution. Name it too, pass diffuse=True, or give an initial covariance."
            )
    proper, back = rest.T / unit, unit[:, None] * rest
    if covariance is None:
        inner = _stationary(rest.T @ T @ rest, rest.T @ R, shocks)
    else:
        inner = proper @ covariance @ proper.T
    # The leading entry of each diffuse direction is one in the user's units.
    wide = unit[:, None] * wide / unit[(wide != 0).argmax(axis=0)]
    return Start(mean, back @ inner @ back.T, wide, proper)


def first_shock(
    start: Start, R: np.ndarray, Q: np.ndarray, mean: np.ndarray, root: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and covariance of the shock inside the first state, given that state's.

    The covariance is NaN if the start is too narrow to hold a whole shock.
    """
    P, impact = start.proper @ start.covariance @ start.proper.T, start.proper @ R
    size = np.sqrt(np.maximum(np.diag(P), np.diag(impact @ Q @ impact.T)))
    size[~(size > 0)] = 1.0
    P, impact = P / np.outer(size, size), impact / size[:, None]
    whiten = np.linalg.pinv(root_of(P))
    loading = Q @ impact.T @ whiten.T
    gain = loading @ whiten @ (start.proper / size[:, None])
    covariance = Q - loading @ loading.T + gain @ root @ (gain @ root).T
    has_room = np.linalg.eigvalsh(P - impact @ Q @ impact.T).min(initial=0.0) > -1e-8
    return gain @ (mean - start.mean), covariance if has_room else np.full_like(Q, np.nan)


def _units(space: StateSpace, shocks: np.ndarray) -> np.ndarray:
    """A natural unit for each state. It is a power of two, so rescaling changes no digit."""
    sizes, T = state_sizes(space, shocks), np.abs(space.transition)
    while not sizes.all():  # a state without shocks is measured by its effect on the others
        effect = (T[sizes > 0] / sizes[sizes > 0, None]).max(axis=0, initial=0.0)
        if (reached := (sizes == 0) & (effect > 0)).any():
            sizes[reached] = 1 / effect[reached]
        else:
            sizes[sizes.argmin()] = 1.0
    return np.exp2(np.round(np.log2(sizes)))


def _stationary(T: np.ndarray, R: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    if not len(T):
        return T
    try:
        return state_covariance(StateSpace(T, R, T[:0], np.zeros(0)), shocks)
    except ModelError as error:
        raise ModelError(f"{error} For an exact diffuse start, pass diffuse=True.") from None


def _unit_root_directions(T: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A basis of the directions that do not die out, in echelon form, and one of the rest."""
    lasting, rest = lasting_directions(T, _UNIT_ROOT)
    leaders: list[int] = []
    for row in range(len(T) if lasting.size else 0):
        if np.linalg.matrix_rank(lasting[[*leaders, row]], tol=1e-7) > len(leaders):
            leaders.append(row)
    wide = lasting @ np.linalg.inv(lasting[leaders])
    wide[np.abs(wide) < _ROUNDING * np.abs(wide).max(axis=0)] = 0.0
    for column, leader in enumerate(leaders):
        wide[:leader, column] = 0.0
    return wide, rest
