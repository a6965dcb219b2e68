"""A three-variable autoregression as a Markov chain on a grid of boxes.

Tauchen (1986) rotates the variables until their shocks are independent. Here they keep their own
axes and a dense covariance, so that each axis can be cut where detail matters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import ndtr, roots_legendre

from cyclework.errors import ModelError

_SMALLEST_EIGENVALUE = 1e-4  # of the shocks' correlations; quadrature slows as it nears zero
_SMALLEST_MASS = 1e-6  # box probabilities are good to about 1e-12, whatever their sum


@dataclass(frozen=True)
class Chain:
    """s' = mean + P (s − mean) + ε, ε ~ N(0, covariance), with s' rounded to its box's midpoint.

    `edges` cut each axis into bins. The boxes are ordered with the first axis varying fastest.
    """

    mean: np.ndarray
    P: np.ndarray
    covariance: np.ndarray
    edges: Sequence[np.ndarray]

    @property
    def states(self) -> np.ndarray:
        """The boxes' midpoints, a row each."""
        midpoints = [(cuts[:-1] + cuts[1:]) / 2 for cuts in self.edges]
        axes = np.meshgrid(*midpoints, indexing="ij")
        return np.column_stack([axis.ravel(order="F") for axis in axes])

    def masses(self, origins: np.ndarray) -> np.ndarray:
        """The probability of each box, a row for each origin. What is missing lies off the grid."""
        forecasts = self.mean + (origins - self.mean) @ self.P.T
        return box_probabilities(forecasts, self.covariance, self.edges)

    def transitions(self, origins: np.ndarray) -> np.ndarray:
        """`masses`, rescaled so that each row sums to one. Origins need not be on the grid."""
        masses = self.masses(origins)
        inside = masses.sum(axis=1, keepdims=True)
        if inside.min() < _SMALLEST_MASS:
            raise ModelError(
                f"From the state {origins[inside.argmin()].round(3).tolist()} the process is all "
                "but sure to leave the grid of the Markov chain. Widen the grid."
            )
        return masses / inside


def box_probabilities(
    means: np.ndarray, covariance: np.ndarray, edges: Sequence[np.ndarray]
) -> np.ndarray:
    """The mass that a trivariate normal puts in each box, a row for each row of `means`."""
    if len(edges) != 3 or any(len(cuts) < 2 or (np.diff(cuts) <= 0).any() for cuts in edges):
        raise ModelError("A grid needs three axes, each with two or more edges in rising order.")
    sd = np.sqrt(np.diag(covariance))
    if not (sd > 0).all():
        raise ModelError("A shock has no variance. Give each of the three a positive one.")
    # The first variable lies on the last axis, which varies fastest.
    bounds = [
        np.expand_dims((cuts - means[:, [i]]) / sd[i], tuple({1, 2, 3} - {3 - i}))
        for i, cuts in enumerate(edges)
    ]
    mass = _normal_cdf(bounds, covariance / np.outer(sd, sd))
    for axis in (1, 2, 3):
        mass = np.diff(mass, axis=axis)
    return mass.clip(min=0).reshape(len(means), -1)


def _normal_cdf(b: list[np.ndarray], correlation: np.ndarray) -> np.ndarray:
    """By Plackett's identity: integrate from independence as the correlations are scaled up.

    The derivative in one correlation is that pair's density at its bounds, times the conditional
    probability of the third variable.
    """
    smallest = np.linalg.eigvalsh(correlation)[0]
    if smallest < _SMALLEST_EIGENVALUE:
        raise ModelError(
            "The shocks are almost perfectly correlated, so a grid of boxes cannot represent "
            "them. Use a process whose covariance has full rank."
        )
    # The integrand is singular at a scale of 1 / (1 − smallest), just past the interval's end.
    nodes, weights = roots_legendre(math.ceil(8 / math.sqrt(smallest)))
    total = ndtr(b[0]) * ndtr(b[1]) * ndtr(b[2])
    for scale, weight in zip((nodes + 1) / 2, weights / 2, strict=True):
        R = scale * correlation + (1 - scale) * np.eye(3)
        for i, j in combinations(range(3), 2):
            k, spread = 3 - i - j, 1 - R[i, j] ** 2
            distance = (b[i] ** 2 - 2 * R[i, j] * b[i] * b[j] + b[j] ** 2) / spread
            density = np.exp(-distance / 2) / (2 * np.pi * np.sqrt(spread))
            slopes = np.linalg.solve(R[np.ix_([i, j], [i, j])], R[[i, j], k])
            sd = np.sqrt(1 - slopes @ R[[i, j], k])
            third = ndtr(b[k] / sd - (slopes[0] * b[i] + slopes[1] * b[j]) / sd)
            total += weight * correlation[i, j] * density * third
    return total
