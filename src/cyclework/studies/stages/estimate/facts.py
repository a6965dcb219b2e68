"""The facts that the paper is about, measured alike on actual and simulated samples."""

import numpy as np
import pandas as pd

from cyclework.measure.inventory_facts import hp_matrix
from cyclework.studies.stages.settings import REGIMES

SMOOTHING = 1600


def cycles(logs: np.ndarray) -> np.ndarray:
    """Quarters by series, less their Hodrick-Prescott trends."""
    return hp_matrix(len(logs), SMOOTHING) @ logs


def cycle_facts(logs: np.ndarray) -> dict[str, float]:
    """Of log GDP and hours and, if they follow, final sales and inventories."""
    gdp, hours, *others = cycles(logs).T
    facts = {
        "sd_gdp": 100 * gdp.std(ddof=1),
        "relative_sd_hours": hours.std() / gdp.std(),
        "productivity_gdp": correlation(gdp - hours, gdp),
        "productivity_hours": correlation(gdp - hours, hours),
    }
    if others:
        sales, stocks = others
        facts["variance_gdp_sales"] = gdp.var() / sales.var()
        facts["investment_sales"] = correlation(gdp - sales, sales)
        facts["ratio_gdp"] = correlation(stocks - sales, gdp)
    return facts


def observed_facts(
    sample: pd.DataFrame, break_period: str, stocks_over_gdp: float
) -> dict[tuple[str, str], float]:
    """By regime and fact. Quarters on either side of a gap are joined.

    Final sales are no observable. They are taken as GDP less the change in stocks, which is the
    stocks' growth times `stocks_over_gdp`, so that a simulated sample has them too.
    """
    names = ["gdp", "hours", *(["inventories"] if "inventories" in sample else [])]
    growth = sample[names].assign(hours=sample["hours"].diff()).dropna()
    after = growth.index >= pd.Period(break_period)
    facts: dict[tuple[str, str], float] = {}
    for regime, rates in zip(REGIMES, (growth[~after], growth[after]), strict=True):
        gdp, hours, *stocks = rates.to_numpy().cumsum(axis=0).T
        logs, found = [gdp, hours], {}
        if stocks:
            added = rates["inventories"].to_numpy()
            logs += [gdp - stocks_over_gdp * added, *stocks]
            found["inventory_autocorrelation"] = correlation(added[1:], added[:-1])
        found = cycle_facts(np.column_stack(logs)) | found
        facts |= {(regime, name): value for name, value in found.items()}
    return facts


def correlation(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.corrcoef(a, b)[0, 1])
