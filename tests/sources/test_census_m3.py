import pandas as pd
import pytest
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.census_m3 import read_fabrication_stocks

WEIGHTS = {"AMTMTI": 6, "AMTMMI": 1, "AMTMWI": 2, "AMTMFI": 3, "UMTMTI": 99}


def survey(tmp_path, weights=WEIGHTS, years=(2000, 2001)):
    """Each value is its weight times the month's number. The last year stops in July."""
    rows = [
        [code, year, *(weight * month for month in range(1, 8 if year == years[-1] else 13))]
        for code, weight in weights.items()
        for year in years
    ]
    return write_workbook(tmp_path / "m3.xlsx", {"any name": rows})


def test_a_quarters_stock_is_that_of_its_last_month(tmp_path):
    stocks = read_fabrication_stocks(survey(tmp_path))
    assert list(stocks["materials"]) == [3, 6, 9, 12, 3, 6]
    assert stocks.index[-1] == pd.Period("2001Q2")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weights": {"AMTMTI": 6}}, "lacks the series AMTMMI"),
        ({"weights": WEIGHTS | {"AMTMWI": 5}}, "do not add up to the total in 2000Q1"),
        ({"years": (2000, 2002)}, "lacks or repeats 2001Q1"),
        ({"years": ("year", 2001)}, "has the date 'yearQ1'"),
    ],
)
def test_a_faulty_survey_is_refused(tmp_path, change, message):
    with pytest.raises(SourceError, match=message):
        read_fabrication_stocks(survey(tmp_path, **change))


def test_the_census_bureaus_file(mirror):
    stocks = read_fabrication_stocks(mirror / "nipa/census_m3/naicsinvp.xlsx")
    assert (str(stocks.index[0]), str(stocks.index[-1])) == ("1992Q1", "2026Q2")
    assert (stocks["materials"] / stocks["total"]).between(0.3, 0.4).all()
