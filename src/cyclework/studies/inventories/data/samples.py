"""The samples that are estimated on: their detrended series and their ratios."""

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError
from cyclework.measure.left_out import blank_periods, blanked, hp_cycle_around
from cyclework.measure.spans import between
from cyclework.studies.inventories.data.series import goods_share
from cyclework.studies.inventories.settings import MAIN_CASE, POST, PRE, SampleSettings, Trend

_QUANTITIES = ("Yg", "Ys", "C", "I", "Ig", "Is", "F", "M", "GDP")
_HP_SMOOTHING = 1600


def split(series: pd.DataFrame, sample: SampleSettings) -> dict[str, pd.DataFrame]:
    """By case: the whole sample, its part before the break, and that from the break on."""
    start, end = series.index[0], series.index[-1]
    first, middle = pd.Period(sample.first), pd.Period(sample.break_period)
    last = pd.Period(sample.last) if sample.last else end
    if first < start or last > end or middle + 16 > end:
        raise ConfigError(
            f"The inventories data run from {start} to {end}. Set `first`, `break_period` and "
            "`last` of `inventories.sample` well within that span."
        )
    spans = {MAIN_CASE: (first, last), PRE: (first, middle - 1), POST: (middle, last)}
    kept = blanked(series, sample.left_out)
    return {name: kept.loc[since:until] for name, (since, until) in spans.items()}


def cycles(series: pd.DataFrame, trend: Trend) -> pd.DataFrame:
    """Logs of the quantities per person and of the relative price, each less its own trend."""
    levels = {name: series[f"{name}_real"] / series["population"] for name in _QUANTITIES}
    logs = pd.DataFrame(levels | {"price": series["price"]}).apply(np.log)
    blank = blank_periods(logs)
    if trend == "hp":
        return logs.apply(hp_cycle_around, args=(_HP_SMOOTHING, blank))
    powers = np.vander(np.linspace(-1, 1, len(logs)), {"linear": 2, "quadratic": 3}[trend])
    seen = ~logs.index.isin(blank)
    return logs - powers @ np.linalg.lstsq(powers[seen], logs[seen].to_numpy())[0]


def mean_ratio(series: pd.DataFrame, name: str) -> float:
    """Over quarterly goods output, in current dollars."""
    return float((series[f"{name}_nominal"] / series["Yg_nominal"]).mean())


def data_ratios(
    series: pd.DataFrame, calibration: dict[str, float], capital: pd.DataFrame | None = None
) -> dict[str, float]:
    """The five ratios that the steady state matches.

    Without measured `capital`, each sector's is the stock that its investment would keep up.
    """
    ratios = {key: mean_ratio(series, x) for key, x in (("f", "F"), ("m", "M"), ("y_s", "Ys"))}
    if capital is None:
        return ratios | {
            f"k_{sector}": mean_ratio(series, f"I{sector}") / calibration[f"delta_K{sector}"]
            for sector in "gs"
        }
    in_goods = goods_share(capital) * capital[["goods", "real_estate", "services"]].sum(axis=1)
    # Stocks are valued at the end of the year, and so are set against its last quarter.
    output = series["Yg_nominal"][pd.PeriodIndex(series.index).quarter == 4]
    years = output.index[0].year, output.index[-1].year
    return ratios | {
        key: float(np.nanmean(between(stock, *years).to_numpy() / output.to_numpy()))
        for key, stock in (("k_g", in_goods), ("k_s", capital.sum(axis=1) - in_goods))
    }
