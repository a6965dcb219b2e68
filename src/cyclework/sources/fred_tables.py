"""The tables that the `latest` vintage builds from FRED, in the layouts of the pinned ones."""

import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.receipts import Source
from cyclework.sources.tidy import Line, credited, stack_lines

# Our table and code, which are those of 2017, and the unit, in the order of config/latest.yaml.
_DURABLES = (
    ("B.101", "FL155111005.Q", "Consumer durable goods, current cost", "Millions of dollars"),
    ("F.6", "FA156300103.Q", "Depreciation of consumer durables", "Millions of dollars a year"),
)


def financial_accounts(source: Source, section1: pd.DataFrame) -> pd.DataFrame:
    """Workflow step. FRED's files state no units, so the sizes are checked against NIPA's."""
    rows = section1.query("table == '1.1.5' and code == 'DDURRC' and frequency == 'Q'")
    purchases = rows.set_index(rows["period"].astype(str))["value"]
    lines = []
    for described, name, usual in zip(_DURABLES, source.names, (4.0, 0.8), strict=True):
        series = _series(source, name).rename(index=str)
        if not 0.2 < (series / purchases).median() / usual < 5:
            raise SourceError(
                f"{name} does not look like millions of dollars beside purchases of durables. "
                "Check the series of `financial_accounts` in config/latest.yaml."
            )
        table, code, label, unit = described
        lines.append(Line(table, "Q", 1, code, label, unit, series.index, series.to_numpy()))
    return credited(stack_lines(lines), source.credit)


def working_age(source: Source, hours: pd.DataFrame) -> pd.DataFrame:
    """Workflow step: BLS hours, and the civilian population aged 16-64, in whole quarters."""
    adults, old = (_series(source, name) for name in source.names)
    # A survey has been skipped before (October 2025), and population moves slowly.
    monthly = 1e3 * (adults - old).interpolate(limit=1, limit_area="inside")
    by_quarter = monthly.groupby(monthly.index.asfreq("Q"))
    population = by_quarter.mean()[by_quarter.count() == 3]
    if not population.between(5e7, 1e9).all():
        raise SourceError(
            "The population from FRED is not in thousands of persons. "
            "Check the series of `population` in config/latest.yaml."
        )
    table = pd.DataFrame({"hours": hours["hours"] * 1e9 / 4, "population": population}).dropna()
    table.attrs["units"] = {"hours": "Hours per quarter", "population": "Civilians aged 16-64"}
    table.attrs["compiler"] = "the BLS"
    return credited(table.rename_axis("period"), source.credit, *hours.attrs["sources"])


def _series(source: Source, name: str) -> pd.Series:
    return read_fred_csv(source.path(name), name.removesuffix(".csv"))
