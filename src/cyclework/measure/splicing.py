"""Joining two measures of one quantity, such as a stock on an old and a new classification."""

from typing import Literal

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.spans import When, between, describe, require_positive


def splice(
    old: pd.Series, new: pd.Series, at: When, keep: Literal["new", "old"] = "new"
) -> pd.Series:
    """A series that grows as `old` does up to the period `at`, and as `new` does after it.

    Both must cover `at`. `keep` says whose levels stay as they are; the other is rescaled.
    """
    if keep not in ("new", "old"):
        raise DataError(f"A splice keeps the level of 'new' or 'old', not '{keep}'.")
    before, after = between(old, last=at), between(new, first=at)
    if before.index[-1] != after.index[0]:
        raise DataError(
            f"{describe(old)} and {describe(new)} cannot be joined at {at}. "
            "Give them one frequency, and name a single period of it."
        )
    for part in (before, after):
        require_positive(part, "Only positive series have growth rates to splice by.")
    ratio = after.iloc[0] / before.iloc[-1]
    if keep == "new":
        return pd.concat([before.iloc[:-1] * ratio, after]).rename(new.name)
    return pd.concat([before, after.iloc[1:] / ratio]).rename(old.name)
