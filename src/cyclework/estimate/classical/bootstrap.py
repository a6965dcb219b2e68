"""The residual bootstrap: seeded resampling, and percentile bands."""

import zlib
from typing import NamedTuple

import numpy as np

from cyclework.estimate.classical.maximum_likelihood import Array


class Band(NamedTuple):
    low: Array
    high: Array


def replication_stream(seed: int, name: str, replication: int) -> np.random.Generator:
    """One replication's random numbers, the same however replications are shared among jobs."""
    return np.random.default_rng([seed, zlib.crc32(name.encode()), replication])


def resampled(residuals: Array, periods: int, random: np.random.Generator) -> Array:
    """Rows drawn with replacement. They are centred first, since the model's have mean zero."""
    return (residuals - residuals.mean(axis=0))[random.integers(len(residuals), size=periods)]


def percentile_band(draws: Array, coverage: float) -> Band:
    """Order statistics along the first axis: for 90% of 500 draws, the 25th and the 475th."""
    # Rounded, because 500 × (1 − 0.9) / 2 is not quite 25 in binary.
    ranks = np.ceil(np.round(len(draws) * np.array([1 - coverage, 1 + coverage]) / 2, 9))
    low, high = np.sort(draws, axis=0)[np.maximum(ranks.astype(int), 1) - 1]
    return Band(low, high)
