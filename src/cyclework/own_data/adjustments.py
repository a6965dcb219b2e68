"""The papers' two changes to the national accounts: sales taxes go, and durables are capital."""

import pandas as pd

from cyclework.errors import DataError
from cyclework.studies.accounting.data import stock_of

ADJUSTMENTS = ("sales_taxes", "sales_tax_percent", "durables")

_RETURN, _DEPRECIATION = 0.04, 0.25  # of durables, a year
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
        table["output"] -= table["sales_taxes"]
        done.append(f"Sales taxes, {share:.1%} of output on average, are taken out of it.")
    if "durables" in table:
        share = _mean_share(table["durables"], output)
        table["output"] += (_RETURN + _DEPRECIATION) * _stock(table["durables"].dropna())
        table["investment"] += table["durables"] * (1 - table.get("sales_taxes", 0) / consumption)
        done.append(
            f"Consumer durables, {share:.1%} of output on average, count as investment, and the "
            "services of their stock as output."
        )
    if "consumption" in table:
        table["consumption"] += (table["output"] - output) - (table["investment"] - investment)
    return table, done


def _stock(purchases: pd.Series) -> pd.Series:
    quarterly = purchases.resample("Q").ffill()
    stock = stock_of(quarterly, _DEPRECIATION)
    return stock.groupby(stock.index.asfreq(purchases.index.freq)).mean()


def _mean_share(series: pd.Series, output: pd.Series) -> float:
    share = (series / output).mean()
    if not _PLAUSIBLE[0] <= share <= _PLAUSIBLE[1]:
        percent = ", or in percent of it as `sales_tax_percent`" * (series.name == "sales_taxes")
        raise DataError(
            f"The series `{series.name}` is {100 * share:.2g}% of output on average. Give a "
            f"period's amount in the unit of output{percent}."
        )
    return share
