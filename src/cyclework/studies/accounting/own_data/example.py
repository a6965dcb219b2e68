"""A real table in the form that `account` reads, from the series that come with statsmodels."""

import pandas as pd

from cyclework.sources.macrodata import read_macrodata


def example() -> pd.DataFrame:
    """The United States, 1959Q1-2009Q3. It is rough, and meant for trying the method.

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
