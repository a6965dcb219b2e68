"""A user's input-output table, from a file or a DataFrame, checked to balance."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.inputs.labels import listed
from cyclework.networks.calibration import FlowTable
from cyclework.networks.layout import Layout, NoTable, find_table, years_in
from cyclework.userfiles.grids import Grid, frame_grid, grids
from cyclework.userfiles.options import MAX_MEGABYTES, FileOptions, Unreadable, quoted

# By how much an industry may miss balance: shares of its own output, and of all industries'.
_SLACK, _PUBLISHERS_SLACK = (0.005, 1e-7), (0.05, 0.001)
_UPRIGHT = "Each row must hold an industry's sales, and each column its purchases."
_BOTH = "Give the flows in money, with a row `value_added` and a column `final_demand`."
_INCOME = r"wage|salar|labou?r|compensation|profit|surplus|^capital$"
_SPENDING = r"export|investment|formation|^consumption$"
_USUAL = f"{_INCOME}|{_SPENDING}|household|government|inventor"


def read_flows(source: Path | pd.DataFrame, year: int | None, options: FileOptions) -> FlowTable:
    name = source.name if isinstance(source, Path) else ""
    try:
        if isinstance(source, Path):
            views = grids(source, options, MAX_MEGABYTES)
        else:  # an index of numbers holds codes, unless it only counts the rows
            counts = not set(source.index) <= set(source.columns)
            views = [frame_grid(source if counts else source.rename(index=str))]
        grid, layout = _only_table(_likely(views, year), year, options.decimal)
        stated = layout.year or next(iter(years_in(f"{grid.sheet} {name}")), None)
        if year and stated and year != stated:
            raise Unreadable(f"it is for {stated}, not {year}", "Give that year's, or drop `year`.")
        title = ", ".join(map(str, filter(None, [name or "Your table", stated or year])))
        notes = [f"The table is that of sheet {quoted(grid.sheet)}."] * bool(grid.sheet)
        notes += [f"The table states no year, and is taken for {year}."] * bool(year and not stated)
        if encoding := grid.about_encoding(layout.rows["name"]):
            notes.append(f"The file {encoding}")
        return _flow_table(layout, title, notes)
    except Unreadable as fault:
        what = source if name else "the table"
        raise DataError(f"Cannot use {what}: {fault.cause}. {fault.remedy}") from None


def _likely(views: list[Grid], year: int | None) -> list[Grid]:
    """The ONS calls its sheet of flows IOT. Where sheets are named by year, the last is taken."""
    years = sorted({each for grid in views for each in years_in(grid.sheet or "")})
    if len(years) > 1:
        if year and year not in years:
            raise Unreadable(f"it has no sheet for {year}", f"Choose from {listed(years, 80)}.")
        return [grid for grid in views if (year or max(years)) in years_in(grid.sheet or "")]
    return [grid for grid in views if grid.sheet == "IOT"] or views


def _only_table(views: list[Grid], year: int | None, decimal: str | None) -> tuple[Grid, Layout]:
    found, faults = [], []
    for grid in views:
        try:
            found.append((grid, find_table(grid, year, decimal)))
        except Unreadable as fault:  # perhaps only because this is the wrong sheet or separator
            faults.append(fault)
    if not found:
        raise min(faults, key=lambda fault: isinstance(fault, NoTable))
    if len({grid.sheet for grid, _ in found}) > 1:
        sheets = listed(quoted(grid.sheet) for grid, _ in found)
        raise Unreadable(f"the sheets {sheets} all hold such a table", "Set the option `sheet`.")
    return found[0]


def _flow_table(layout: Layout, title: str, notes: list[str]) -> FlowTable:
    values, rows, columns = layout.values, layout.rows, layout.columns
    n = int((rows["kind"] == "industry").sum())
    Z, codes, names = values[:n, :n], rows["code"].iloc[:n], rows["name"].iloc[:n]
    if is_oecd := rows["code"].eq("VALU").any():
        is_named, codes = names != codes, columns["code"].iloc[:n]
        names = names.where(is_named, _oecd_names(codes).to_numpy())
    labels = pd.concat([rows["code"], rows["name"]]).str.casefold()
    is_bea = labels.eq("total industry output").any()
    is_published = is_oecd or is_bea or labels.str.endswith("output at basic prices").any()
    _require_industries_in_pairs(layout, n, is_published)

    def down(*kinds: str) -> np.ndarray:
        return values[rows["kind"].isin(kinds), :n]

    def across(*kinds: str) -> np.ndarray:
        return values[:n, columns["kind"].isin(kinds)].T

    imports, imported = across("imports").sum(axis=0), down("imports").sum(axis=0)
    imports = imports if imports.sum() > 0 else -imports  # publishers enter them as negative uses
    stated = [*down("output")[-1:], *across("output")[-1:]]
    # A line of final demand or of taxes may be a sum of others, or a part of one. Balance tells.
    uses = [across(*x) for x in (("other", "final_demand"), ("other",), ("final_demand",))]
    sales = [Z.sum(axis=1) + each.sum(axis=0) - imports for each in uses if len(each)]
    if is_published or not (sales or stated):
        sales += [*across("total")[-1:]]
    if is_bea:
        sales = []  # BEA's rows are commodities, whose sales are not an industry's output
    if len(given := down("value_added")):
        taxes = [down("product_taxes", *more).sum(axis=0) for more in ((), ("taxes",))]
        added = [total + each for total in (given[-1], given.sum(axis=0)) for each in taxes]
    elif len(down("other")):
        parts = ("other", "taxes", "product_taxes")
        added = [down(*parts).sum(axis=0)]
        notes.append(f"Value added is the sum of {listed(rows['name'][rows['kind'].isin(parts)])}.")
    elif stated or sales:
        added = [(stated or sales)[0] - Z.sum(axis=0) - imported]
        notes.append("The table has no row of value added, so that is output less inputs.")
    else:
        raise Unreadable("it has flows, but neither value added, final demand nor output", _BOTH)
    if not (stated or (sales and len(down("value_added", "other")))):  # so balance proves nothing
        for lines in (rows.iloc[n:], columns.iloc[n:]):
            is_open = (lines["kind"] == "other") | lines["kind"].duplicated()
            is_known = lines["name"].str.contains(_USUAL, case=False)
            if len(unknown := lines["name"][is_open & ~is_known & (lines["kind"] != "total")]):
                raise Unreadable(f"it does not show what {quoted(unknown.iloc[0])} is", _BOTH)
    sold, v = min(
        product(sales or stated or [Z.sum(axis=0) + imported + added[0]], added),
        key=lambda pair: np.abs(Z.sum(axis=0) + imported + pair[1] - pair[0]).sum(),
    )
    x, costs = (stated or [sold])[0], Z.sum(axis=0) + imported + v
    if not sales and x.any() and np.ptp(x[x != 0]) < 0.02 * x.max():
        raise Unreadable("all its columns have the same sum, as coefficients do", _BOTH)
    own, whole = _PUBLISHERS_SLACK if is_published else _SLACK
    slack = own * np.abs(x) + whole * np.abs(x).sum() + _rounding(values)
    gaps = np.maximum(np.abs(sold - x), np.abs(costs - x))
    if (gaps > slack).any() and (v[x > 0] > 0).all():  # else calibration names the cause
        turn = Z.sum(axis=0) - Z.sum(axis=1)
        if (np.abs(sold + turn - (costs - turn)) <= slack).all():
            raise Unreadable("its flows are transposed, for it balances if turned", _UPRIGHT)
        at = np.argmax(gaps - slack)
        output = f", and its output is given as {x[at]:,.7g}" * bool(stated)
        raise Unreadable(
            f"it does not balance. The row of {quoted(names.iloc[at])} sums to {sold[at]:,.7g}, "
            f"but its column to {costs[at]:,.7g}{output}",
            "Correct the cells. If the column lacks imported inputs, add a row `imports`.",
        )
    if (misses := gaps / np.where(x > 0, x, np.inf)).max() > 1e-6:
        worst = f"{100 * misses.max():.2g}% of output, in {names.iloc[misses.argmax()]}"
        notes.append(f"The table misses balance by at most {worst}.")
    notes += [f"Empty flows were read as zero: {layout.blanks}."] * bool(layout.blanks)
    index = pd.Index(codes)
    totals = pd.Series(x, index), pd.Series(v, index), pd.Series(imports, index)
    flows = pd.DataFrame(Z, index, index)
    return FlowTable(title, names.set_axis(index), flows, *totals, tuple(notes))


def _require_industries_in_pairs(layout: Layout, n: int, is_published: bool) -> None:
    """A misspelled industry must not pass for a part of value added and one of final demand."""
    rows, columns = layout.rows, layout.columns

    def more_rows(kind: str, words: str) -> int:
        fits = [x["kind"].eq(kind) | x["name"].str.contains(words, False) for x in (rows, columns)]
        return fits[0].iloc[n:].sum() - fits[1].iloc[n:].sum()

    if more_rows("final_demand", _SPENDING) > more_rows("value_added", _INCOME):
        raise Unreadable(
            "it is transposed, with incomes as columns or final uses as rows", _UPRIGHT
        )
    sells = layout.values[:, columns["kind"].isin(["other", "final_demand"])].any(axis=1)
    is_adjustment = is_published & (rows.index > rows.index[:n].max())
    if len(strays := rows["code"][(rows["kind"] == "other") & sells & ~is_adjustment]):
        others = listed(map(quoted, columns["code"][columns["kind"] == "other"]), 5)
        raise Unreadable(
            f"the row {quoted(strays.iloc[0])} has no column of that name"
            + f", and no row has the name of the columns {others}" * bool(others),
            "Spell each industry in one way, or remove the row.",
        )


def _oecd_names(codes: pd.Series) -> pd.Series:
    """Editions write D10T12 or C10T12. Those before 2018 use the same codes for other goods."""
    isic = pd.read_csv(Path(__file__).with_name("isic.csv"), dtype=str).to_numpy()
    known = {code: name for spellings, name in isic for code in spellings.split()}
    names = codes.str.replace(r"^[A-Z](?=\d)", "", regex=True).str.replace("_", "T").map(known)
    return codes if names.isna().any() else names


def _rounding(values: np.ndarray) -> float:
    """What rounding every cell to the table's last digit may do to a sum."""
    units = (10.0**-d for d in range(4) if (values.round(d) == values).all())
    return min(next(units, 0) * len(values) ** 0.5, 0.002 * np.abs(values).max())
