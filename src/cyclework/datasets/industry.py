"""The data sets of industries, in BEA's classification or the user's. Each is a workflow step."""

from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.datasets.checks import published
from cyclework.datasets.schema import INDEX_YEAR, KLEMS_ITEMS
from cyclework.errors import DataError
from cyclework.measure import input_output as use
from cyclework.measure.consolidation import membership
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.output import account_growth, gross_output, sector_shares

# The production account's code for a sector that holds several of BEA's summary codes.
_MERGED = {
    "44RT": ("441", "445", "452", "4A0"),
    "531": ("HS", "ORE"),
    "622HO": ("622", "623"),
    "GF": ("GFGD", "GFGN", "GFE"),
    "GSL": ("GSLG", "GSLE"),
}
_CAPITAL_FLOW_YEAR = 1997
_SIDES = {"row": "supplier", "column": "buyer"}


def industries(
    account: pd.DataFrame, bridge: Path, use_tables: pd.DataFrame | None, concordance: Path | None
) -> pd.DataFrame:
    """Only a concordance needs `use_tables`, to share out a sector that it splits."""
    codes, names = read_bridge(bridge), account.groupby("sector", sort=False)["name"].last()
    if concordance and use_tables is not None:
        spread = sector_shares(codes, gross_output(use_tables).iloc[0])
        groups = _groups(concordance, spread.columns)
        code_of = pd.Series(groups.to_numpy(), groups).drop_duplicates()
    else:
        groups, spread = names, pd.DataFrame(np.eye(len(names)), names.index, names.index)
        merged = {part: code for code, parts in _MERGED.items() for part in parts}
        code_of = codes.replace(merged).groupby(level=0).first()[groups.index].set_axis(groups)

    (_, early), (start, later) = account.groupby("panel")
    early, later = (_regrouped(panel, spread, groups) for panel in (early, later))
    # Each index is joined by its growth, since a revision would otherwise pass for a change.
    indexes = [name for name in early if name not in KLEMS_ITEMS]
    early[indexes] *= (later.loc[start] / early.loc[start])[indexes]
    table = pd.concat([early.query("year < @start"), later])
    table[indexes] /= table.loc[INDEX_YEAR, indexes] / 100
    table = table.reset_index()
    table["industry_code"] = table["industry"].map(code_of)
    table["release"] = np.where(table["year"] < start, "experimental", "official")
    order = table["industry"].map({name: at for at, name in enumerate(code_of.index)})
    table = table.iloc[np.lexsort([table["year"], order])]
    weights = spread.loc[names.index] @ membership(spread.columns, groups)
    split = "; ".join(names[(weights > 0).sum(axis=1) > 1])
    remark = [f"Shared out among your industries by gross output in 1997: {split}"] * bool(split)
    return published("industries", table, [*credits_of(account), *remark])


def _regrouped(panel: pd.DataFrame, spread: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """One release by year and industry: sums of values, and Törnqvist indexes."""

    def index(quantity: str, value: str) -> pd.DataFrame:
        growth = account_growth(panel, quantity, f"nominal_{value}", spread, groups)
        return np.exp(growth.reindex(panel["year"].unique(), fill_value=0.0).cumsum())

    weights = spread @ membership(spread.columns, groups)
    columns = {"productivity": index("productivity", "output")}
    for item in (name for name in KLEMS_ITEMS if panel[name].notna().all()):
        values = panel.pivot(index="year", columns="sector", values=f"nominal_{item}")
        value, quantity = values @ weights.loc[values.columns], index(item, item)
        columns |= {item: value, f"{item}_quantity": quantity, f"{item}_price": value / quantity}
    table = pd.DataFrame({name: each.stack() for name, each in columns.items()})
    return table.rename_axis(["year", "industry"])


def input_output(use_tables: list[pd.DataFrame], concordance: Path | None) -> pd.DataFrame:
    """`use_tables` are releases, oldest first. The first has names for all its codes."""
    every = pd.concat(each.assign(release=each["year"].max()) for each in use_tables)
    for side in _SIDES:
        every[f"{side}_name"] = every.groupby(side)[f"{side}_name"].transform("first")
    newest = every["release"] == every.groupby("year")["release"].transform("max")
    cells = every[newest & (every["row_kind"] != "total") & (every["column_kind"] != "total")]
    cells = cells[(cells["row_kind"] != "value_added") | (cells["column_kind"] == "industry")]
    cells = cells.replace({"row_kind": {"commodity": "industry"}})
    return published("input_output", _flows(cells, concordance), credits_of(*use_tables))


def investment_flows(
    capital_flows: pd.DataFrame, use_tables: pd.DataFrame, bridge: Path, concordance: Path | None
) -> pd.DataFrame:
    table = use.UseTable.of_year(use_tables, _CAPITAL_FLOW_YEAR)
    flows = use.investment_flows(capital_flows, read_bridge(bridge), table)
    cells = flows.stack().rename_axis(list(_SIDES)).reset_index(name="value")
    for side in _SIDES:
        names = use_tables.groupby(side)[f"{side}_name"].first()
        cells[f"{side}_name"], cells[f"{side}_kind"] = cells[side].map(names), "industry"
    flows = _flows(cells.assign(year=_CAPITAL_FLOW_YEAR), concordance)
    flows = flows.drop(columns=["supplier_kind", "buyer_kind"])
    return published("investment_flows", flows, credits_of(capital_flows, use_tables))


def _flows(cells: pd.DataFrame, concordance: Path | None) -> pd.DataFrame:
    """A Use table's long layout under our names, summed within the concordance's industries."""
    for side in _SIDES:
        if concordance is None:
            break
        regrouped = cells[f"{side}_kind"] == "industry"
        groups = _groups(concordance, pd.Index(cells.loc[regrouped, side].unique()))
        if taken := sorted(set(groups) & set(cells.loc[~regrouped, side])):
            raise DataError(
                f"{concordance} calls an industry `{taken[0]}`, which is the code of another line "
                "of BEA's table. Rename it."
            )
        new = cells[side].map(groups)
        cells = cells.assign(**{x: cells[x].mask(regrouped, new) for x in (side, f"{side}_name")})
    names = {"_name": "", "_kind": "_kind", "": "_code"}
    cells = cells.rename(
        columns={old + a: new + b for old, new in _SIDES.items() for a, b in names.items()}
    )
    labels = list(cells.columns.drop("value"))
    return cells.groupby(labels, sort=False, as_index=False)["value"].sum()


def _groups(concordance: Path, codes: pd.Index) -> pd.Series:
    """The industry of each summary code. A merged code stands for the parts that are not listed."""
    given = read_concordance(concordance)
    implied = {x: given[code] for code, parts in _MERGED.items() if code in given for x in parts}
    groups = pd.concat([given, pd.Series(implied, dtype=str).drop(given.index, errors="ignore")])
    membership(codes, groups)  # names the codes that it lacks
    return groups[groups.index.isin(codes)]


def industry_shocks(shocks: pd.DataFrame) -> pd.DataFrame:
    names = {
        "gross_output": "shock_from_output",
        "value_added": "shock_from_value_added",
        "productivity": "measured_productivity",
    }
    return published("industry_shocks", shocks.rename(columns=names), credits_of(shocks))
