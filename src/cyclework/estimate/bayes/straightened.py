"""Coordinates in which the posterior of a covariance T D T' is nearer to a normal.

Each entry of T D T' mixes many of T and D. If the data fix some covariances and say little of
others, T and D must move together along a curved ridge, which a chain follows slowly. Here they
give way to the log variances and the partial correlations of Lewandowski, Kurowicka and Joe (2009),
each freed by arctanh. The posterior is the same, priors and all.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cyclework.estimate.bayes.posterior import Posterior

_OUT_OF_RANGE = (FloatingPointError, np.linalg.LinAlgError)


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
        free, log_volume = np.array(position, dtype=float), 0.0
        for block in self._blocks:
            root, n = _root(block, position)[0], len(block.sizes)
            reversed_root = np.linalg.cholesky((root.T @ root)[::-1, ::-1])[::-1, ::-1]
            free[block.sizes] = 2 * np.log(reversed_root.diagonal())
            free[block.pairs] = (reversed_root / reversed_root.diagonal())[block.upper]
            log_volume += (n + 1) / 2 * position[block.sizes].sum()
            log_volume -= (n - block.upper[0]) @ np.log(np.cosh(position[block.pairs]))
            log_volume -= np.arange(1, n + 1) @ free[block.sizes]
        return free, log_volume

    def with_gradient(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        try:
            with np.errstate(all="raise", under="ignore"):
                free, log_volume = self.free(position)
                value, gradient = self.posterior.with_gradient(free)
                for block in self._blocks:
                    _pull_back(block, gradient, free, position)
        except _OUT_OF_RANGE:
            return -np.inf, np.zeros(len(position))
        return value + log_volume, gradient


def _root(block: _Block, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """R, upper triangular with R'R the covariance, and each shock's (column's) standard deviation
    given the shocks before each row."""
    angles = block.matrix(position)
    left = np.exp(position[block.sizes] / 2) / np.cumprod(np.cosh(angles), axis=0) * np.cosh(angles)
    return left * (np.tanh(angles) + np.eye(len(left))), left


def _pull_back(block: _Block, gradient: np.ndarray, free: np.ndarray, position: np.ndarray) -> None:
    """Turn the block's part of a gradient in `free` into one in `position`, with the Jacobian's."""
    n, (root, left) = len(block.sizes), _root(block, position)
    T, partial = np.eye(n) + block.matrix(free), np.tanh(block.matrix(position))
    d_inner = np.diag(gradient[block.sizes] - np.arange(1, n + 1))
    d_inner = (d_inner + np.triu(T.T @ block.matrix(gradient), 1)) / np.exp(free[block.sizes])
    inverse = np.linalg.inv(T)
    d_root = root @ inverse.T @ (d_inner + d_inner.T) @ inverse
    so_far = np.cumsum(d_root * root, axis=0)
    d_angles = d_root * left * (1 - partial**2) - partial * (so_far[-1] - so_far)
    gradient[block.sizes] = (so_far[-1] + n + 1) / 2
    gradient[block.pairs] = d_angles[block.upper] - (n - block.upper[0]) * partial[block.upper]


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
