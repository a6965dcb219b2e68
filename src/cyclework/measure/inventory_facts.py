"""The business-cycle facts about inventories, measured alike on real and simulated histories."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.trends import hp_cycle

FACTS = (
    "output_sd",
    "relative_sd",
    "investment_output_correlation",
    "investment_sales_correlation",
    "ratio_output_correlation",
    "ratio_autocorrelation",
    "recession_share",
)
SHORTEST = 24  # quarters
_WINDOW = 2  # quarters on each side of a turning point, and the shortest recession


def inventory_facts(logs: np.ndarray, smoothing: float) -> dict[str, float]:
    """FACTS from one history: quarters by log output, final sales and, if there are any, stocks.

    Inventory investment is log output less log sales: to first order, its share of output. A fact
    that the history cannot give is NaN.
    """
    if len(logs) < SHORTEST:
        raise DataError(
            f"{len(logs)} quarters are too few for inventory facts. Give {SHORTEST} or more."
        )
    output, sales, *stocks = (hp_matrix(len(logs), smoothing) @ logs).T
    facts = dict.fromkeys(FACTS, np.nan) | {
        "output_sd": 100 * output.std(ddof=1),
        "relative_sd": output.std() / sales.std(),
        "recession_share": recession_share(logs, dated_recessions(logs[:, 0])),
    }
    if stocks:
        investment, ratio = output - sales, stocks[0] - sales
        facts |= {
            "investment_output_correlation": correlation(investment, output),
            "investment_sales_correlation": correlation(investment, sales),
            "ratio_output_correlation": correlation(ratio, output),
            "ratio_autocorrelation": correlation(ratio[1:], ratio[:-1]),
        }
    return facts


def dated_recessions(output: np.ndarray) -> list[tuple[int, int]]:
    """Positions of peaks and troughs, by a quarterly rule in the manner of Bry and Boschan.

    A turning point is the highest or lowest of the five quarters around it. Of several peaks in a
    row the highest stays, of several troughs the lowest. A recession lasts two quarters or more.
    """
    windows = np.lib.stride_tricks.sliding_window_view(output, 2 * _WINDOW + 1)
    signs = (windows.argmax(axis=1) == _WINDOW).astype(int) - (windows.argmin(axis=1) == _WINDOW)
    turns: list[tuple[int, int]] = []
    for start in np.flatnonzero(signs):
        t, sign = int(start) + _WINDOW, signs[start]
        if not turns or turns[-1][1] != sign:
            turns.append((t, sign))
        elif sign * (output[t] - output[turns[-1][0]]) > 0:
            turns[-1] = t, sign
    return [
        (peak, trough)
        for (peak, sign), (trough, _) in pairwise(turns)
        if sign > 0 and trough - peak >= _WINDOW and output[trough] < output[peak]
    ]


def recession_share(logs: np.ndarray, recessions: Sequence[tuple[int, int]]) -> float:
    """Of the fall in output, summed over the recessions, the part that is no fall in sales."""
    if not recessions:
        return np.nan
    peaks, troughs = np.transpose(recessions)
    output, sales = (logs[troughs, :2] - logs[peaks, :2]).sum(axis=0)
    return float(1 - sales / output)


@cache
def hp_matrix(quarters: int, smoothing: float) -> np.ndarray:
    """The filter is linear, so one matrix serves the thousands of histories of one length."""
    periods = pd.period_range("2000Q1", periods=quarters, freq="Q")
    return np.column_stack([hp_cycle(pd.Series(e, periods), smoothing) for e in np.eye(quarters)])


def correlation(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.corrcoef(a, b)[0, 1])
