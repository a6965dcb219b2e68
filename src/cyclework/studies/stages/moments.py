"""Population moments by frequency, beside the data's (section 10)."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from cyclework.dsge import spectra
from cyclework.dsge.solution import Solution
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import blank_periods, left_out_note
from cyclework.studies.stages.fitted import Fitted, summary, with_bands
from cyclework.studies.stages.labels import MODELS
from cyclework.studies.stages.series import aggregates, available

Bands = Sequence[tuple[int, int]]
_SERIES = ["gdp", "sales", "consumption", "hours", "inventories"]
_GROWTH = {"Quarterly growth": 1, "Annual growth": 4}
MOMENTS = {
    "sd_gdp": "S.d. of GDP, percent",
    "relative_sd_consumption": "S.d. of consumption over GDP's",
    "relative_sd_hours": "S.d. of hours over GDP's",
    "productivity_gdp": "Correlation of GDP per hour with GDP",
    "variance_gdp_sales": "Variance of GDP over that of final sales",
    "investment_sales": "Correlation of inventory investment with final sales",
    "ratio_gdp": "Correlation of the inventory-sales ratio with GDP",
}


def windows(bands: Bands) -> dict[str, spectra.Window]:
    return {
        **{_band_label(*each): spectra.band(*each) for each in bands},
        **{label: spectra.growth_over(quarters) for label, quarters in _GROWTH.items()},
    }


def population_moments(
    solution: Solution, covariance: np.ndarray, over: Mapping[str, spectra.Window]
) -> dict[tuple[str, str], float]:
    loadings = aggregates(solution, available(solution, _SERIES))
    return _moments(
        {
            label: spectra.window_covariance(solution.space, covariance, window, *loadings)
            for label, window in over.items()
        }
    )


def data_moments(sample: pd.DataFrame, bands: Bands) -> dict[tuple[str, str], float]:
    growth = sample[_SERIES].assign(hours=sample["hours"].diff()).dropna().to_numpy()
    return _moments(
        {
            **{_band_label(*each): spectra.sample_band_covariance(growth, *each) for each in bands},
            **{label: spectra.sample_growth_covariance(growth, n) for label, n in _GROWTH.items()},
        }
    )


def frequency_table(fits: Mapping[str, Fitted], sample: pd.DataFrame, bands: Bands) -> Table:
    over = windows(bands)
    data = (
        pd.Series(data_moments(sample, bands)).rename_axis(["frequency", "moment"]).to_frame("data")
    )
    display = data.rename(columns={"data": "Data"})
    for model, fit in fits.items():
        draws = pd.DataFrame(
            [population_moments(e.solution, e.noise.shocks.mean(axis=0), over) for e in fit.draws]
        )
        rows = summary(draws, pd.MultiIndex.from_tuples(draws.columns, names=data.index.names))
        data[[f"{model}_{name}" for name in rows]] = rows.reindex(data.index)
        display[MODELS[model]] = with_bands(rows, 2)
    note = (
        f"Logs per person, {sample.index[0]} to {sample.index[-1]}. Inventory investment is log "
        "GDP less log final sales. Annual growth is that of four-quarter means of the logs. "
        "Models: the spectrum integrated, at the mean of the two covariance matrices; posterior "
        "medians and 90% bands. Data: the periodogram summed over each band; its sampling error "
        "is not in the bands." + left_out_note(blank_periods(sample))
    )
    return Table("Moments by frequency", data, note, 2, labelled(display))


def labelled(display: pd.DataFrame) -> pd.DataFrame:
    """Rows by frequency and moment, in words."""
    shown = display.rename(index=MOMENTS).rename_axis(["Frequency", "Moment"]).reset_index()
    return shown.assign(Frequency=shown["Frequency"].mask(shown["Frequency"].duplicated(), ""))


def _band_label(shortest: int, longest: int) -> str:
    return f"Cycles of {shortest}-{longest} quarters"


def _moments(covariances: Mapping[str, np.ndarray]) -> dict[tuple[str, str], float]:
    return {
        (label, name): value
        for label, covariance in covariances.items()
        for name, value in _of_covariance(covariance).items()
    }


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
