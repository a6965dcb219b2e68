"""Joining two measures of one quantity, such as a stock on an old and a new classification."""

from typing import Literal

import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.dates import by_period
from cyclework.inputs.numbers import as_series
from cyclework.measure.spans import When, between, describe, require_positive


def splice(
    old: pd.Series, new: pd.Series, at: When, keep: Literal["new", "old"] = "new"
) -> pd.Series:
    """A series that grows as `old` does up to the period `at`, and as `new` does after it.

    Args:
        old: Positive values on a PeriodIndex, in any order, with no gap up to `at`.
        new: The same from `at` on, at the same frequency.
        at: A period that both cover, such as "1997Q4".
        keep: Whose levels stay as they are. The other is rescaled.

    Returns:
        The joined series, from the first period of `old` to the last of `new`.

    Raises:
        DataError: The frequencies differ, a series does not cover `at`, a period is repeated or
            has no value, or a value is not positive.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> old = pd.Series([40, 50], pd.period_range("1996", "1997", freq="Y"))
        >>> new = pd.Series([100, 110], pd.period_range("1997", "1998", freq="Y"))
        >>> cw.splice(old, new, at=1997).tolist()
        [80.0, 100.0, 110.0]
    """
    old, new = _sorted(old, "the old series"), _sorted(new, "the new series")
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


def _sorted(series: pd.Series, what: str) -> pd.Series:
    """Gaps and other kinds of index are left to `between`, which knows the periods that count."""
    series = as_series(series, what, missing=True, infinite=True)
    dated = isinstance(series.index, pd.PeriodIndex) and len(series)
    return by_period(series, what, skips=True) if dated else series
