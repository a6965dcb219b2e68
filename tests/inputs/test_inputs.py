"""Numbers of every type, labels in every order, and dates however they are written."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from cyclework.errors import DataError
from cyclework.inputs.dates import as_period, by_period, in_time_order
from cyclework.inputs.labels import arranged
from cyclework.inputs.numbers import as_count, as_floats, as_number, require_covariance

QUARTERS = pd.period_range("1999Q3", periods=6, freq="Q")
DATES = {
    "periods": QUARTERS,
    "first days": QUARTERS.to_timestamp(),
    "last days": QUARTERS.to_timestamp(how="end"),
    "zoned": QUARTERS.to_timestamp().tz_localize("Asia/Tokyo"),
    "dates": pd.Index(QUARTERS.to_timestamp().date),
    "text": QUARTERS.astype(str),
    "days as text": QUARTERS.to_timestamp().astype(str),
}


@pytest.mark.parametrize(
    "values",
    [
        np.ma.array([1, 99, 0], mask=[False, True, False], dtype=np.uint8),
        pd.Series([1, pd.NA, 0], dtype="Int8"),
        pd.Series([1, pd.NA, 0], dtype="Float32"),
        pd.Series([1, None, 0], dtype="int64[pyarrow]"),
        pd.Series([True, pd.NA, False], dtype="boolean"),
        pd.Series([Decimal(1), pd.NA, False]),
        pd.DataFrame({"a": [1, pd.NA, 0]}, dtype="UInt16"),
        pd.DataFrame({"a": [1, pd.NA, 0]}),
        [np.ma.array([1, 99, 0], mask=[False, True, False])],
        [True, None, 0],
        [1, np.ma.masked, 0],
    ],
)
def test_every_way_to_write_a_gap_is_a_gap(values):
    np.testing.assert_array_equal(as_floats(values, "x", missing=True).ravel(), [1, np.nan, 0])
    with pytest.raises(DataError, match="missing value in x"):
        as_floats(values, "x")


@pytest.mark.parametrize("wrap", [np.array, pd.Series, pd.DataFrame])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int8, np.float32, float])
def test_numbers_become_floats_of_our_own(wrap, dtype):
    values = wrap(np.array([0, 1], dtype))
    floats = as_floats(values, "x")
    assert (-floats).ravel().tolist() == [0, -1] and floats.dtype == float
    floats[:] = 5
    assert np.ravel(values).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (pd.DataFrame({"a": [1, np.inf]}, QUARTERS[:2]), "infinite .* row 1999Q4 of column a"),
        (pd.DataFrame({"a": [1], "region": ["north"]}), "'north' in x, column region"),
        (["1.5"], "'1.5'"),
        (np.array([1j]), "complex"),
        (pd.Series(QUARTERS.to_timestamp()), "Timestamp"),
        (np.array([1], "timedelta64[D]"), "timedelta"),
        ([[1, 2], [3]], "differ in length"),
    ],
)
def test_what_is_no_number_is_named(values, message):
    with pytest.raises(DataError, match=message):
        as_floats(values, "x", missing=True)


def test_single_numbers():
    assert as_number(np.inf, "a bound", infinite=True) == np.inf
    assert as_count(np.uint8(255), "n") + 1 == 256 and as_count(2**70 + 1, "seed") == 2**70 + 1
    for bad in (-1, 2.5, None, "3", [3]):
        with pytest.raises(DataError, match="the horizon"):
            as_count(bad, "the horizon")


@pytest.mark.parametrize("units", [(1, 1), (1e12, 1e12), (1e-12, 1e-12), (1e3, 1e-2)])
def test_a_covariance_is_judged_in_any_units(units):
    scale = np.outer(units, units)
    for good in ([[1, 0.6], [0.6, 1]], [[1, 1], [1, 1]], [[1, 0], [0, 0]], [[0, 0], [0, 0]]):
        require_covariance(scale * good, "Q")
    for bad, word in (
        ([[1, 1.5], [1.5, 1]], "semidefinite"),
        ([[0, 0.5], [0.5, 1]], "semidefinite"),
        ([[1, 0.6], [0, 1]], "symmetric"),
        ([[1, 0], [0, -1]], "negative"),
    ):
        with pytest.raises(DataError, match=word):
            require_covariance(scale * bad, "Q")


def test_labels_decide_the_order():
    table = pd.DataFrame([[4, 3], [2, 1]], ["b", "a"], ["y", "x"])
    assert arranged(table, "t", ["a", "b"], ["x", "y"]).tolist() == [[1, 2], [3, 4]]
    assert arranged(table, "t", None, ["x", "y"]).tolist() == [[3, 4], [1, 2]]
    assert arranged({"b": 2, "a": 1}, "t", ["a", "b"]).tolist() == [1, 2]
    assert arranged(pd.Series([2, 1]), "t", ["a", "b"]).tolist() == [2, 1]
    with pytest.raises(DataError, match="columns of t lack z and have y"):
        arranged(table, "t", None, ["x", "z"])
    with pytest.raises(DataError, match="a is repeated"):
        arranged(pd.Series([1, 2], ["a", "a"]), "t", ["a", "b"])


@pytest.mark.parametrize("index", DATES.values(), ids=DATES)
def test_dates_are_sorted_and_may_neither_repeat_nor_skip(index):
    series = pd.Series(np.arange(6.0), index)
    shuffled = series.sample(frac=1, random_state=1)
    assert by_period(shuffled, "x").equals(series.set_axis(QUARTERS))
    assert in_time_order(shuffled, "x").equals(series)
    for door in (by_period, in_time_order):
        with pytest.raises(DataError, match="skip 2000Q1"):
            door(series.iloc[[0, 1, 3, 4, 5]], "x")
        with pytest.raises(DataError, match="repeated"):
            door(series.iloc[[0, 1, 1, 2]], "x")


def test_row_numbers_are_no_dates_and_are_never_sorted():
    series = pd.Series(np.arange(6.0))
    assert in_time_order(series, "x").equals(series)
    for bad in (series[::-1], series.drop(2)):
        with pytest.raises(DataError, match="even steps"):
            in_time_order(bad, "x")
    with pytest.raises(DataError, match="PeriodIndex"):
        by_period(series, "x")
    assert str(by_period(series.set_axis(range(1990, 1996)), "x").index[-1]) == "1995"


def test_business_days_are_regular():
    series = pd.Series(np.arange(12.0), pd.bdate_range("2020-01-01", periods=12))
    assert in_time_order(series[::-1], "x").equals(series)


def test_one_date():
    assert as_period(pd.Timestamp("1999-10-01")).asfreq("Q") == as_period("1999Q4")
    for bad in ("soon", "", None, pd.NaT):
        with pytest.raises(DataError, match="not a period"):
            as_period(bad)
