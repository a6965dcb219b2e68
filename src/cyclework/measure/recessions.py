"""US recessions as the NBER dates them, and the one way in which each is split among its causes."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.errors import EstimationError


class Recession(NamedTuple):
    peak: pd.Period
    trough: pd.Period

    @property
    def label(self) -> str:
        return f"{self.peak}-{self.trough}"


RECESSIONS = tuple(
    Recession(pd.Period(peak, "Q"), pd.Period(trough, "Q"))
    for peak, trough in (
        ("1929Q3", "1933Q1"),
        ("1937Q2", "1938Q2"),
        ("1945Q1", "1945Q4"),
        ("1948Q4", "1949Q4"),
        ("1953Q2", "1954Q2"),
        ("1957Q3", "1958Q2"),
        ("1960Q2", "1961Q1"),
        ("1969Q4", "1970Q4"),
        ("1973Q4", "1975Q1"),
        ("1980Q1", "1980Q3"),
        ("1981Q3", "1982Q4"),
        ("1990Q3", "1991Q1"),
        ("2001Q1", "2001Q4"),
        ("2007Q4", "2009Q2"),
        ("2019Q4", "2020Q2"),
    )
)


def recessions_within(periods: pd.PeriodIndex) -> list[Recession]:
    """The recessions that a sample covers from peak to trough."""
    first, last = periods.min().start_time, periods.max().end_time
    return [
        each for each in RECESSIONS if first <= each.peak.start_time < each.trough.end_time <= last
    ]


INITIAL, TOTAL = "initial", "total"
METHOD = (
    "A cause's part is the effect of its departure, after the peak, from the course that was "
    "expected of it at the peak. The part of conditions at the peak is what would have followed "
    "with no such surprise. The parts sum to the total."
)


def attributed(
    outcome: Callable[[Collection[str]], np.ndarray], causes: Iterable[str], total: np.ndarray
) -> dict[str, np.ndarray]:
    """The part of each cause, then INITIAL and TOTAL, as METHOD says.

    `outcome` gives what follows if only the named causes leave their expected course. `total` is
    what did follow; it must be found without `outcome`, since the sum is checked against it.
    """
    expected = outcome(())
    parts = {cause: outcome((cause,)) - expected for cause in causes} | {INITIAL: expected}
    gap = np.abs(sum(parts.values()) - total).max()
    if not gap <= 1e-6 * max(np.abs(part).max() for part in parts.values()) + 1e-12:
        raise EstimationError(
            f"The parts of {', '.join(parts)} miss their total by {gap:.2g}. "
            "Name every cause, and use a linear model."
        )
    return parts | {TOTAL: total}
