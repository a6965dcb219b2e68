"""The coordinates in which chains move, and their jumps between modes.

Each entry of T D T' mixes many of T and D. If the data fix some covariances and say little of
others, T and D must move together along a curved ridge, which a chain follows slowly. Here they
give way to the log variances and the partial correlations of Lewandowski, Kurowicka and Joe (2009),
each freed by arctanh. The posterior is the same, priors and all.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from cyclework.dsge.declaring.autodiff import Graph, Node, cosh, exp, log, tanh
from cyclework.dsge.solving.tapes import joined, play
from cyclework.estimate.bayes.problems.priors import Posterior
from cyclework.estimate.bayes.sampler.modes import Mode, Modes, polished
from cyclework.estimate.bayes.sampler.nuts import Point


class _Block(NamedTuple):
    """One regime's correlated shocks."""

    sizes: np.ndarray  # the places of D among the parameters
    pairs: np.ndarray  # and those of T
    upper: tuple[np.ndarray, ...]  # the places of T in its matrix

    def matrix(self, vector: np.ndarray) -> np.ndarray:
        """The entries of `pairs`, above a diagonal of zeros."""
        matrix = np.zeros((len(self.sizes),) * 2)
        matrix[self.upper] = vector[self.pairs]
        return matrix


class Straightened:
    """A posterior in those coordinates. A parameter outside `blocks` keeps its free one."""

    def __init__(self, posterior: Posterior, blocks: Sequence[_Block]) -> None:
        self.posterior, self._blocks = posterior, blocks
        graph, count = Graph(), len(posterior.priors.names)
        position, pulls = graph.inputs(count), graph.inputs(count)
        free, log_volume = list(position), graph.constant(0)
        for block in blocks:
            log_volume += _unstraighten(block, free)
        weighted = zip([*pulls, graph.constant(1)], [*free, log_volume], strict=True)
        self._there = graph.tape(position, [*free, log_volume])
        self._back = graph.tape(position + pulls, graph.derivatives_in(position)(weighted))

    def scales(self) -> np.ndarray:
        """A rough size for each coordinate, whatever the parameters' units."""
        scales = self.posterior.priors.free_moments()[1]
        for block in self._blocks:
            scales[block.sizes] = scales[block.pairs] = 1.0
        return scales

    def position(self, free: np.ndarray) -> np.ndarray:
        position = np.array(free, dtype=float)
        for block in self._blocks:
            T = np.eye(len(block.sizes)) + block.matrix(free)
            root = np.linalg.cholesky(T * np.exp(free[block.sizes]) @ T.T).T
            left = np.cumsum(root[::-1] ** 2, axis=0)[::-1]  # variance, given the earlier shocks
            position[block.sizes] = np.log(left[0])
            position[block.pairs] = np.arctanh(root[block.upper] / np.sqrt(left[block.upper]))
        return position

    def free(self, position: np.ndarray) -> tuple[np.ndarray, float]:
        """The inverse of `position`, and the log of its Jacobian determinant."""
        both = play(self._there, np.ascontiguousarray(position, float))
        return both[:-1], both[-1]

    def with_gradient(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        if not self._blocks:
            return self.posterior.with_gradient(position)
        free, log_volume = self.free(position)
        if math.isfinite(log_volume):
            value, pulls = self.posterior.with_gradient(free)
            gradient = play(self._back, joined(position, pulls))
            if np.isfinite(gradient).all():
                return value + log_volume, gradient
        return -np.inf, np.zeros(len(position))


def _unstraighten(block: _Block, point: list[Node]) -> Node:
    """Put the block's free coordinates in place of its own. Returns the log Jacobian."""
    n, sizes = len(block.sizes), [point[i] for i in block.sizes]
    places = dict(zip(zip(*block.upper, strict=True), block.pairs, strict=True))
    angles = {pair: point[place] for pair, place in places.items()}
    log_volume: Any = (n + 1) / 2 * sum(sizes) - sum(
        (n - i) * log(cosh(angles[i, j])) for i, j in angles
    )

    root = {}  # upper triangular, with root' root the covariance
    for j in range(n):
        left = exp(sizes[j] / 2)  # the shock's standard deviation, given the earlier ones
        for i in range(j):
            root[i, j], left = left * tanh(angles[i, j]), left / cosh(angles[i, j])
        root[j, j] = left
    rest: dict[tuple[int, int], Any] = {
        (i, j): sum(root[k, i] * root[k, j] for k in range(i + 1))
        for j in range(n)
        for i in range(j + 1)
    }
    for j in reversed(range(n)):  # T D T', from the last shock to the first
        point[block.sizes[j]] = log(rest[j, j])
        log_volume -= (j + 1) * point[block.sizes[j]]
        for i in range(j):
            point[places[i, j]] = entry = rest[i, j] / rest[j, j]
            for k in range(i + 1):
                rest[k, i] -= entry * rest[k, j]
    return log_volume


def triangular_blocks(names: Sequence[str]) -> list[_Block]:
    """The regimes in which each pair of correlated shocks has its entry of T estimated."""
    blocks = []
    for regime in ("_pre", "_post", ""):
        own = [x for x in names if x.startswith("D_") and _regime(x) == regime]
        shocks = [name.removeprefix("D_").removesuffix(regime) for name in own]
        links = {(a, b): f"T_{a}_{b}{regime}" for a, b in combinations(shocks, 2)}
        linked = [x for x in shocks if any(x in pair and links[pair] in names for pair in links)]
        pairs = [links[pair] for pair in combinations(linked, 2)]
        if pairs and set(pairs) <= set(names):
            sizes = np.array([names.index(f"D_{shock}{regime}") for shock in linked])
            places = np.array([names.index(name) for name in pairs])
            blocks.append(_Block(sizes, places, np.triu_indices(len(linked), 1)))
    return blocks


def _regime(name: str) -> str:
    return next((suffix for suffix in ("_pre", "_post") if name.endswith(suffix)), "")


class Terrain:
    """The coordinates in which chains move, and the relevant modes as they look there."""

    def __init__(self, posterior: Posterior, modes: Modes) -> None:
        blocks = triangular_blocks(posterior.priors.names) if len(modes.modes) > 1 else []
        self.coordinates = Straightened(posterior, blocks)
        self.density = self.coordinates.with_gradient
        found = [self._moved(mode) if blocks else mode for mode in modes.relevant]
        self._centres = np.array([mode.point for mode in found])
        self.roots = [np.linalg.cholesky(mode.covariance) for mode in found]
        self._volumes = np.array([np.log(root.diagonal()).sum() for root in self.roots])

    def nearest(self, position: np.ndarray) -> tuple[int, np.ndarray]:
        """The mode whose normal approximation is densest here, and the offset in its units."""
        gaps = zip(self.roots, position - self._centres, strict=True)
        offsets = np.array([np.linalg.solve(root, gap) for root, gap in gaps])
        best = int(np.argmin(self._volumes + (offsets**2).sum(axis=1) / 2))
        return best, offsets[best]

    def jump(self, point: Point, rng: np.random.Generator) -> Point:
        """A Metropolis move to the matching place around another mode, if there is one."""
        count = len(self.roots)
        if count == 1:
            return point
        origin, offset = self.nearest(point.position)
        target = (origin + rng.integers(1, count)) % count
        position = self._centres[target] + self.roots[target] @ offset
        if self.nearest(position)[0] != target:  # the move back would not be proposed
            return point
        proposal = Point(position, *self.density(position))
        odds = proposal.log_density - point.log_density
        odds += self._volumes[target] - self._volumes[origin]
        return proposal if np.log(rng.random()) < odds else point

    def _moved(self, mode: Mode) -> Mode:
        start = self.coordinates.position(np.array(mode.point))
        return polished(self.density, start, -np.inf, self.coordinates.scales())
