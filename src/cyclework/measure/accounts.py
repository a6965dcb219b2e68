"""Series of the national and financial accounts, looked up by table and code."""

import re

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.index_numbers import Component
from cyclework.measure.spans import between

_FREQUENCIES = {"A": ("annual", "Y"), "Q": ("quarterly", "Q"), "M": ("monthly", "M")}
_SMALLEST_INDEX = 0.1


class Accounts:
    """One or more tidy tables of a single vintage, as the NIPA and Z.1 readers return them.

    >>> nipa = Accounts(section1, section2)
    >>> nipa.series("1.1.5", "A191RC")       # nominal GDP by quarter
    >>> nipa.component("2.3.5", "DDURRC")    # durables: .nominal, .real and .price
    """

    def __init__(self, *tables: pd.DataFrame) -> None:
        self._tables: dict[tuple[str, str], tuple[pd.DataFrame, np.ndarray]] = {}
        for tidy in tables:
            for key, rows in tidy.groupby(["table", "frequency"], observed=True).indices.items():
                if key in self._tables:
                    raise DataError(f"Table {key[0]} is given twice. Load one vintage at a time.")
                self._tables[key] = tidy, rows

    def labels(self, table: str, frequency: str = "Q") -> dict[str, str]:
        """The label of each series code in a table, in the published order."""
        lines = self._table(table, frequency).drop_duplicates("code")
        return dict(zip(lines["code"], lines["label"], strict=True))

    def series(self, table: str, code: str, frequency: str = "Q") -> pd.Series:
        """A series from its first value to its last, with `attrs["unit"]` and `attrs["label"]`.

        A code can stand on several lines with different spans. The result covers them all.
        """
        rows = self._table(table, frequency)
        rows = rows[rows["code"] == code]
        if rows.empty:
            raise DataError(
                f"Table {table} has no series {code}. Its codes are "
                f"{', '.join(self.labels(table, frequency))}. "
                "Check the code, or use a vintage that has the series."
            )
        values = rows.drop_duplicates(["period", "value"])
        if values["period"].duplicated().any():
            lines = ", ".join(map(str, rows["line"].unique()))
            raise DataError(
                f"In table {table}, {code} stands for different series (lines {lines}). "
                "Take the series from a table where it has a code of its own."
            )
        periods = pd.PeriodIndex(values["period"].astype(str), freq=_FREQUENCIES[frequency][1])
        series = pd.Series(values["value"].to_numpy(), periods, name=f"{code} in table {table}")
        series = series.reindex(pd.period_range(periods.min(), periods.max(), name="period"))
        series.attrs = {"unit": rows["unit"].iloc[0], "label": rows["label"].iloc[0]}
        return series

    def real(self, table: str, code: str, frequency: str = "Q") -> pd.Series:
        """Chained dollars for a series of a current-dollar NIPA table, such as 2.3.5.

        BEA prints most chained-dollar detail for recent years only, but defines it as the
        quantity index (here table 2.3.3) times the base year's value, and the index starts early.
        The result starts once the index has three significant digits.
        """
        nominal = self.series(table, code, frequency)
        index = self._quantity_index(table, code, frequency)
        base = re.search(r"(\d{4})=100", index.attrs["unit"])
        if base is None:
            raise DataError(f"{index.name} states no base year. Use the chained-dollar table.")
        # Printed to three decimals, a tiny index (computers in the 1960s) is mostly rounding.
        index = index[~(index < _SMALLEST_INDEX)[::-1].cummax()[::-1]]
        real = index / 100 * between(nominal, base[1], base[1]).mean()
        unit = nominal.attrs["unit"].replace("dollars", f"chained ({base[1]}) dollars", 1)
        real.name, real.attrs = f"real {nominal.name}", nominal.attrs | {"unit": unit}
        return real

    def component(self, table: str, code: str, frequency: str = "Q") -> Component:
        """A series of a current-dollar NIPA table with its deflator, where both are published."""
        nominal, real = self.series(table, code, frequency), self.real(table, code, frequency)
        return Component.from_real(*nominal.align(real, join="inner"))

    def _quantity_index(self, table: str, code: str, frequency: str) -> pd.Series:
        indexes, replaced = re.subn(r"^(\d+\.\d+)\.5([A-Z]?)$", r"\1.3\2", table)
        if not replaced:
            raise DataError(f"Table {table} is not in current dollars. Name a table like 1.1.5.")
        labels, label = self.labels(indexes, frequency), self.labels(table, frequency)[code]
        # The last letter changes from C to A. The first may change too (A253RC, B253RA), but then
        # the labels must agree, since A006 is investment and Y006 is research and development.
        own = code[:-1] + "A"
        similar = [other for other in labels if other[1:] == own[1:] and labels[other] == label]
        matches = [own] if own in labels else similar
        if len(matches) != 1:
            raise DataError(
                f"Table {indexes} has no quantity index for {code}. A series that can be negative "
                "has none: build it from its parts, or give it a price with Component."
            )
        return self.series(indexes, matches[0], frequency)

    def _table(self, table: str, frequency: str) -> pd.DataFrame:
        if frequency not in _FREQUENCIES:
            raise DataError(f"There is no frequency '{frequency}'. Choose A, Q or M.")
        if (table, frequency) not in self._tables:
            loaded = [name for name, other in self._tables if other == frequency]
            near = [name for name in loaded if name[:3] == table[:3]] or loaded
            raise DataError(
                f"The accounts have no {_FREQUENCIES[frequency][0]} table {table} (they have "
                f"{', '.join(near[:12]) or 'none'}{', ...' * (len(near) > 12)}). "
                "Check that its section is loaded and that this vintage has the table."
            )
        tidy, rows = self._tables[table, frequency]
        return tidy.iloc[rows]
