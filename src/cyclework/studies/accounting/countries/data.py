"""Each country's quarterly sample, as in the 2016 paper's appendix but for consumer durables.

Spending is nominal over the GDP deflator, per person aged 15-64. The paper also counts durables
as capital; we have no data on them outside the authors' US sample.
"""

import pandas as pd
from scipy.io import loadmat

from cyclework.errors import DataError
from cyclework.measure.spans import require_unbroken
from cyclework.measure.trends import spline_at
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import credits_of
from cyclework.studies.accounting.countries.settings import AUTHORS, CountrySample
from cyclework.studies.accounting.data import HOURS_A_QUARTER, per_person
from cyclework.studies.accounting.settings import OBSERVED

WITH_TAXES = "_with_taxes"  # ends the name of a sample whose output keeps its sales taxes

_AUTHORS_START = "1980Q1"


def country_samples(
    outlook: pd.DataFrame,
    annual: pd.DataFrame,
    authors: Source,
    codes: list[str],
    span: CountrySample,
) -> pd.DataFrame:
    """Workflow step: all samples, one below the other, with their names in `sample`."""
    samples = {AUTHORS: authors_us_sample(authors)}
    for code in codes:
        totals = country_totals(outlook, annual, code, span)
        net = totals.assign(output=totals["output"] * (1 - totals["taxes"]))
        samples[code] = per_person(net, code, [])
        samples[code + WITH_TAXES] = per_person(totals, code, [])
    table = pd.concat(samples, names=["sample", "period"]).reset_index("sample")
    table.attrs = {
        "units": {
            **samples[AUTHORS].attrs["units"],
            **dict.fromkeys(
                ["output", "investment", "government"], "Real, per person; first output = 1"
            ),
        },
        "sources": [*credits_of(outlook, annual), authors.credit],
    }
    return table


def sample_of(samples: pd.DataFrame, name: str) -> pd.DataFrame:
    return samples[samples["sample"] == name].drop(columns="sample")


def country_totals(
    outlook: pd.DataFrame, annual: pd.DataFrame, code: str, span: CountrySample
) -> pd.DataFrame:
    """Over those quarters of the span that have every series. `taxes` is a share of output."""
    rows = outlook[outlook["country"] == code]
    rows = rows.set_index(pd.PeriodIndex(rows["period"], freq="Q")).loc[span.first : span.last]
    if (rows := rows.dropna()).empty:
        complete = ", ".join(outlook.dropna()["country"].unique())
        raise DataError(
            f"The Economic Outlook has no complete quarter for {code} from {span.first} to "
            f"{span.last}. Under `accounting.countries.members`, choose from {complete}."
        )
    require_unbroken(rows["gdp"].rename(f"The accounts of {code}"))
    years = annual[annual["country"] == code].set_index("period")
    totals = {
        "output": rows["gdp"] / rows["deflator"],
        "investment": rows["investment"] / rows["deflator"],
        "hours": rows["employment"] * rows["hours"] / (4 * HOURS_A_QUARTER),
        "government": (rows["government"] + rows["exports"] - rows["imports"]) / rows["deflator"],
    }
    for name in ("population", "taxes"):
        totals[name] = by_quarter(years[name].rename(f"{name} of {code}"), rows.index)
    return pd.DataFrame(totals)


def by_quarter(annual: pd.Series, quarters: pd.PeriodIndex) -> pd.Series:
    """Every year of the quarters must have a value."""
    known = annual.dropna()
    if len(absent := quarters.year.unique().difference(known.index)):
        raise DataError(
            f"There is no value for the {annual.name} in {absent[0]}. Shorten "
            "`accounting.countries.sample`."
        )
    return spline_at(known, quarters)


def authors_us_sample(source: Source) -> pd.DataFrame:
    """Their file has the four series per person, then consumption and population."""
    values = loadmat(source.path("data.mat"))["data"]
    quarters = pd.period_range(_AUTHORS_START, periods=len(values), freq="Q", name="period")
    population = pd.Series(values[:, -1], quarters)
    totals = pd.DataFrame(values[:, :4], quarters, list(OBSERVED)).mul(population, axis=0)
    return per_person(totals.assign(population=population), "United States", [source.credit])
