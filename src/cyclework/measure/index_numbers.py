"""Chained Tornqvist and Fisher indexes: adding components up, and taking one out of a total.

Chained dollars do not add up, so totals are built from each component's value and price. With
v the values, p the prices, q = v / p and s the mean of this and last period's shares in value:

    tornqvist            log growth of Q = sum of s * log growth of q
    tornqvist_by_prices  log growth of P = sum of s * log growth of p
    fisher               growth of Q = sqrt(Laspeyres * Paasche)

In each, P * Q is the total value. The last two take no logarithm of a quantity, so they admit
components that are zero or negative. Enter net exports as `[exports, -imports]`, and inventory
change as `Component(change, price_of_the_stock)`: the ratio of a nominal to a real change is no
price, since either may pass through zero.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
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


def tornqvist(parts: Sequence[Component], base: When | None = None) -> Component:
    """The total of positive components, by the Tornqvist quantity index.

    Args:
        parts: Components with positive values, all on the same periods.
        base: The year or period in which real equals nominal on average. By default the first.

    Returns:
        The total value, with its price index.

    Raises:
        DataError: The periods differ or lack `base`, or a part is zero or negative.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> food = cw.Component(pd.Series([50, 80], years), pd.Series([1, 1], years))
        >>> fuel = cw.Component(pd.Series([50, 80], years), pd.Series([1, 4], years))
        >>> cw.tornqvist([food, fuel]).real.round(1).tolist()
        [100.0, 80.0]
    """
    parts = _components(parts)
    total, v, p = _stack(parts)
    for part in parts:
        require_positive(part.nominal, SIGNED)
    growth = (_mean_shares(v) * np.diff(np.log(v / p), axis=0)).sum(axis=1)
    return _chain(total, growth, base)


def tornqvist_by_prices(parts: Sequence[Component], base: When | None = None) -> Component:
    """The total of components of any sign, deflated by the Tornqvist price index.

    Args:
        parts: Components of any sign, all on the same periods.
        base: The year or period in which real equals nominal on average. By default the first.

    Returns:
        The total value, with its price index.

    Raises:
        DataError: The periods differ or lack `base`, or the total is not positive.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> sales = cw.Component(pd.Series([110, 132], years), pd.Series([1.0, 1.1], years))
        >>> imports = cw.Component(pd.Series([10, 11], years), pd.Series([1.0, 1.1], years))
        >>> cw.tornqvist_by_prices([sales, -imports]).real.round(1).tolist()
        [100.0, 110.0]
    """
    total, v, p = _stack(parts)
    inflation = (_mean_shares(v) * np.diff(np.log(p), axis=0)).sum(axis=1)
    return _chain(total, np.diff(np.log(total.to_numpy())) - inflation, base)


def fisher(parts: Sequence[Component], base: When | None = None) -> Component:
    """The total of components of any sign, by the Fisher index that BEA uses.

    Args:
        parts: Components of any sign, all on the same periods.
        base: The year or period in which real equals nominal on average. By default the first.

    Returns:
        The total value, with its price index.

    Raises:
        DataError: The periods differ or lack `base`, or the total is not positive at its own
            prices and at its neighbours'.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> food = cw.Component(pd.Series([50, 80], years), pd.Series([1, 1], years))
        >>> fuel = cw.Component(pd.Series([50, 80], years), pd.Series([1, 4], years))
        >>> cw.fisher([food, fuel]).price.round(2).tolist()
        [1.0, 2.0]
    """
    total, v, p = _stack(parts)
    at_old_prices, at_new_prices = (cost.sum(axis=1) for cost in _revalued(v, p))
    for cost in (at_old_prices, at_new_prices):
        require_positive(
            pd.Series(cost, total.index[1:], name="The total at a neighbouring period's prices"),
            "It is too small beside its negative components for an index: use a broader total.",
        )
    value = total.to_numpy()
    laspeyres, paasche = at_old_prices / value[:-1], value[1:] / at_new_prices
    return _chain(total, np.log(laspeyres * paasche) / 2, base)


def tornqvist_without(total: Component, part: Component, base: When | None = None) -> Component:
    """The rest of a total: `tornqvist([rest, part])` grows exactly as `total` does.

    Args:
        total: A chained total, with a positive value.
        part: The positive component to take out, on the same periods.
        base: The year or period in which real equals nominal on average. By default the first.

    Returns:
        The value of the rest, with its price index.

    Raises:
        DataError: The periods differ or lack `base`, or a value that must be positive is not.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> total = cw.Component(pd.Series([100, 160], years), pd.Series([1, 2], years))
        >>> fuel = cw.Component(pd.Series([50, 80], years), pd.Series([1, 4], years))
        >>> cw.tornqvist_without(total, fuel).real.round(1).tolist()
        [50.0, 80.0]
    """
    total, part = _components([total, part])
    rest, v, p = _stack([total, -part])
    require_positive(part.nominal, "Use fisher_without, which admits a part of any sign.")
    whole, taken = np.diff(np.log(np.abs(v) / p), axis=0).T
    share = _mean_shares(np.column_stack([part.nominal, rest]))[:, 0]
    return _chain(rest, (whole - share * taken) / (1 - share), base)


def fisher_without(total: Component, part: Component, base: When | None = None) -> Component:
    """The rest of a total: `fisher([rest, part])` grows exactly as `total` does.

    The part may be zero or negative, as in final sales, which are GDP without inventory change.

    Args:
        total: A chained total, with a positive value.
        part: The component to take out, on the same periods.
        base: The year or period in which real equals nominal on average. By default the first.

    Returns:
        The value of the rest, with its price index.

    Raises:
        DataError: The periods differ or lack `base`, or a value that must be positive is not.

    Example:
        >>> import pandas as pd, cyclework as cw
        >>> years = pd.period_range("2020", periods=2, freq="Y")
        >>> total = cw.Component(pd.Series([100, 160], years), pd.Series([1, 2], years))
        >>> fuel = cw.Component(pd.Series([50, 80], years), pd.Series([1, 4], years))
        >>> cw.fisher_without(total, fuel).real.round(1).tolist()
        [50.0, 80.0]
    """
    total, part = _components([total, part])
    rest, _, _ = _stack([total, -part])
    require_positive(total.nominal, "A part can be taken out of a positive total only.")
    at_old_prices, at_new_prices = _revalued(part.nominal.to_numpy(), part.price.to_numpy())
    V, Q, r = total.nominal.to_numpy(), total.real.to_numpy(), rest.to_numpy()
    # With x the rest's gross growth, Fisher's formula reads
    #   k = (at_old_prices + r[t-1] x) / (at_new_prices + r[t] / x),
    # a quadratic in x that has one positive root.
    k = (Q[1:] / Q[:-1]) ** 2 * V[:-1] / V[1:]
    b = at_old_prices - k * at_new_prices
    x = (np.sqrt(b**2 + 4 * k * r[:-1] * r[1:]) - b) / (2 * r[:-1])
    return _chain(rest, np.log(x), base)


def _components(parts: Iterable[Component]) -> list[Component]:
    given = list(parts) if isinstance(parts, Iterable) else None
    if given is None or not all(isinstance(part, Component) for part in given):
        raise DataError(
            "An index is made of components. Give each as Component(nominal, price), and several "
            "as a list."
        )
    return given


def _stack(parts: Sequence[Component]) -> tuple[pd.Series, np.ndarray, np.ndarray]:
    """The total value, and the values and prices with a column for each part."""
    if not (parts := _components(parts)):
        raise DataError("An index needs at least one component, and none was given.")
    require_same_periods([part.nominal for part in parts])
    v = np.column_stack([part.nominal for part in parts])
    p = np.column_stack([part.price for part in parts])
    total = pd.Series(v.sum(axis=1), parts[0].nominal.index, name="total")
    total[total.abs() <= 1e-14 * np.abs(v).sum(axis=1)] = 0.0  # parts that cancel but for rounding
    require_positive(total, "Only a positive total has an index: use a broader one.")
    return total, v, p


def _mean_shares(v: np.ndarray) -> np.ndarray:
    shares = v / v.sum(axis=1, keepdims=True)
    return (shares[1:] + shares[:-1]) / 2


def _revalued(v: np.ndarray, p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """This period's quantities at last period's prices, and last period's at this period's."""
    inflation = p[1:] / p[:-1]
    return v[1:] / inflation, v[:-1] * inflation


def _chain(nominal: pd.Series, log_growth: np.ndarray, base: When | None) -> Component:
    index = pd.Series(np.exp(np.r_[0.0, log_growth.cumsum()]), nominal.index)
    base = nominal.index[0] if base is None else base
    scale = between(nominal, base, base).mean() / between(index, base, base).mean()
    return Component.from_real(nominal, scale * index)
