import pytest

from cyclework.sources.fred import read_fred_csv
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.use_tables import read_use_tables


@pytest.fixture(scope="session")
def bea(mirror):
    """The pinned Use tables, indexes and defense spending."""
    folder = mirror / "io/bea_2017"
    tables = (
        read_use_tables(folder / "IOUse_Before_Redefinitions_PRO_1997-2016_Summary.xlsx"),
        read_industry_indexes(folder.glob("*.csv")),
        read_fred_csv(mirror / "io/defense/FDEFX.csv", "FDEFX").to_frame(),
    )
    for table in tables:
        table.attrs["sources"] = ["a source"]
    return tables
