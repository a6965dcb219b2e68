"""Whether output and its parts belong together: in one set of prices, and at one rate.

The thresholds were chosen on the countries that score them: see docs/account-reference.md.
"""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.own_data.user_data import UserData

_LEAST_SPENT = 0.35  # mean (C + I) / Y; the lowest of any country is 0.40
_LOW_INVESTMENT, _HIGH_CONSUMPTION = 0.1, 0.8  # mean shares of output
_DRIFT = {"consumption": 0.012, "government": 0.02}  # a year, of its share with investment's

_MIXED_PRICES = "real output stood beside nominal parts, or the reverse"
_ONE_PRICE = "Give them all in real terms, or all in current prices with a `deflator`."
_QUARTERLY = "the parts were at quarterly rates and output at annual rates"
_VOUCH = "If the series are right as they are, say so with the option `series_are_right`."


def mismatch(data: UserData, series_are_right: bool) -> str:
    """Refuse series that do not belong together. `data` is the whole file, as it was read.

    Without `consumption` the tests are weaker, and they give words for a doubt instead.
    """
    if data.nominal and not series_are_right:
        raise DataError(
            f"The file says that `{data.nominal[0]}` is nominal, in current prices, so inflation "
            "would pass for growth. Choose real series, or add a `deflator` and name it in the "
            f"option `columns`. {_VOUCH}"
        )
    other = "consumption" if "consumption" in data.table else "government"
    shares = data.table[["investment", other]].div(data.table["output"], axis=0).dropna()
    spent = shares.sum(axis=1)
    if data.goods_from_recipe or (spent > 0).sum() < 2:
        return ""
    if other == "consumption" and spent.mean() < _LEAST_SPENT:
        raise DataError(
            f"Consumption and investment are only {spent.mean():.0%} of output on average, as if "
            f"{_QUARTERLY}, or {_MIXED_PRICES}. Give them all in one unit, at one rate and in one "
            "set of prices."
        )
    if series_are_right:
        return ""
    if abs(drift := _drift(spent[spent > 0])) > _DRIFT[other]:
        words = (
            f"The share of investment and {other} in output drifts by {drift:+.1%} a year, as if "
            f"{_MIXED_PRICES}. {_ONE_PRICE} {_VOUCH}"
        )
        if other == "consumption":
            raise DataError(words)
        return words
    investment, rest = shares["investment"].mean(), 1 - spent.mean()
    if other == "government" and investment < _LOW_INVESTMENT and rest > _HIGH_CONSUMPTION:
        return (
            f"Investment is only {investment:.0%} of output on average and {rest:.0%} is left for "
            f"consumption, as if {_QUARTERLY}. Give them all at one rate. {_VOUCH}"
        )
    return ""


def _drift(share: pd.Series) -> float:
    """The least-squares slope of its log, a year. Periods may be missing."""
    years = share.index.asfreq("Q", "start").asi8 / 4
    return np.polyfit(years, np.log(share.to_numpy(dtype=float)), 1)[0]
