"""The samples that are estimated on: their detrended series, ratios and Bayesian problems."""

import numpy as np
import pandas as pd

from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import Prior
from cyclework.measure.left_out import blank_periods, blanked, hp_cycle_around
from cyclework.measure.spans import between
from cyclework.studies.inventories.data import goods_share
from cyclework.studies.inventories.model import USAGE_PARAMETERS, build_model
from cyclework.studies.inventories.settings import Sample, Trend

PERCENT = 0.01
_QUANTITIES = ("Yg", "Ys", "C", "I", "Ig", "Is", "F", "M", "GDP")
_HP_SMOOTHING = 1600


def problems(
    series: pd.DataFrame,
    capital: pd.DataFrame | None,
    sample: Sample,
    calibration: dict[str, float],
    priors: dict[str, Prior],
) -> dict[str, Problem]:
    """Workflow step: the model on each sample, and the usage-only model on the full one."""

    def problem(part: pd.DataFrame, usage: bool) -> Problem:
        unused = () if usage else USAGE_PARAMETERS
        fixed = data_ratios(part, calibration, capital) | calibration
        return Problem.on(
            cycles(part, sample.trend)[sample.observables],
            model_options={"usage": usage, "target": True},
            calibration={name: value for name, value in fixed.items() if name not in unused},
            priors={name: each for name, each in priors.items() if name not in (*fixed, *unused)},
            shock_scales=dict.fromkeys(build_model(target=True).exogenous, PERCENT),
        )

    parts = split(series, sample)
    cases = {name: problem(part, usage=False) for name, part in parts.items()}
    return cases | {"usage": problem(parts["full"], usage=True)}


def split(series: pd.DataFrame, sample: Sample) -> dict[str, pd.DataFrame]:
    """The `full` sample, and its parts before (`pre`) and from (`post`) the break."""
    start, end = series.index[0], series.index[-1]
    first, middle = pd.Period(sample.first), pd.Period(sample.break_period)
    last = pd.Period(sample.last) if sample.last else end
    if first < start or last > end or middle + 16 > end:
        raise ConfigError(
            f"The inventories data run from {start} to {end}. Set `first`, `break_period` and "
            "`last` of `inventories.sample` well within that span."
        )
    spans = {"full": (first, last), "pre": (first, middle - 1), "post": (middle, last)}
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
    ratios = {
        key: mean_ratio(series, name) for key, name in (("f", "F"), ("m", "M"), ("y_s", "Ys"))
    }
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
