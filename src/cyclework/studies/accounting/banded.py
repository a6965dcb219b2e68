"""Numbers with bootstrap bands, laid out for a CSV file, for print and as statistics."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self

import pandas as pd

from cyclework.exhibits.tables import format_cell, format_interval
from cyclework.studies.accounting.bands import DecompositionBands
from cyclework.studies.accounting.episodes import Decomposition

Pick = Callable[[Decomposition, pd.DataFrame], pd.DataFrame]


@dataclass(frozen=True)
class Banded:
    """Three tables with the same labels. `low` and `high` are NaN where there is no band."""

    values: pd.DataFrame
    low: pd.DataFrame
    high: pd.DataFrame

    @classmethod
    def of(cls, pick: Pick, parts: Decomposition, bands: DecompositionBands | None) -> Self:
        """`pick` makes a table of a decomposition and its φ, and so of each end of the bands."""
        values = pick(parts, parts.phi)
        if bands is None:
            return cls(values, values * float("nan"), values * float("nan"))
        low, high = pick(bands.low, bands.low_phi), pick(bands.high, bands.high_phi)
        uncertain = high - low > 1e-6  # the data, and all wedges together, are not
        return cls(values, low.where(uncertain), high.where(uncertain))

    @classmethod
    def stacked(cls, parts: Mapping[tuple[str, ...], Self], names: list[str]) -> Self:
        """Tables of one row each, under an index with these `names`."""
        index = pd.MultiIndex.from_tuples(list(parts), names=names)
        values, low, high = (
            pd.concat([getattr(part, field) for part in parts.values()]).set_axis(index)
            for field in ("values", "low", "high")
        )
        return cls(values, low, high)

    @property
    def data(self) -> pd.DataFrame:
        """The values, then `<column>_low` and `<column>_high` for the columns with a band."""
        ends = {
            f"{column}_{name}": end[column]
            for column in self.low.dropna(axis=1, how="all")
            for name, end in (("low", self.low), ("high", self.high))
        }
        return self.values.assign(**ends)

    def display(self, digits: int, labels: Mapping[str, str]) -> pd.DataFrame:
        """Each band under its value. `labels` renames columns, rows and the index."""
        rows = []
        for i, key in enumerate(self.values.index):
            names = [labels.get(each, each) for each in (key if isinstance(key, tuple) else [key])]
            rows.append([*names, *(format_cell(x, digits) for x in self.values.iloc[i])])
            ends = zip(self.low.iloc[i], self.high.iloc[i], strict=True)
            bands = [
                "" if pd.isna(low) else format_interval(low, high, digits) for low, high in ends
            ]
            if any(bands):
                rows.append([""] * len(names) + bands)
        header = [*self.values.index.names, *self.values.columns]
        return pd.DataFrame(rows, columns=[labels.get(name, name) for name in header])

    @property
    def statistics(self) -> dict[str, float]:
        """The first row of `data`, by column."""
        return self.data.iloc[0].dropna().to_dict()
