import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cyclework.errors import DataError
from cyclework.measure.spans import splice

levels = st.lists(st.floats(0.01, 100), min_size=6, max_size=6)


def dated(values, start, freq="Q"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), dtype=float)


@given(levels, levels, st.sampled_from(["2000Q4", "2001Q1", "2001Q2"]))
def test_growth_is_the_old_series_then_the_new(old, new, at):
    old, new = dated(old, "2000Q1"), dated(new, "2000Q4")
    backward, forward = splice(old, new, at), splice(old, new, at, keep="old")
    assert backward.index.equals(old.index.union(new.index))
    assert backward[at:].equals(new[at:])
    assert forward[:at].equals(old[:at])
    assert_allclose(backward / forward, new[at] / old[at])


@given(levels, st.floats(0.01, 100))
def test_a_change_of_units_is_undone(values, scale):
    whole = dated(values, "2000Q1")
    assert_allclose(splice(scale * whole.iloc[:4], whole.iloc[2:], "2000Q3"), whole)


@pytest.mark.parametrize(
    ("old", "at", "message"),
    [
        (dated([1, 2], "1999Q1"), "2000Q1", "does not cover"),
        (dated([1, np.nan, 2], "1999Q3"), "2000Q1", "no value in 1999Q4"),
        (dated([1, 0], "1999Q4"), "2000Q1", "zero or negative in 2000Q1"),
        (dated([1] * 6, "1999Q4"), 2000, "single period"),
        (dated([1, 2], "1999", "Y"), "2000Q1", "one frequency"),
        (dated([1, 2], "1999Q4"), "soon", "not a period"),
    ],
)
def test_what_cannot_be_joined_is_refused(old, at, message):
    with pytest.raises(DataError, match=message):
        splice(old, dated([1, 2, 3, 4], "2000Q1"), at)
