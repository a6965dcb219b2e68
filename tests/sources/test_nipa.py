import pandas as pd
import pytest
from national_files import nipa_sheet, real_section, write_workbook

from cyclework.errors import SourceError
from cyclework.measure.accounts import Accounts
from cyclework.sources.nipa import read_nipa

DOLLARS = "[Millions of dollars] Seasonally adjusted at annual rates"


def read(tmp_path, sheets, section=None):
    return read_nipa(write_workbook(tmp_path / "section.xlsx", sheets), section)


def test_each_published_value_becomes_one_row(tmp_path):
    lines = [[None, "Addenda:"], ["7", "  Farm\\2\\", "B372RC", ".....", 0], ["1. A footnote."]]
    tidy = read(tmp_path, {"T10105-Q": nipa_sheet(DOLLARS, ["1947Q1", "1947Q2"], *lines)})
    assert tidy.to_dict("records") == [
        {
            "table": "1.1.5",
            "frequency": "Q",
            "line": 7,
            "code": "B372RC",
            "label": "Farm",
            "unit": "Millions of dollars; seasonally adjusted at annual rates",
            "period": "1947Q2",
            "value": 0.0,
        }
    ]


@pytest.mark.parametrize(
    ("sheet", "heading", "table", "period"),
    [
        ("T70100-A", 1929, "7.1", pd.Period("1929", "Y")),
        ("T11000-Q", "1947Q3", "1.10", pd.Period("1947Q3")),
        ("T20700B-M", "2002M11", "2.7B", pd.Period("2002-11", "M")),
        ("T31005-A", "1950", "3.10.5", pd.Period("1950", "Y")),
    ],
)
def test_table_numbers_and_periods(tmp_path, sheet, heading, table, period):
    tidy = read(tmp_path, {sheet: nipa_sheet(DOLLARS, [heading], [1, "Total", "A001RC", 5])})
    assert Accounts(tidy).series(table, "A001RC", sheet[-1]).to_dict() == {period: 5}


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Contents": [["Nothing"]]}, "no NIPA table"),
        ({"T20100-Q": [["Line"]]}, "section 2, not 1"),
        ({"T10105-Q": [["Title"]]}, "header row with 'Line' in sheet 'T10105-Q'"),
        ({"T10105-Q": nipa_sheet(DOLLARS, ["1947"])}, "lacks periods"),
        ({"T10105-Q": nipa_sheet(DOLLARS, ["1947Q1"])}, "no numbered lines"),
        ({"T10105-Q": nipa_sheet(DOLLARS, ["1947Q1"], [4, "GDP", "A191RC", "x"])}, "line 4 of"),
    ],
)
def test_wrong_workbooks_are_refused(tmp_path, sheets, message):
    with pytest.raises(SourceError, match=message):
        read(tmp_path, sheets, section=1)


@pytest.mark.parametrize(
    ("table", "code", "unit"),
    [
        ("7.1", "B230RC", "Thousands"),
        ("7.1", "A939RX", "Chained (2012) dollars per person"),
        ("2.1", "A072RC", "Percent"),
        ("2.1", "A229RC", "Current dollars per person"),
        ("1.14", "B455RX", "Millions of chained (2012) dollars"),
        ("5.8.5B", "A371RC", "Millions of dollars; seasonally adjusted at end of quarter"),
        ("5.8.5B", "A809RC", "Millions of dollars; seasonally adjusted at monthly rates"),
        ("5.8.6A", "A811RX", "Ratio"),
    ],
)
def test_lines_whose_unit_is_not_the_sheets(mirror, table, code, unit):
    assert Accounts(real_section(mirror, int(table[0]))).series(table, code).attrs["unit"] == unit


def test_gdp_is_the_sum_of_its_parts(mirror):
    nipa = Accounts(real_section(mirror, 1))
    gdp = nipa.series("1.1.5", "A191RC")
    parts = sum(nipa.series("1.1.5", code) for code in ("DPCERC", "A006RC", "A019RC", "A822RC"))
    assert gdp.index.equals(pd.period_range("1947Q1", "2019Q2", freq="Q"))
    assert (gdp - parts).abs().max() <= 2  # rounding to millions


@pytest.mark.parametrize(
    ("section", "table", "base", "last"),
    [(1, "1.1", 2017, "2024Q2"), (2, "2.3", 2012, "2021Q2")],
)
def test_later_releases(mirror, section, table, base, last):
    nipa = Accounts(read_nipa(mirror / f"nipa/bea_later/Section{section}All_xls.xlsx", section))
    real, printed = nipa.real(f"{table}.5", "DDURRC"), nipa.series(f"{table}.6", "DDURRX")
    assert f"chained ({base}) dollars" in real.attrs["unit"]
    assert real.index.equals(pd.period_range("1947Q1", last, freq="Q"))
    assert printed.index[0].year > 2000
    assert (real / printed - 1).abs().max() < 2e-5
