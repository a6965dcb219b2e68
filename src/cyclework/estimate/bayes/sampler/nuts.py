"""One transition of the No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

Density = Callable[[np.ndarray], tuple[float, np.ndarray]]

MAX_DEPTH = 7
_DIVERGENCE = 1000.0  # an energy error this large ends the trajectory
_WITHIN_REACH = 5.0  # the energy error allowed to a trajectory that ends at a wall


class Point(NamedTuple):
    position: np.ndarray
    log_density: float
    gradient: np.ndarray


class Transition(NamedTuple):
    point: Point
    acceptance: float  # mean over the trajectory
    steps: int
    diverged: bool
    energy: float  # the Hamiltonian at `point`


class _Edge(NamedTuple):
    point: Point
    momentum: np.ndarray


class _Tree(NamedTuple):
    """A stretch of trajectory, from its edge `near` the start to its `far` edge."""

    near: _Edge
    far: _Edge
    chosen: _Edge
    log_weight: float
    momentum_sum: np.ndarray


def transition(
    density: Density,
    start: Point,
    root: np.ndarray,
    step_size: float,
    rng: np.random.Generator,
) -> Transition:
    """Move from `start`. `root @ root.T` approximates the target's covariance."""
    edge = _Edge(start, rng.standard_normal(len(root)))
    energy = edge.momentum @ edge.momentum / 2 - start.log_density
    errors: list[float] = []
    last_step = [start.position] * 2

    def grow(edge: _Edge, step: float, depth: int) -> _Tree | None:
        if depth == 0:
            momentum = edge.momentum + step / 2 * (edge.point.gradient @ root)
            position = edge.point.position + step * (root @ momentum)
            point, last_step[:] = (
                Point(position, *density(position)),
                (edge.point.position, position),
            )
            edge = _Edge(point, momentum + step / 2 * (point.gradient @ root))
            with np.errstate(over="ignore"):
                errors.append(edge.momentum @ edge.momentum / 2 - point.log_density - energy)
            sound = errors[-1] < _DIVERGENCE
            return _Tree(edge, edge, edge, -errors[-1], edge.momentum) if sound else None
        first = grow(edge, step, depth - 1)
        second = first and grow(first.far, step, depth - 1)
        if not (first and second) or _turns(first, second):
            return None
        both = np.logaddexp(first.log_weight, second.log_weight)
        return _joined(first, second, np.log(rng.random()) < second.log_weight - both)

    tree, direction = _Tree(edge, edge, edge, 0.0, edge.momentum), 1
    for depth in range(MAX_DEPTH):
        if rng.random() < 0.5:
            tree, direction = tree._replace(near=tree.far, far=tree.near), -direction
        extension = grow(tree.far, direction * step_size, depth)
        if extension is None:
            break
        turned = _turns(tree, extension)
        # Favouring the new half moves further and keeps the target invariant.
        tree = _joined(
            tree, extension, np.log(rng.random()) < extension.log_weight - tree.log_weight
        )
        if turned:
            break
    acceptance = float(np.mean(np.exp(-np.maximum(errors, 0))))
    (point, momentum), diverged = tree.chosen, not errors[-1] < _DIVERGENCE
    if errors[-1] == np.inf:
        diverged = -_height_at_wall(density, *last_step) > energy + _WITHIN_REACH
    energy = momentum @ momentum / 2 - point.log_density
    return Transition(point, acceptance, len(errors), diverged, energy)


def _height_at_wall(density: Density, inside: np.ndarray, outside: np.ndarray) -> float:
    """The log density where a step leaves the parameters at which the model has a solution.

    If the trajectory had the energy to get there, it met a wall of the posterior and is no fault.
    """
    for _ in range(10):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if density(middle)[0] > -np.inf else (inside, middle)
    return density(inside)[0]


def _joined(first: _Tree, second: _Tree, choose_second: bool) -> _Tree:
    return _Tree(
        first.near,
        second.far,
        second.chosen if choose_second else first.chosen,
        np.logaddexp(first.log_weight, second.log_weight),
        first.momentum_sum + second.momentum_sum,
    )


def _turns(first: _Tree, second: _Tree) -> bool:
    """Whether the whole, or either half with the next point of the other, doubles back."""
    spans = (
        (first.near, second.far, first.momentum_sum + second.momentum_sum),
        (first.near, second.near, first.momentum_sum + second.near.momentum),
        (first.far, second.far, first.far.momentum + second.momentum_sum),
    )
    return any(min(a.momentum @ total, b.momentum @ total) <= 0 for a, b, total in spans)
