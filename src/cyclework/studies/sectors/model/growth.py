"""Output growth, less its trend, as the filter takes it."""

import numpy as np
import pandas as pd

from cyclework.studies.sectors.model.settings import Detrending


def detrended_growth(output: pd.DataFrame, years: int, settings: Detrending) -> pd.DataFrame:
    """Log changes over periods of `years`, labelled by their last year."""
    logs = np.log(output)
    if settings.method == "hp":
        from cyclework.measure.trends import hp_cycle  # statsmodels is slow to import

        annual = logs.set_axis(pd.PeriodIndex(logs.index.astype(str), freq="Y"))
        logs = annual.apply(hp_cycle, smoothing=settings.hp_smoothing).set_axis(logs.index)
    growth = logs.iloc[::years].diff().iloc[1:]
    if settings.method in ("none", "hp"):
        return growth
    if settings.method == "break":
        return growth - growth.groupby(growth.index > settings.break_year).transform("mean")
    if settings.method == "censored":
        share = settings.censored_share
        growth = growth.clip(*np.quantile(growth, [share, 1 - share]))
    return growth - growth.mean()
