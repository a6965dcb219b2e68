import math

import pytest

from cyclework.errors import SourceError
from cyclework.sources.fred import read_fred_csv


def read(tmp_path, text):
    (tmp_path / "fred.csv").write_text(text)
    return read_fred_csv(tmp_path / "fred.csv", "X")


@pytest.mark.parametrize("header", ["DATE", "observation_date"])
@pytest.mark.parametrize(
    ("second", "period"), [("2000-02", "2000-02"), ("2000-04", "2000Q2"), ("2001-01", "2001")]
)
@pytest.mark.parametrize("gap", [".", ""])
def test_the_dates_give_the_frequency(tmp_path, header, second, period, gap):
    series = read(tmp_path, f"{header},X\n2000-01-01,{gap}\n{second}-01,2.5\n")
    assert str(series.index[1]) == period
    assert math.isnan(series.iloc[0])
    assert series.iloc[1] == 2.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lacks the columns"),
        ("<html>Not found</html>", "lacks the columns"),
        ("DATE,Y\n2000-01-01,1\n", "lacks the columns"),
        ("DATE,X\n", "not consecutive"),
        ("DATE,X\n2000-01-01,1\n2000-04-01,1\n2000-10-01,1\n", "not consecutive"),
        ("DATE,X\n2000-01-01,1\n2000-04", "not a date"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, message):
    with pytest.raises(SourceError, match=f"fred.csv.*{message}"):
        read(tmp_path, text)
