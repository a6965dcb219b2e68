import pytest
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.fixed_assets import read_nonresidential_stocks, read_residential_stock

HEADER = [None, "2000", "2001"]
FARMS = [[f"K1N110C1{kind}.A", 1, 2] for kind in ("EQ00", "EP1A", "ST00", "SI00", "IP00")]


def test_totals_are_added_and_their_detail_is_not(tmp_path):
    path = write_workbook(tmp_path / "stocks.xlsx", {"Datasets": [HEADER, *FARMS]})
    stocks = read_nonresidential_stocks(path)
    assert stocks["110C"].rename(str).to_dict() == {"2000": 3, "2001": 6}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([HEADER, *FARMS[:-1]], "intellectual property"),
        ([HEADER, *FARMS[:-1], ["K1N110C1IP00.A", 1, None]], "lacks a value"),
        (FARMS, "row of years"),
    ],
)
def test_an_incomplete_workbook_is_refused(tmp_path, rows, message):
    with pytest.raises(SourceError, match=message):
        read_nonresidential_stocks(write_workbook(tmp_path / "stocks.xlsx", {"Datasets": rows}))


def test_the_residential_total_is_found_by_its_label(tmp_path):
    rows = [
        ["Title"],
        ["Asset Codes", None, 2000],
        ["x", "Owned", 1],
        [None, "RESIDENTIAL TOTALS", 5],
    ]
    path = write_workbook(tmp_path / "homes.xlsx", {"Net Stock (Current-Cost)": rows})
    assert read_residential_stock(path).rename(str).to_dict() == {"2000": 5}
