"""US hours and working-age population, as far as the sources reach."""

import numpy as np
import pandas as pd

from cyclework.sources.fred import read_fred_csv
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of

_DRIFT_QUARTERS = 16  # over which the share of adults who are of working age sets its own trend


def hours_and_population(
    hours: pd.DataFrame,
    working_age: pd.DataFrame,
    survey: pd.DataFrame | None = None,
    adults: Source | None = None,
) -> pd.DataFrame:
    """Workflow step: the BLS's `hours`, the `population` aged 16-64, and others to try for them.

    Where that population ends before the count of `adults`, it is extrapolated as a share of them.
    """
    columns = {"hours": 1e9 * hours["hours"] / 4, "population": working_age["population"].dropna()}
    units = {"hours": "Hours per quarter", "population": "Persons aged 16-64"}
    credits, counted_to = credits_of(hours, working_age), str(columns["population"].index[-1])
    if survey is not None:
        columns["survey_hours"], units["survey_hours"] = survey["hours"], units["hours"]
    if adults:
        # The survey of October 2025 was skipped, and population moves slowly.
        monthly = 1e3 * read_fred_csv(adults.path(), "CNP16OV").interpolate(limit=1)
        by_quarter = monthly.groupby(monthly.index.asfreq("Q"))
        columns["adults"] = by_quarter.mean()[by_quarter.count() == 3]
        units["adults"] = "Civilians aged 16 and over"
        later = _extrapolated(columns["population"], columns["adults"])
        columns["population"] = columns["population"].combine_first(later)
        credits = [*credits, adults.credit]
    table = pd.DataFrame(columns).rename_axis("period")
    table.attrs = {"units": units, "sources": credits, "population_counted_to": counted_to}
    return table


def _extrapolated(population: pd.Series, adults: pd.Series) -> pd.Series:
    """After its last quarter, the log of its share of `adults` keeps its recent trend."""
    share = np.log(population / adults).dropna()
    later = adults[adults.index > population.index[-1]]
    drift = share.diff().iloc[-_DRIFT_QUARTERS:].mean()
    return later * np.exp(share.iloc[-1] + drift * np.arange(1, len(later) + 1))
