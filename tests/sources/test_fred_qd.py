"""The reader of FRED-QD, on made-up files."""

import pytest

from cyclework.errors import SourceError
from cyclework.sources.fred import read_fred_qd

TOP = "sasdate,GDPC1,BAA10YM\nfactors,0,1\ntransform,5,1\n"


def read(folder, text):
    (folder / "qd.csv").write_text(text)
    return read_fred_qd(folder / "qd.csv", "BAA10YM")


def test_quarters_are_dated_by_their_last_month_and_gaps_are_missing(tmp_path):
    series = read(tmp_path, TOP + "12/1/1959,1,0.5\n3/1/1960,2,\n6/1/1960,3,1.5\n")
    assert series.dropna().rename(str).to_dict() == {"1959Q4": 0.5, "1960Q2": 1.5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "lacks the columns"),
        ("sasdate,GDPC1\n3/1/1959,1\n", "lacks the columns"),
        (TOP, "not consecutive"),
        (TOP + "3/1/1959,1,2\n9/1/1959,1,2\n", "not consecutive"),
        (TOP + "1959-03-01,1,2\n", "not a date"),
        (TOP + "3/1/1959,1,high\n", "not a date"),
    ],
)
def test_another_file_is_refused(tmp_path, text, cause):
    with pytest.raises(SourceError, match=cause):
        read(tmp_path, text)
