"""Data for a user who brings none: a table to try, and the Penn World Table."""

from pathlib import Path

import pandas as pd

from cyclework.errors import SourceError
from cyclework.project import ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.fetch import fetch_source
from cyclework.sources.macrodata import read_macrodata
from cyclework.sources.settings import SourceSettings

_RAW = Path("data/raw/pinned")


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
    """The pinned file, from where a build in this folder would take it, and kept as it would be."""
    name, settings = "penn_world_table", SourceSettings.configured()
    if not Path("config/config.yaml").is_file():  # outside a working folder, the project's serve
        places = (ROOT / place for place in settings.places(_RAW))
        settings = settings.model_copy(update={"mirrors": (*settings.mirrors, *places)})
    entry = load_catalog(ROOT / "config/sources.yaml")[name]
    try:
        return fetch_source(name, entry, settings, _RAW).path()
    except SourceError as error:
        raise SourceError(
            f"{error}\nWith no file, `account` needs the Penn World Table. It takes `mirrors`, "
            "`offline` and `downloads` from a config/config.yaml in this folder. Or give it a file."
        ) from None
