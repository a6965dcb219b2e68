"""A series in current dollars with its price: what index numbers take and give."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.numbers import as_series
from cyclework.measure.spans import When, between, describe, require_positive, require_unbroken

SIGNED = (
    "Give a component that can be zero or negative a price of its own, as "
    "Component(nominal, price), and use fisher or tornqvist_by_prices."
)


@dataclass(frozen=True, eq=False)
class Component:
    """Spending or a stock in current dollars, of any sign, with its positive price index.

    `-component` has the opposite value and the same price, as imports do in GDP.

    Args:
        nominal: The value, on a PeriodIndex with no period missing or repeated.
        price: Its deflator on the same periods, with any base.

    Raises:
        DataError: The periods differ or are out of order, a value is missing, or a price is not
            positive.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> food = cw.Component(pd.Series([100, 121], years), pd.Series([1.0, 1.1], years))
        >>> food.real.round(1).tolist()
        [100.0, 110.0]
    """

    nominal: pd.Series
    price: pd.Series

    def __post_init__(self) -> None:
        for field in ("nominal", "price"):
            object.__setattr__(self, field, _floats(getattr(self, field), f"`{field}`"))
        require_same_periods([self.nominal, self.price])
        require_positive(self.price, "A price index must be positive: check its source.")

    @classmethod
    def from_real(cls, nominal: pd.Series, real: pd.Series) -> Self:
        """The component whose price is the implicit deflator, nominal / real."""
        nominal, real = _floats(nominal, "`nominal`"), _floats(real, "`real`")
        require_same_periods([nominal, real])
        require_positive(nominal, SIGNED)
        require_positive(real, SIGNED)
        return cls(nominal, (nominal / real).rename(f"price of {nominal.name}"))

    @property
    def real(self) -> pd.Series:
        """The quantity, in dollars of the period in which the price is one."""
        return (self.nominal / self.price).rename(self.nominal.name)

    def between(self, first: When | None = None, last: When | None = None) -> Self:
        """The component over a shorter span, which it must cover."""
        return type(self)(between(self.nominal, first, last), between(self.price, first, last))

    def __neg__(self) -> Self:
        return type(self)(-self.nominal, self.price)


def require_same_periods(series: Sequence[pd.Series]) -> None:
    for other in series:
        require_unbroken(other)
        if not other.index.equals(series[0].index):
            raise DataError(
                f"{describe(series[0])} and {describe(other)} cover different periods. "
                "Cut them to one sample with `between`, or splice the shorter."
            )


def _floats(series: pd.Series, what: str) -> pd.Series:
    return as_series(series, what, missing=True, infinite=True)  # gaps are named with their period
