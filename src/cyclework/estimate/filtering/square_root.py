"""A filter and smoother that never subtract one covariance from another.

The state is written `mean + wide d + root u`, where u is standard normal and nothing is known of d
(the diffuse part). An observation rotates d, or else u, until it depends on one coordinate alone,
which it then reveals. The smoother undoes the rotations. So a huge variance costs half the digits
that it does in `kalman`, an infinite one costs none, and no covariance need be invertible.

The diffuse likelihood is that of Durbin and Koopman (2012, section 7.2.2).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from cyclework.dsge.analysis.rounding import product_without_rounding
from cyclework.dsge.analysis.state_space import StateSpace

_CANCELLED = 1e-9  # a sum this small beside its terms is zero
_SINGULAR = 1e-12  # the share of its widest forecast error that an observable must keep


class Belief(NamedTuple):
    """A vector that is `mean + wide d + root u`."""

    mean: np.ndarray
    wide: np.ndarray
    root: np.ndarray

    def rows(self, chosen: slice) -> "Belief":
        return Belief(self.mean[chosen], self.wide[chosen], self.root[chosen])

    @property
    def covariance(self) -> np.ndarray:
        """Infinite wherever the diffuse part enters."""
        unknown = _product(self.wide, self.wide.T)
        return np.where(unknown == 0, self.root @ self.root.T, np.copysign(np.inf, unknown))


class Step(NamedTuple):
    """One period, given the data up to and including it."""

    log_density: float
    innovations: np.ndarray
    state: Belief
    # The last period's d and u and this period's shocks. The first columns of its root are this
    # period's u, and no later observation bears on the others.
    causes: Belief


class SingularForecast(Exception):
    """An observation was known before it was seen, or has no density. The argument is its row."""


def root_of(covariance: np.ndarray) -> np.ndarray:
    """S with S S' = covariance and a column for each dimension of it, in any units."""
    size = np.sqrt(np.diag(covariance).clip(0))
    unit = np.where(size > 0, size, np.inf)
    values, vectors = np.linalg.eigh(covariance / np.outer(unit, unit))
    kept = values > 4 * len(values) * np.finfo(float).eps
    return size[:, None] * vectors[:, kept] * np.sqrt(values[kept])


def can_reveal(space: StateSpace, wide: np.ndarray) -> bool:
    """Whether any observable depends, now or later, on a diffuse part."""
    for _ in range(len(wide) if wide.any() else 0):
        if _product(space.design, wide).any():
            return True
        wide = _product(space.transition, wide)
    return False


def forward(
    space: StateSpace,
    data: np.ndarray,
    covariances: np.ndarray,
    regimes: np.ndarray,
    measurement: np.ndarray,
    start: Belief,
) -> Iterator[Step]:
    """Filter period by period, for as long as the caller asks."""
    T, R, Z, mean = space
    (p, n), k = Z.shape, R.shape[1]
    roots = [root_of(covariance) for covariance in covariances]
    errors = np.diag(np.sqrt(measurement))[:, measurement > 0]
    state, widest = start, np.zeros(p)
    for t, observed in enumerate(data - mean):
        # The start is already a prediction.
        transition, shock = (T, roots[regimes[t]]) if t else (np.eye(n), np.zeros((k, 0)))
        joint = _predicted(state, transition, R, shock, Z, errors)
        innovations, log_density = observed - joint.mean[:p], 0.0
        widest = np.maximum(widest, np.linalg.norm(joint.root[:p], axis=1))
        for i in np.flatnonzero(~np.isnan(observed)).tolist():
            if not joint.wide[i].any() and np.linalg.norm(joint.root[i]) <= _SINGULAR * widest[i]:
                raise SingularForecast(t)
            joint, added = _given(joint, i, observed[i])
            log_density += added
        if not np.isfinite(log_density):
            raise SingularForecast(t)
        rotation = np.linalg.qr(joint.root[p : p + n].T, "complete").Q
        joint = joint._replace(root=joint.root @ rotation)
        state = joint.rows(slice(p, p + n))
        state = state._replace(root=state.root[:, :n])
        yield Step(log_density, innovations, state, joint.rows(slice(p + n, None)))


def backward(steps: list[Step], shocks: int) -> tuple[list[Belief], list[Belief]]:
    """Each period's state and shocks given all the data. The first period's shocks are zero."""
    last = steps[-1].state
    known = _coordinates(last.wide.shape[1], last.root.shape[1])
    states, surprises = [], []
    for step in reversed(steps):
        states.append(_substituted(step.state, known))
        causes = _substituted(step.causes, known)
        split = len(causes.mean) - shocks
        surprises.append(causes.rows(slice(split, None)))
        known = causes.rows(slice(split))
        known = known._replace(root=np.asarray(np.linalg.qr(known.root.T, "r")).T)
    return states[::-1], surprises[::-1]


def _coordinates(diffuse: int, normal: int) -> Belief:
    """The vector (d, u) itself."""
    identity = np.eye(diffuse + normal)
    return Belief(np.zeros(len(identity)), identity[:, :diffuse], identity[:, diffuse:])


def _predicted(
    last: Belief, T: np.ndarray, R: np.ndarray, shock: np.ndarray, Z: np.ndarray, errors: np.ndarray
) -> Belief:
    """The observables, the state, the last d and u, and the shocks, one above the other."""
    mean, wide = T @ last.mean, _product(T, last.wide)
    root = np.hstack([T @ last.root, R @ shock])
    own, k = _coordinates(wide.shape[1], last.root.shape[1]), len(shock)
    roots = np.vstack([Z @ root, root, block_diag(own.root, shock)])
    return Belief(
        np.concatenate([Z @ mean, mean, own.mean, np.zeros(k)]),
        np.vstack([_product(Z, wide), wide, own.wide, np.zeros((k, wide.shape[1]))]),
        np.hstack([roots, np.vstack([errors, np.zeros((len(roots) - len(Z), errors.shape[1]))])]),
    )


def _given(joint: Belief, row: int, value: float) -> tuple[Belief, float]:
    """The belief once a row is seen, and the log density of what was seen."""
    mean, wide, root = joint
    error = value - mean[row]
    if wide[row].any():
        revealing, others = _rotation(wide[row])
        column, wide = _product(wide, revealing), _product(wide, others)
        wide[row], surprise = 0.0, 0.0
        root = root - np.outer(column / column[row], root[row])
    else:
        revealing, others = _rotation(root[row])
        column, root = root @ revealing, root @ others
        surprise = float(error / column[row])
    log_density = -0.5 * (np.log(2 * np.pi) + surprise * surprise) - np.log(abs(column[row]))
    return Belief(mean + column * (error / column[row]), wide, root), float(log_density)


def _rotation(row: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The unit vector along `row`, and a basis of the rest, by Householder's reflection."""
    along = row / np.linalg.norm(row)
    pivot = np.abs(along).argmax()  # so that no entry of the basis comes from a cancellation
    v = along.copy()
    v[pivot] += np.sign(along[pivot])
    reflection = np.eye(len(v)) - np.outer(v, v / abs(v[pivot]))
    return along, np.delete(reflection, pivot, axis=1)


def _substituted(belief: Belief, known: Belief) -> Belief:
    """`belief` with its d and the first of its u replaced by what is known of them."""
    used = len(known.mean) - belief.wide.shape[1]
    weights = np.hstack([belief.wide, belief.root[:, :used]])
    return Belief(
        belief.mean + weights @ known.mean,
        _product(weights, known.wide),
        np.hstack([weights @ known.root, belief.root[:, used:]]),
    )


def _product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """a @ b with exact zeros where terms cancel: a rounding error times infinity is infinite."""
    return product_without_rounding(a, b, _CANCELLED)
