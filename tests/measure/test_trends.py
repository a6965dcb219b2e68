import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.errors import DataError
from cyclework.measure.trends import hp_cycle, trend_growth, without_growth


def quarterly(values):
    return pd.Series(values, pd.period_range("2000Q1", periods=len(values), freq="Q"), float)


@given(st.lists(st.floats(-10, 10), min_size=3, max_size=30), st.floats(1, 1e4))
def test_hp_cycle_meets_its_first_order_condition(values, smoothing):
    series = quarterly(values)
    cycle = hp_cycle(series, smoothing)
    second = np.diff(np.eye(len(values)), 2, axis=0)
    expected = smoothing * second.T @ second @ (series - cycle).to_numpy()
    assert cycle.to_numpy() == pytest.approx(expected, abs=1e-6)


@given(st.floats(-0.1, 0.1), st.floats(1e-3, 1e6))
def test_steady_growth_is_found_and_removed(growth, level):
    series = quarterly(level * (1 + growth) ** np.arange(12))
    assert trend_growth(series) == pytest.approx(growth, abs=1e-10)
    assert without_growth(series, growth).to_numpy() == pytest.approx(level)


@pytest.mark.parametrize(
    ("values", "fault"),
    [([1, 2], "too short"), ([1, np.nan, 2, 3], "no value in 2000Q2"), ([1, 0, 2], "zero or neg")],
)
def test_a_series_without_a_trend_is_refused(values, fault):
    with pytest.raises(DataError, match=fault):
        trend_growth(quarterly(values))
