"""Artificial samples from a solved model, to measure as one measures the data."""

import numpy as np
import pandas as pd

from cyclework.dsge.moments import state_covariance
from cyclework.dsge.responses import simulate
from cyclework.dsge.solution import StateSpace
from cyclework.estimate.bayes.model_likelihood import SolvedModel


def draw_states(
    space: StateSpace, covariances: np.ndarray, regimes: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """A state for each entry of `regimes`, which picks that period's shock covariance.

    The path starts from the stationary distribution of its first regime.
    """
    spread = _root(state_covariance(space, covariances[regimes[0]]))
    before = spread @ rng.standard_normal(len(spread))
    roots = np.array([_root(covariance) for covariance in covariances])
    noise = rng.standard_normal((len(regimes), roots.shape[1]))
    return simulate(space, np.einsum("tij,tj->ti", roots[regimes], noise), before)


def draw_sample(economy: SolvedModel, like: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A simulated twin of the estimation sample: its dates, gaps, break and measurement errors."""
    space, noise = economy.space, economy.noise
    covariances = noise.shocks.reshape(-1, *noise.shocks.shape[-2:])
    regimes = np.zeros(len(like), int) if noise.regimes is None else noise.regimes
    values = space.mean + draw_states(space, covariances, regimes, rng) @ space.design.T
    if noise.measurement is not None:
        values += np.sqrt(noise.measurement) * rng.standard_normal(values.shape)
    return pd.DataFrame(values, like.index, like.columns).where(like.notna())


def _root(covariance: np.ndarray) -> np.ndarray:
    """The symmetric square root: unique, and defined for a singular covariance too."""
    values, vectors = np.linalg.eigh(covariance)
    return vectors * np.sqrt(values.clip(0)) @ vectors.T
