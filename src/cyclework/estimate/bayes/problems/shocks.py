"""The shocks' covariance in each regime, from the parameters, and its gradient in them.

A regime is one side of the break, or one scaled period. The first and the last are the two sides.
"""

from typing import NamedTuple

import numpy as np

from cyclework.compiled import compiled
from cyclework.dsge.solving.linalg import cholesky_in_place
from cyclework.errors import EstimationError

_ROUNDING = 1e-12  # so that a correlation of exactly one passes


class ShockPlaces(NamedTuple):
    """Places among the parameters, by regime and then by shock.

    `entries` are an upper triangle: standard deviations on the diagonal and correlations above it,
    or, if `triangular`, D on the diagonal and T above it, for T D T'. An innovation is then
    multiplied by its `units` and by 1 + (scale - 1) decay^age (Lenza and Primiceri 2022).
    """

    entries: np.ndarray
    triangular: bool
    units: np.ndarray
    scales: np.ndarray
    decay: int
    ages: np.ndarray


def shock_covariances(every: np.ndarray, places: ShockPlaces) -> np.ndarray:
    possible, covariances = fill_covariances(every, places)
    if not possible and (every[places.entries].diagonal(axis1=1, axis2=2) < 0).any():
        raise EstimationError("A shock's variance or standard deviation is negative. Raise it.")
    if not possible:
        raise EstimationError("These correlations are impossible together. Make them smaller.")
    return covariances


@compiled
def fill_covariances(every: np.ndarray, places: ShockPlaces) -> tuple[bool, np.ndarray]:
    n, triangular, possible = len(places.units), places.triangular, True
    covariances, correlations = np.empty(places.entries.shape), np.empty((n, n))
    for r in range(len(covariances)):
        given, factors = _in_regime(every, places, r)
        for i in range(n):
            possible = possible and not given[i, i] < 0
            for j in range(i + 1):
                if triangular:
                    entry = given[i, i] * (given[j, i] if j < i else 1.0)
                    for k in range(i + 1, n):
                        entry += given[i, k] * given[k, k] * given[j, k]
                else:
                    correlation = given[j, i] if j < i else 1.0
                    correlations[i, j] = correlation + _ROUNDING * (i == j)
                    entry = given[i, i] * correlation * given[j, j]
                covariances[r, i, j] = covariances[r, j, i] = factors[i] * factors[j] * entry
        possible = possible and (triangular or cholesky_in_place(correlations))
    return possible, covariances


@compiled
def add_shock_gradient(
    every: np.ndarray, places: ShockPlaces, d_covariances: np.ndarray, d_every: np.ndarray
) -> None:
    """Add a function's derivatives in the parameters, given those in the covariances."""
    n, triangular, decay = len(places.units), places.triangular, every[places.decay]
    for r in range(len(d_covariances)):
        (given, factors), at, age = _in_regime(every, places, r), places.entries[r], places.ages[r]
        d_factors = np.zeros(n)
        for i in range(n):
            for j in range(i + 1):
                d_entry = d_covariances[r, i, j] + (d_covariances[r, j, i] if j < i else 0.0)
                pull = d_entry * factors[i] * factors[j]
                # The entry is a sum of terms, each the product of three of `given`.
                for k in range(i, n if triangular else i + 1):
                    first = (i, k) if triangular else (j, j)
                    a = given[first] if k > i or not triangular else 1.0
                    c = given[j, k] if j < k else 1.0
                    d_every[at[k, k]] += pull * a * c
                    if k > i or not triangular:
                        d_every[at[first]] += pull * given[k, k] * c
                    if j < k:
                        d_every[at[j, k]] += pull * a * given[k, k]
                    d_factors[i] += d_entry * a * given[k, k] * c * factors[j]
                    d_factors[j] += d_entry * a * given[k, k] * c * factors[i]
        for i in range(n):
            pull, scale = d_factors[i] * places.units[i], places.scales[r, i]
            d_every[scale] += pull * decay**age
            d_every[places.decay] += pull * (every[scale] - 1) * age * decay ** max(age - 1, 0)


@compiled
def _in_regime(every: np.ndarray, places: ShockPlaces, r: int) -> tuple[np.ndarray, np.ndarray]:
    """Its triangle of entries, and the factor on each innovation."""
    n, left = len(places.units), every[places.decay] ** places.ages[r]
    given, factors = np.empty((n, n)), np.empty(n)
    for i in range(n):
        factors[i] = places.units[i] * (1 + (every[places.scales[r, i]] - 1) * left)
        for j in range(n):
            given[i, j] = every[places.entries[r, i, j]]
    return given, factors
