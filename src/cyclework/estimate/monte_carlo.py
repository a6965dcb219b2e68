"""Statistics that rest on random draws, and how far other draws would move them."""

import math
from collections.abc import Mapping
from statistics import NormalDist
from typing import Any, Self

import pandas as pd

_NORMAL = NormalDist()


class Drawn(float):
    """A statistic with its Monte Carlo standard error, which is NaN if it is not known."""

    error: float

    def __new__(cls, value: float, error: float = math.nan) -> Self:
        drawn = super().__new__(cls, value)
        drawn.error = error
        return drawn


def drawn(statistics: Mapping[str, float]) -> dict[str, float]:
    """Mark all as resting on draws. Those that have an error keep it."""
    return {key: x if isinstance(x, Drawn) else Drawn(x) for key, x in statistics.items()}


def quantile_error(p: float, count: float) -> float:
    """That of a quantile of `count` independent draws from the standard normal distribution."""
    return math.sqrt(p * (1 - p) / count) / _NORMAL.pdf(_NORMAL.inv_cdf(p))


def drawn_band(
    centre: float, low: float, high: float, count: float, coverage: float = 0.9
) -> tuple[float, float, float]:
    """A median and the ends of its band, from `count` independent draws.

    The errors are those of a normal distribution with the band's width. With no band, there were
    no draws.
    """
    tail = (1 - coverage) / 2
    sd = 0.0 if math.isnan(low) else (high - low) / (-2 * _NORMAL.inv_cdf(tail))

    def quantile(value: float, p: float) -> Drawn:
        return Drawn(value, sd * quantile_error(p, count))

    return quantile(centre, 0.5), quantile(low, tail), quantile(high, tail)


def drawn_centres(bands: pd.DataFrame, centre: str, count: float) -> dict[Any, float]:
    """By row, the column `centre` of a table with the 90% bands `low` and `high`."""
    rows = bands[[centre, "low", "high"]].itertuples()
    return {label: drawn_band(middle, low, high, count)[0] for label, middle, low, high in rows}
