"""Private inventories since 1947: BEA's SIC tables (5.8.5A, 5.8.6A) joined to NAICS (the B tables).

Levels are those of NAICS. The SIC years supply growth rates, group by group, so before the join
the groups do not add up exactly to their totals, even in current dollars.
"""

import re
from dataclasses import dataclass

import pandas as pd

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import Component, fisher, fisher_without
from cyclework.measure.spans import When, between, splice
from cyclework.sources.tidy import credited

FIRST_QUARTER = "1947Q1"


@dataclass(frozen=True)
class Group:
    """A group of industries and its series codes, less their endings RC (nominal) and RX (real).

    On NAICS, a group may take a second line added (`plus`) or taken out (`minus`) to match SIC.
    """

    label: str
    sic: str
    naics: str
    plus: str | None = None
    minus: str | None = None


GROUPS = {
    "total": Group("All private industries", "A371", "A371"),
    "farm": Group("Farm", "B372", "B372"),
    "nonfarm": Group("Nonfarm", "A373", "A373"),
    "durable": Group("Nonfarm, durable", "A374", "N241"),
    # BEA counts farms among the nondurable industries on NAICS, but not on SIC.
    "nondurable": Group("Nonfarm, nondurable", "A375", "N242", minus="B372"),
    "manufacturing": Group("Manufacturing", "A376", "N376"),
    "manufacturing_durable": Group("Manufacturing, durable", "B377", "N377"),
    "manufacturing_nondurable": Group("Manufacturing, nondurable", "B378", "N378"),
    "wholesale": Group("Wholesale trade", "A379", "N379"),
    "wholesale_durable": Group("Wholesale trade, durable", "A380", "N380"),
    "wholesale_nondurable": Group("Wholesale trade, nondurable", "A381", "N381"),
    "retail": Group("Retail trade", "A382", "N382"),
    # Mining, utilities and construction have a line of their own on NAICS only.
    "other": Group("Other nonfarm", "A385", "N385", plus="N238"),
}


def build_stocks(section5: pd.DataFrame, at: str) -> pd.DataFrame:
    """Workflow step: the joined stocks, with the credit of the tables that they come from."""
    return credited(inventory_stocks(Accounts(section5), at), *section5.attrs["sources"])


def inventory_stocks(nipa: Accounts, at: When = "1997Q4") -> pd.DataFrame:
    """End-of-quarter stocks, joined at `at`: `<group>_nominal` and `<group>_real` for GROUPS."""
    units = {
        "nominal": nipa.series("5.8.5B", "A371RC").attrs["unit"],
        "real": nipa.series("5.8.6B", "A371RX").attrs["unit"],
    }
    columns = {}
    for name, group in GROUPS.items():
        old, new = sic_stock(nipa, group), naics_stock(nipa, group)
        _require_overlap(old, new, at)
        columns[f"{name}_nominal"] = splice(old.nominal, new.nominal, at)
        columns[f"{name}_real"] = splice(old.real, new.real, at)
    last = max(column.index[-1] for column in columns.values())
    stocks = pd.DataFrame({name: between(c.rename(name), last=last) for name, c in columns.items()})
    stocks.attrs["units"] = {name: units[name.rpartition("_")[2]] for name in stocks}
    return stocks


def stock_of(stocks: pd.DataFrame, group: str) -> Component:
    """One group of the result of `inventory_stocks`, ready to be aggregated with others."""
    if group not in GROUPS:
        raise DataError(f"There is no inventory group '{group}'. Choose from {', '.join(GROUPS)}.")
    return Component.from_real(stocks[f"{group}_nominal"], stocks[f"{group}_real"])


def sic_stock(nipa: Accounts, group: Group) -> Component:
    """A group's stock as published on SIC, which must reach back to 1947."""
    try:
        return _published(nipa, "A", group.sic).between(FIRST_QUARTER)
    except DataError as error:
        raise DataError(
            f"Inventories since {FIRST_QUARTER} need the SIC years, from NIPA tables 5.8.5A and "
            f"5.8.6A in the workbook of section 5. {error}"
        ) from None


def naics_stock(nipa: Accounts, group: Group) -> Component:
    """A group's stock on NAICS, with the coverage that it has on SIC."""
    main = _published(nipa, "B", group.naics)
    if group.plus:
        added = _published(nipa, "B", group.plus)
        return _at_level(nipa, fisher([main, added]), main.real + added.real)
    if group.minus:
        taken = _published(nipa, "B", group.minus)
        return _at_level(nipa, fisher_without(main, taken), main.real - taken.real)
    return main


def _require_overlap(old: Component, new: Component, at: When) -> None:
    overlap = [str(quarter) for quarter in old.nominal.index.intersection(new.nominal.index)]
    if str(at) not in overlap:
        raise DataError(
            f"Inventories cannot be joined at {at}: the SIC and NAICS tables share "
            f"{', '.join(overlap) or 'no quarter'}. Set data.inventory_splice to a shared quarter."
        )


def _published(nipa: Accounts, basis: str, stem: str) -> Component:
    nominal = nipa.series(f"5.8.5{basis}", f"{stem}RC")
    return Component.from_real(nominal, nipa.series(f"5.8.6{basis}", f"{stem}RX"))


def _at_level(nipa: Accounts, stock: Component, summed: pd.Series) -> Component:
    """Put an index in BEA's chained dollars, which add up in their reference year only."""
    unit = nipa.series("5.8.6B", "A371RX").attrs["unit"]
    if not (year := re.search(r"chained \((\d{4})\)", unit)):
        raise DataError(f"Table 5.8.6B is in '{unit}', not chained dollars. Check the workbook.")
    scale = between(summed, year[1], year[1]).mean() / between(stock.real, year[1], year[1]).mean()
    return Component.from_real(stock.nominal, scale * stock.real)
