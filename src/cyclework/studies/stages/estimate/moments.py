"""The moments that the paper is about: in samples, actual or simulated, and by frequency."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.measure.inventory_facts import correlation, hp_matrix
from cyclework.studies.stages.model.series import aggregates, available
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


Bands = Sequence[tuple[int, int]]
BUSINESS_CYCLE = (8, 32)  # quarters
_SERIES = ["gdp", "sales", "consumption", "hours", "inventories"]
_CYCLES = "Cycles of {}-{} quarters"
_GROWTH = {"Quarterly growth": 1, "Annual growth": 4}


def covariance_in(
    window: spectra.Window, solution: Solution, shocks: np.ndarray, names: Sequence[str]
) -> np.ndarray:
    """Of the named series at those frequencies. `shocks` is the innovations' covariance."""
    level, growth = aggregates(solution, names)
    assert growth is not None
    return spectra.window_covariance(solution.space, shocks, window, level, growth)


def model_moments(draws: Sequence[SolvedModel], bands: Bands, growth: bool = True) -> pd.DataFrame:
    """Median and band by frequency and moment, at the mean of the regimes' covariances."""
    windows = {_CYCLES.format(*each): spectra.band(*each) for each in bands}
    windows |= {label: spectra.growth_over(n) for label, n in _GROWTH.items() if growth}

    def moments(solved: SolvedModel) -> pd.Series:
        solution, shocks = solved.solution, (solved.covariance(0) + solved.covariance(-1)) / 2
        names = available(solution, _SERIES)
        return _moments({k: covariance_in(x, solution, shocks, names) for k, x in windows.items()})

    values = [moments(solved) for solved in draws]
    return band_summary(values, values[0].index)


def data_moments(sample: pd.DataFrame, bands: Bands) -> pd.Series:
    rates = sample[_SERIES].assign(hours=sample["hours"].diff()).dropna().to_numpy()
    return _moments(
        {_CYCLES.format(*each): spectra.sample_band_covariance(rates, *each) for each in bands}
        | {label: spectra.sample_growth_covariance(rates, n) for label, n in _GROWTH.items()}
    )


def _moments(covariances: dict[str, np.ndarray]) -> pd.Series:
    parts = {label: pd.Series(_of_covariance(each)) for label, each in covariances.items()}
    return pd.concat(parts, names=["frequency", "moment"])


def _of_covariance(covariance: np.ndarray) -> dict[str, float]:
    """The moments of a covariance of _SERIES, which may lack the last, inventories."""
    gdp, sales, consumption, hours, *stocks = np.eye(len(covariance))

    def sd(a: np.ndarray) -> float:
        return np.sqrt(a @ covariance @ a)

    def correlation(a: np.ndarray, b: np.ndarray) -> float:
        return a @ covariance @ b / (sd(a) * sd(b))

    moments = {
        "sd_gdp": 100 * sd(gdp),
        "relative_sd_consumption": sd(consumption) / sd(gdp),
        "relative_sd_hours": sd(hours) / sd(gdp),
        "productivity_gdp": correlation(gdp - hours, gdp),
    }
    if stocks:
        moments["variance_gdp_sales"] = (sd(gdp) / sd(sales)) ** 2
        moments["investment_sales"] = correlation(gdp - sales, sales)
        moments["ratio_gdp"] = correlation(stocks[0] - sales, gdp)
    return moments
