"""A table to try the method on."""

import pandas as pd

from cyclework.sources.macrodata import read_macrodata


def example() -> pd.DataFrame:
    """The United States, from the series that come with statsmodels.

    Investment is private only, and population times the employment rate stands in for hours.
    """
    series = read_macrodata()
    columns = {
        "output": series["gdp"],
        "investment": series["private_investment"],
        "consumption": series["consumption"],
        "hours": (series["population"] * (1 - series["unemployment_rate"] / 100)).round(4),
        "population": series["population"],
    }
    return pd.DataFrame(columns).rename_axis("date")
