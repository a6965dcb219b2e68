"""The papers' two changes to the national accounts: sales taxes go, and durables are capital."""

import pandas as pd

from cyclework.errors import DataError
from cyclework.settings import load_section
from cyclework.studies.accounting.data import with_durables
from cyclework.studies.accounting.settings import NipaSample

ADJUSTMENTS = ("sales_taxes", "sales_tax_percent", "durables")
DURABLES_SETTINGS = "accounting.samples.nipa"  # has their return and depreciation

_PLAUSIBLE = (0.005, 0.3)  # mean shares of output; others are a slip of units


def adjusted(table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Real accounts with whichever `ADJUSTMENTS` they hold, and in words what was done.

    Government plus net exports stays as it is.
    """
    if not table.columns.isin(ADJUSTMENTS).any():
        return table, []
    table, done = table.copy(), []
    output, investment = table["output"], table["investment"]
    consumption = (
        table["consumption"]
        if "consumption" in table
        else output - investment - table["government"]
    )
    if "sales_tax_percent" in table:
        if "sales_taxes" in table:
            raise DataError(
                "Sales taxes are given twice. Keep one: give sales_tax_percent=none or "
                "sales_taxes=none in the option `columns`."
            )
        table["sales_taxes"] = output * table["sales_tax_percent"] / 100
    if "sales_taxes" in table:
        share = _mean_share(table["sales_taxes"], output)
        done.append(f"Sales taxes, {share:.1%} of output on average, are taken out of it.")
    if "durables" in table:
        share = _mean_share(table["durables"], output)
        done.append(
            f"Consumer durables, {share:.1%} of output on average, count as investment, and the "
            "services of their stock as output."
        )
    totals = table.assign(
        consumption=consumption,
        taxes=table.get("sales_taxes", 0),
        durables=table.get("durables", 0),
    )
    rates = load_section(DURABLES_SETTINGS, NipaSample)
    known = totals.dropna(subset="durables")
    table = table.assign(**with_durables(known, rates.durables_return, rates.durables_depreciation))
    if "consumption" in table:
        table["consumption"] += (table["output"] - output) - (table["investment"] - investment)
    return table, done


def _mean_share(series: pd.Series, output: pd.Series) -> float:
    share = (series / output).mean()
    if not _PLAUSIBLE[0] <= share <= _PLAUSIBLE[1]:
        percent = ", or in percent of it as `sales_tax_percent`" * (series.name == "sales_taxes")
        raise DataError(
            f"The series `{series.name}` is {100 * share:.2g}% of output on average. Give a "
            f"period's amount in the unit of output{percent}."
        )
    return share
