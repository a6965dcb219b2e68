"""The samples that are estimated on: their detrended series and their ratios."""

from functools import cache

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError
from cyclework.measure.index_numbers import Component, tornqvist
from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.measure.spans import between
from cyclework.studies.inventories.data.series import goods_share
from cyclework.studies.inventories.settings import (
    FULL,
    MAIN_CASE,
    POST,
    PRE,
    Filter,
    SampleSettings,
)

_QUANTITIES = ("Yg", "Ys", "C", "I", "Ig", "Is", "F", "M", "GDP")
_HP_SMOOTHING = 1600
BAND_PASS = 3, 32  # quarters


def split(series: pd.DataFrame, sample: SampleSettings) -> dict[str, pd.DataFrame]:
    """By case: the whole sample, that in levels, and its parts before the break and from it on."""
    start, end = series.index[0], series.index[-1]
    first, middle = pd.Period(sample.first), pd.Period(sample.break_period)
    last = pd.Period(sample.last) if sample.last else end
    if first < start or last > end or middle + 16 > end:
        raise ConfigError(
            f"The inventories data run from {start} to {end}. Set `first`, `break_period` and "
            "`last` of `inventories.sample` well within that span."
        )
    sooner = min(last, pd.Period(sample.last_in_levels or last))
    spans = {MAIN_CASE: (first, last), FULL: (first, sooner)}
    spans |= {PRE: (first, middle - 1), POST: (middle, sooner)}
    kept = blanked(series, sample.left_out)
    return {name: kept.loc[since:until] for name, (since, until) in spans.items()}


def log_levels(series: pd.DataFrame) -> pd.DataFrame:
    """Of the quantities per person and of the relative price."""
    levels = {name: series[f"{name}_real"] / series["population"] for name in _QUANTITIES}
    return pd.DataFrame(levels | {"price": series["price"]}).apply(np.log)


def cycles(series: pd.DataFrame, trend: Filter, until: pd.Period | None = None) -> pd.DataFrame:
    """`log_levels`, each less its own trend."""
    return detrended(log_levels(series), trend, until)


def detrended(logs: pd.DataFrame, trend: Filter, until: pd.Period | None = None) -> pd.DataFrame:
    """Actual or simulated series less their trends, on which no gap has any pull.

    With `until`, the trends are fitted to the quarters up to that one and carried on from there.
    """
    unseen = logs.isna().any(axis=1).to_numpy() | (logs.index > (until or logs.index[-1]))
    if trend == "hp":
        cycle = _hp_matrix(tuple(unseen)) @ logs.fillna(0).to_numpy()
        return pd.DataFrame(cycle, logs.index, logs.columns).where(logs.notna())
    if trend == "band_pass":
        assert until is None, "a two-sided filter has no trend to carry on"
        return _band_passed(detrended(logs, "quadratic"))
    powers = np.vander(np.linspace(-1, 1, len(logs)), {"linear": 2, "quadratic": 3}[trend])
    return logs - powers @ np.linalg.lstsq(powers[~unseen], logs[~unseen].to_numpy())[0]


@cache
def _hp_matrix(unseen: tuple[bool, ...]) -> np.ndarray:
    """The filter is linear, so one matrix serves every simulated twin of a sample."""
    periods = pd.period_range("2000Q1", periods=len(unseen), freq="Q")
    units = pd.DataFrame(np.eye(len(unseen)), periods)
    return units.apply(hp_cycle_around, args=(_HP_SMOOTHING, periods[list(unseen)])).to_numpy()


def _band_passed(logs: pd.DataFrame) -> pd.DataFrame:
    """Christiano and Fitzgerald's filter, with straight lines across any gap."""
    from statsmodels.tsa.filters.cf_filter import cffilter  # slow to import, and seldom needed

    cycle, _ = cffilter(logs.interpolate(limit_direction="both").to_numpy(), *BAND_PASS)
    return pd.DataFrame(cycle.reshape(logs.shape), logs.index, logs.columns).where(logs.notna())


def described_logs(series: pd.DataFrame) -> pd.DataFrame:
    """Logs per person of private GDP, its final sales, and F and M together.

    As in the model, final sales are GDP less the change in both stocks.
    """

    def total(*names: str) -> Component:
        parts = [Component.from_real(series[f"{x}_nominal"], series[f"{x}_real"]) for x in names]
        return tornqvist(parts)

    levels = {
        "output": series["GDP_real"],
        "sales": total("C", "I", "Ys").real,
        "stocks": total("F", "M").real,
    }
    return pd.DataFrame(levels).div(series["population"], axis=0).apply(np.log)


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
    output = output[output.index.asfreq("Y").isin(capital.index)]  # the stocks may end sooner
    years = output.index[0].year, output.index[-1].year
    return ratios | {
        key: float(np.nanmean(between(stock, *years).to_numpy() / output.to_numpy()))
        for key, stock in (("k_g", in_goods), ("k_s", capital.sum(axis=1) - in_goods))
    }
