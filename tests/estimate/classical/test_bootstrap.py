import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.estimate.classical.bootstrap import percentile_band, replication_stream, resampled


def test_ninety_percent_of_500_draws_runs_from_the_25th_to_the_475th():
    draws = np.random.default_rng(0).permutation(np.arange(1.0, 501))
    assert percentile_band(draws, 0.9) == (25, 475)


@given(st.integers(1, 60), st.floats(0.01, 0.999))
def test_a_band_holds_at_least_its_share(count, coverage):
    low, high = percentile_band(np.arange(float(count)), coverage)
    assert high - low + 1 >= coverage * count - 1e-6


def test_the_band_of_a_mean_is_the_textbook_one():
    data = np.random.default_rng(0).normal(5, 2, size=(400, 1))
    means = [resampled(data, 400, replication_stream(1, "a", i)).mean() for i in range(2000)]
    half = 1.645 * data.std() / 20
    assert percentile_band(np.array(means), 0.9) == pytest.approx((-half, half), rel=0.1)


def test_rows_are_drawn_whole():
    residuals = np.outer(np.arange(10.0), [1, -2])
    drawn = resampled(residuals, 50, np.random.default_rng(0))
    np.testing.assert_array_equal(drawn[:, 1], -2 * drawn[:, 0])


def test_streams_differ_by_seed_name_and_replication():
    keys = [(0, "a", 0), (0, "a", 0), (1, "a", 0), (0, "b", 0), (0, "a", 1)]
    assert len({replication_stream(*key).random() for key in keys}) == 4
