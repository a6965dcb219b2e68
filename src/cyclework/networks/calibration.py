"""From a table of flows to the model's shares, with a sentence for all that this changes."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.labels import listed
from cyclework.measure.consolidation import membership
from cyclework.measure.input_output import UseTable
from cyclework.networks.model import Network
from cyclework.sources.use_tables import VALUE_ADDED

_ROUNDING = 1e-9  # of an industry's output


@dataclass(frozen=True)
class FlowTable:
    """Rows of `flows` sell to its columns. All is labelled by the same codes, in one order."""

    title: str
    names: pd.Series
    flows: pd.DataFrame
    output: pd.Series
    value_added: pd.Series  # with the taxes on inputs
    imports: pd.Series  # of each row's good, if `flows` includes them; else zero
    notes: tuple[str, ...] = ()

    def regrouped(self, concordance: pd.Series) -> "FlowTable":
        groups = membership(self.names.index, concordance)
        groups = groups.loc[:, groups.any()]
        note = f"The concordance sums {len(groups)} industries to {groups.shape[1]}."
        return replace(
            self,
            names=groups.columns.to_series(),
            flows=groups.T @ self.flows @ groups,
            output=self.output @ groups,
            value_added=self.value_added @ groups,
            imports=self.imports @ groups,
            notes=(*self.notes, note),
        )


@dataclass(frozen=True)
class Calibration:
    title: str
    names: pd.Series  # of the network's industries, by code
    network: Network
    notes: tuple[str, ...]


def bea_table(use_tables: pd.DataFrame) -> FlowTable:
    """The last year of BEA's Use tables."""
    year = int(use_tables["year"].max())
    use = UseTable.of_year(use_tables, year)
    codes = use.output.index
    return FlowTable(
        f"United States, {year}",
        use_tables.groupby("column")["column_name"].first()[codes],
        use.intermediate,
        use.output,
        use.industry_accounts.loc[VALUE_ADDED],
        -use.final_sales(["F050"]),
        tuple(f"Source: {credit}." for credit in use_tables.attrs["sources"]),
    )


def calibrate(table: FlowTable) -> Calibration:
    """Each industry's Domar weight is then its output over total value added, exactly."""
    if (table.output < 0).any():
        raise DataError(
            f"Output is negative in {listed(table.names[table.output < 0])}. Check the signs."
        )
    kept = table.output > 0
    if not kept.any():
        raise DataError("No industry in the table has any output. Check that it holds values.")
    names, Z = table.names[kept], table.flows.loc[kept, kept].to_numpy()
    x, v, imports = (s[kept].to_numpy() for s in (table.output, table.value_added, table.imports))
    notes = [f"The model has {len(x)} industries."]
    if not kept.all():
        notes.append(f"Left out for having no output: {listed(table.names[~kept])}.")
    if (imports > 0).any():
        Z = Z * (x / (x + imports.clip(0)))[:, None]
        notes.append("The flows include imports. All buyers of a good get the same share of them.")
    if (Z < 0).any():
        size = -Z[Z < 0].sum() / x.sum()
        notes.append(f"Negative flows were set to zero: {(Z < 0).sum()}, {size:.4%} of output.")
        Z = Z.clip(0)
    sold = Z.sum(axis=1) / x
    Z = Z / sold.clip(1)[:, None]
    if (over := sold > 1 + _ROUNDING).any():
        cuts = (
            f"{name} (by {1 - 1 / s:.1%})" for name, s in zip(names[over], sold[over], strict=True)
        )
        notes.append(f"Sales to industries exceeded output, and were scaled down: {listed(cuts)}.")
    bought = Z.sum(axis=0)
    if (lacking := (v <= 0) | (bought >= x)).any():
        raise DataError(
            f"The table has zero or negative value added in {listed(names[lacking])}, which the "
            "model cannot hold. Check the column, or merge the industry with another by a "
            "`concordance`."
        )
    imported = (x - v - bought).clip(0)
    inputs = bought + imported
    if (cut := bought + v - x > _ROUNDING * x).any():
        most = ((bought + v - x) / v).max()
        notes.append(
            f"Costs exceeded output, so value added was cut, by at most {100 * most:.2g}%, in "
            f"{listed(names[cut], 5)}."
        )
    notes.append(
        "Imported inputs are output less value added and domestic inputs: "
        f"{imported.sum() / (x - inputs).sum():.1%} of GDP. Final demand is output less sales to "
        "industries."
    )
    final = (x - Z.sum(axis=1)).clip(0)
    Omega = Z.T / np.where(inputs > 0, inputs, 1)[:, None]
    m = np.divide(imported, inputs, out=np.ones(len(x)), where=inputs > 0)
    network = Network(1 - inputs / x, Omega, m, final / final.sum())
    return Calibration(table.title, names, network, (*table.notes, *notes))
