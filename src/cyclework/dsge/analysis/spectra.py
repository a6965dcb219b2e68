"""Second moments by frequency, for series that may carry a stochastic trend.

A series is `level @ x(t)` plus the running sum of `growth @ x`. A `Window` says which part of
its variance is wanted: a band of cycles, or that of its growth, by period or aggregated.
"""

from dataclasses import dataclass

import numpy as np

from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.errors import DataError, ModelError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
# Panels shrink towards frequency zero, where a persistent root puts a narrow peak.
_EDGES = np.r_[0, np.geomspace(1e-6, np.pi / 12, 14)[:-1], np.linspace(np.pi / 12, np.pi, 12)]


@dataclass(frozen=True)
class Window:
    """Frequencies in radians a period, with weights that integrate the spectrum of growth."""

    frequencies: np.ndarray
    weights: np.ndarray


def band(shortest: float, longest: float) -> Window:
    """The part of the level in cycles of `shortest` to `longest` periods: an ideal band-pass."""
    frequencies, weights = _quadrature(*_limits(shortest, longest))
    return Window(frequencies, weights / _gain_of_difference(frequencies))


def growth_over(periods: int = 1) -> Window:
    """The change in the mean of `periods` periods: 4 gives growth of annual means from quarters."""
    frequencies, weights = _quadrature(0.0, np.pi)
    # That change is the period's growth, summed twice over `periods` and divided by it.
    summed = _gain_of_difference(periods * frequencies) / _gain_of_difference(frequencies)
    return Window(frequencies, weights * (summed / periods) ** 2)


def window_covariance(
    space: StateSpace,
    shock_covariance: np.ndarray,
    window: Window,
    level: np.ndarray,
    growth: np.ndarray | float = 0.0,
) -> np.ndarray:
    """The population covariance of the series within a window. One row of `growth` serves all.

    A stack of shock covariances gives a stack of results.
    """
    if np.abs(np.linalg.eigvals(space.transition)).max() >= 1:
        raise ModelError(
            "The state has no spectrum: a root is on or outside the unit circle. "
            "Lower the persistence."
        )
    lag = np.exp(-1j * window.frequencies)[:, None, None]
    states = np.linalg.solve(np.eye(len(space.transition)) - lag * space.transition, space.impact)
    transfer = ((1 - lag) * level + growth) @ states
    spectrum = transfer @ shock_covariance[..., None, :, :] @ transfer.conj().mT
    return np.einsum("w,...wij->...ij", window.weights, spectrum.real)


def sample_band_covariance(growth: np.ndarray, shortest: float, longest: float) -> np.ndarray:
    """The data's counterpart of `band`, from the periodogram of growth (periods by series)."""
    low, high = _limits(shortest, longest)
    count = len(growth)
    frequencies = 2 * np.pi * np.arange(1, count // 2 + 1) / count
    # Each ordinate stands for a strip of frequencies, of which the band may hold a part.
    half = np.pi / count
    widths = np.clip(frequencies + half, low, high) - np.clip(frequencies - half, low, high)
    if longest > count:
        raise DataError(
            f"{count} periods say nothing of cycles {longest:g} periods long. "
            "Shorten the band or lengthen the sample."
        )
    transform = np.fft.rfft(growth, axis=0)[1:]
    weights = widths / (np.pi * count * _gain_of_difference(frequencies))
    return (transform.T * weights @ transform.conj()).real


def sample_growth_covariance(growth: np.ndarray, periods: int = 1) -> np.ndarray:
    """The data's counterpart of `growth_over`, with a year starting in every period."""
    kernel = np.convolve(np.ones(periods), np.ones(periods)) / periods
    return np.atleast_2d(np.cov([np.convolve(each, kernel, "valid") for each in growth.T]))


def _limits(shortest: float, longest: float) -> tuple[float, float]:
    if not 2 <= shortest < longest:
        raise DataError(
            f"There is no band of cycles from {shortest:g} to {longest:g} periods. "
            "Give the shorter first, and none below 2."
        )
    return 2 * np.pi / longest, 2 * np.pi / shortest


def _quadrature(low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """Gauss-Legendre nodes. The weights count negative frequencies too, and divide by 2 pi."""
    edges = np.unique(np.clip(_EDGES, low, high))
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel() / np.pi


def _gain_of_difference(frequencies: np.ndarray) -> np.ndarray:
    return 4 * np.sin(frequencies / 2) ** 2
