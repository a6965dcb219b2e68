"""Real gross output of any set of industries: a KLEMS account, spliced to BEA's indexes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, membership
from cyclework.measure.index_numbers import Component, tornqvist
from cyclework.measure.input_output import indexes_by_code
from cyclework.sources.use_tables import INDUSTRY_OUTPUT
from cyclework.studies.sectors.settings import OutputSettings

_REMEDY = "Change the years under `sectors.output`."


def industry_output(
    klems: pd.DataFrame,
    bridges: Mapping[str, pd.Series],
    use_tables: pd.DataFrame,
    indexes: pd.DataFrame,
    industries: pd.Series,
    settings: OutputSettings,
) -> pd.DataFrame:
    """Years by industries, 100 in the first year. Parts are joined by Törnqvist indexes.

    `bridges` gives the BEA summary codes of each sector of each KLEMS account.
    """
    values = gross_output(use_tables)
    first, last = settings.first_year, settings.last_year
    if last is None:
        last = int(min(values.index.max(), indexes["year"].max()))
    joint = min(max(settings.splice_year, first), last)
    parts = []
    if first < joint:
        sizes = values.loc[values.index.min()]
        spreads = {account: sector_shares(bridge, sizes) for account, bridge in bridges.items()}
        parts += _klems_growth(klems, spreads, settings.klems, industries, first, joint)
    if joint < last:
        if absent := sorted({joint, last} - set(values.index)):
            span = f"{values.index.min()}-{values.index.max()}"
            raise DataError(f"The Use tables cover {span}, not {absent[0]}. {_REMEDY}")
        years = list(range(joint, last + 1))
        quantities = indexes_by_code(indexes, "quantity", use_tables, years)
        weights = membership(values.columns, industries)
        parts.append(_growth(values.loc[years], quantities, weights))
    if not parts:
        raise DataError(f"The data end in {last}, so there is no sample from {first}. {_REMEDY}")
    growth = pd.concat(parts).reindex(range(first, last + 1))
    growth.iloc[0] = 0.0
    return (100 * np.exp(growth.cumsum(skipna=False))).rename_axis(index="year", columns=None)


def continued(output: pd.DataFrame, indexes: pd.DataFrame, industries: pd.Series) -> pd.DataFrame:
    """`output`, carried on at the growth rates of a later release that also has its last year.

    `indexes` holds `nominal` output and `quantity` indexes by `code`. No level of one release is
    ever compared with one of the other, since a revision would pass for a shock.
    """
    later = indexes[indexes["year"] >= output.index[-1]]
    values, quantities = (
        later[later["measure"] == measure].pivot(index="year", columns="code", values="value")
        for measure in ("nominal", "quantity")
    )
    if len(values) < 2 or values.index[0] != output.index[-1]:
        return output
    growth = _growth(values, quantities, membership(values.columns, industries))
    return pd.concat([output, output.iloc[-1] * np.exp(growth.cumsum())])


def gross_output(use_tables: pd.DataFrame) -> pd.DataFrame:
    """Current dollars, years by summary codes."""
    cells = use_tables[
        (use_tables["row"] == INDUSTRY_OUTPUT) & (use_tables["column_kind"] == "industry")
    ]
    return cells.pivot(index="year", columns="column", values="value")


def sector_shares(bridge: pd.Series, sizes: pd.Series) -> pd.DataFrame:
    """Sectors by the codes that index `sizes`: the part of each sector that falls to each code."""
    if unknown := sorted(set(bridge) - set(sizes.index)):
        raise DataError(
            f"A bridge in config/concordances/ leads to {', '.join(unknown)}, which the tables "
            "do not have. Correct the bridge."
        )
    belongs = pd.get_dummies(bridge).groupby(level=0, sort=False).max()
    return column_shares((belongs.reindex(columns=sizes.index, fill_value=False) * sizes).T).T


def _klems_growth(
    klems: pd.DataFrame,
    spreads: Mapping[str, pd.DataFrame],
    account: str,
    industries: pd.Series,
    first: int,
    last: int,
) -> list[pd.DataFrame]:
    rows = klems[klems["account"] == account]
    if first < rows["year"].min() or last > rows["year"].max():
        span = f"{rows['year'].min()}-{rows['year'].max()}"
        raise DataError(f"The {account} account covers {span}, not {first}-{last}. {_REMEDY}")
    parts = []
    for _, panel in rows[rows["year"].between(first, last)].groupby("panel"):
        quantities, values = _by_sector(panel, "quantity"), _by_sector(panel, "output")
        if len(quantities) < 2:
            continue
        spread = _rows(spreads[account], quantities.columns, account)
        if values.isna().all(axis=None):
            values = _borrowed_values(klems, spreads["bea_bls"]) @ (spread.T > 0).astype(float)
        weights = spread @ membership(spread.columns, industries)
        _require_distinct(weights, account, quantities.index)
        parts.append(_growth(values.loc[quantities.index], quantities, weights))
    return parts


def account_growth(
    panel: pd.DataFrame, quantity: str, value: str, spread: pd.DataFrame, industries: pd.Series
) -> pd.DataFrame:
    """Each industry's log growth in the column `quantity` of a panel of the BEA-BLS account."""
    quantities = _by_sector(panel, quantity)
    spread = _rows(spread, quantities.columns, "bea_bls")
    weights = spread @ membership(spread.columns, industries)
    if alike := _alike(weights):
        raise DataError(
            f"The BEA-BLS account does not tell these industries apart: {alike}. Merge them in "
            "the concordance to read value added and productivity."
        )
    return _growth(_by_sector(panel, value), quantities, weights)


def _borrowed_values(klems: pd.DataFrame, spread: pd.DataFrame) -> pd.DataFrame:
    """The BEA-BLS account's output by summary code, to weight an account that has no values."""
    panels = (
        _by_sector(p, "output") for _, p in klems.query("account == 'bea_bls'").groupby("panel")
    )
    values = pd.concat(panel @ _rows(spread, panel.columns, "bea_bls") for panel in panels)
    return values[~values.index.duplicated(keep="last")]


def _by_sector(panel: pd.DataFrame, column: str) -> pd.DataFrame:
    return panel.pivot(index="year", columns="sector", values=column)


def _rows(spread: pd.DataFrame, sectors: pd.Index, account: str) -> pd.DataFrame:
    if absent := sorted(set(sectors) - set(spread.index)):
        raise DataError(
            f"config/concordances/klems_{account}.csv lacks sector {absent[0]}. Add a row for it."
        )
    return spread.loc[sectors]


def _alike(weights: pd.DataFrame) -> str:
    """Industries cut from the same sectors would share one history, and seem to share a shock."""
    _, roots, directions = np.linalg.svd(weights.to_numpy())
    unseen = directions[(roots > 1e-10).sum() :]
    return "; ".join(weights.columns[(np.abs(unseen) > 1e-8).any(axis=0)])


def _require_distinct(weights: pd.DataFrame, account: str, years: pd.Index) -> None:
    if alike := _alike(weights):
        raise DataError(
            f"In {years[0]}-{years[-1]} the {account} account does not tell these industries "
            f"apart: {alike}. Merge them in the concordance, or choose a finer account "
            "or a later first year under `sectors.output`: bea_bls has 63 industries from 1963, "
            "and BEA alone has all 71 from 1997."
        )


def _growth(values: pd.DataFrame, quantities: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    """Log growth of each industry (a column of `weights`), which holds parts of some sectors."""
    years = values.index
    periods = pd.PeriodIndex(years.astype(str), freq="Y")
    values, quantities = values.set_axis(periods), quantities.set_axis(periods)

    def real(shares: pd.Series) -> pd.Series:
        if len(shares) == 1:
            return quantities[shares.index[0]]
        parts = [
            Component.from_real(s * values[name], quantities[name]) for name, s in shares.items()
        ]
        return tornqvist(parts).real

    totals = {industry: real(shares[shares > 0]) for industry, shares in weights.items()}
    return np.log(pd.DataFrame(totals)).set_axis(years).diff().iloc[1:]
