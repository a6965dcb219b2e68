"""All that the model takes from data: a network of industries and the history of their output."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.studies.sectors.settings import Observed

_TABLES = ("shares", "materials", "investment", "output")
COSTS = ["capital", "labor", "intermediate"]
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Economy:
    """Every table lists the same industries in the same order."""

    shares: pd.DataFrame
    """By industry: `capital`, `labor` and `intermediate` in gross output, and `consumption`."""
    materials: pd.DataFrame
    """Suppliers (rows) by buyers; each column sums to one."""
    investment: pd.DataFrame
    output: pd.DataFrame
    """What is `observed`, in real terms and on any base, years by industries."""
    durables: tuple[str, ...] = ()
    government: str | None = None
    sources: tuple[str, ...] = ()
    observed: Observed = "gross_output"

    def __post_init__(self) -> None:
        labels = [*self.materials.axes, *self.investment.axes, self.output.columns]
        if any(each.tolist() != self.industries for each in labels):
            raise DataError("An economy's tables differ in their industries. Give them one order.")
        self._check_shares()
        years = self.output.index.to_numpy()
        if not (pd.api.types.is_integer_dtype(years) and (np.diff(years) == 1).all()):
            raise DataError("Output must be indexed by consecutive years. Fill or cut the gaps.")
        output = self.output.to_numpy(dtype=float)
        usable = ((output > 0) & np.isfinite(output)).all(axis=0)
        if not usable.all():
            raise DataError(
                f"The output of {self.industries[usable.argmin()]} is missing or not positive in "
                "some year. Shorten the sample, or merge it with another industry."
            )

    @property
    def industries(self) -> list[str]:
        return self.shares.index.tolist()

    @property
    def credit(self) -> str:
        return f"Source: {'; '.join(dict.fromkeys(self.sources))}."

    def save(self, path: Path) -> None:
        """One Parquet file, with a column for each industry and rows by `table` and `row`."""
        parts = {name: getattr(self, name) for name in _TABLES} | {"shares": self.shares.T}
        stacked = pd.concat(
            {name: part.rename(index=str) for name, part in parts.items()}, names=["table", "row"]
        )
        stacked.attrs = {
            "units": "shares; output is an index",
            "sources": list(self.sources),
            "durables": list(self.durables),
            "government": self.government,
            "observed": self.observed,
        }
        stacked.to_parquet(path)

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            stacked = pd.read_parquet(path)
            shares, materials, investment, output = (stacked.xs(name) for name in _TABLES)
            notes = stacked.attrs
            extras = tuple(notes["durables"]), notes["government"], tuple(notes["sources"])
            observed = notes.get("observed", "gross_output")
        except (ValueError, KeyError):
            raise DataError(f"{path} is damaged. Delete it and run again to rebuild it.") from None
        return cls(shares.T, materials, investment, output.rename(index=int), *extras, observed)

    def _check_shares(self) -> None:
        costs, names = np.column_stack([self.shares[name] for name in COSTS]), self.shares.index
        # BEA's matrices hold a few small negative cells (net sales of used goods), which may stay.
        totals = {
            "cost": costs.sum(axis=1),
            "materials": self.materials.to_numpy().sum(axis=0),
            "investment": self.investment.to_numpy().sum(axis=0),
        }
        for name, total in totals.items():
            if not (whole := np.abs(total - 1) < _ROUNDING).all():
                raise DataError(
                    f"The {name} shares of {names[whole.argmin()]} do not sum to one. Rescale them."
                )
        usable = (costs > -_ROUNDING).all(axis=1) & (costs[:, COSTS.index("labor")] > 0)
        if not usable.all():
            raise DataError(
                f"{names[usable.argmin()]} has a negative cost share or no labor, which the model "
                "does not allow. Merge it with another industry."
            )


def share_table(mu: pd.Series, labor: pd.Series, consumption: pd.Series) -> pd.DataFrame:
    """An economy's `shares`, with capital as the rest of cost."""
    costs = pd.DataFrame({"capital": 1 - mu - labor, "labor": labor, "intermediate": mu})
    return costs.assign(consumption=consumption / consumption.sum())
