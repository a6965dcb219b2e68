"""Population moments by frequency, beside the data's (section 10)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge import spectra
from cyclework.dsge.solution import Solution
from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.studies.stages.model.series import aggregates, available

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


def moments_in(window: spectra.Window, solution: Solution, shocks: np.ndarray) -> dict[str, float]:
    return _of_covariance(covariance_in(window, solution, shocks, available(solution, _SERIES)))


def model_moments(draws: Sequence[SolvedModel], bands: Bands, growth: bool = True) -> pd.DataFrame:
    """Median and band by frequency and moment, at the mean of the regimes' covariances."""
    windows = {_CYCLES.format(*each): spectra.band(*each) for each in bands}
    windows |= {label: spectra.growth_over(n) for label, n in _GROWTH.items() if growth}

    def moments(economy: SolvedModel) -> pd.Series:
        solution, shocks = economy.solution, economy.noise.shocks.mean(axis=0)
        names = available(solution, _SERIES)
        return _moments({k: covariance_in(x, solution, shocks, names) for k, x in windows.items()})

    values = [moments(economy) for economy in draws]
    return band_summary(values, values[0].index)


def data_moments(sample: pd.DataFrame, bands: Bands, growth: bool = True) -> pd.Series:
    rates = sample[_SERIES].assign(hours=sample["hours"].diff()).dropna().to_numpy()
    return _moments(
        {_CYCLES.format(*each): spectra.sample_band_covariance(rates, *each) for each in bands}
        | {
            label: spectra.sample_growth_covariance(rates, n)
            for label, n in _GROWTH.items()
            if growth
        }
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
