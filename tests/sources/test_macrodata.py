import pytest

from cyclework.sources.macrodata import read_macrodata


def test_series_are_dated_and_carry_their_units():
    series = read_macrodata()
    assert (str(series.index[0]), str(series.index[-1]), len(series)) == ("1959Q1", "2009Q3", 203)
    assert set(series.attrs["units"]) == set(series)
    # The postwar peak of unemployment until then.
    assert str(series["unemployment_rate"].idxmax()) == "1982Q4"
    assert series.loc["2005", "gdp"].mean() == pytest.approx(12_638, rel=1e-3)
