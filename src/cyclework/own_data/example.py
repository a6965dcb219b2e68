"""Data for a user who brings none: a table to try, and the Penn World Table."""

from pathlib import Path

import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.fetch import pinned_source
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


def penn_world_table() -> Path:
    try:
        return pinned_source("penn_world_table").path()
    except SourceError as error:
        raise SourceError(
            f"{error}\nWith no file, `account` needs the Penn World Table. It takes `mirrors`, "
            "`offline` and `downloads` from a config/config.yaml in this folder. Or give it a file."
        ) from None
