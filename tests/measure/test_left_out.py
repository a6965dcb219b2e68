import numpy as np
import pandas as pd
import pytest

from cyclework.errors import DataError
from cyclework.measure.left_out import blanked, hp_cycle_around, observed_recessions
from cyclework.measure.spans import sample_span
from cyclework.measure.trends import hp_cycle

QUARTERS = pd.period_range("2005Q1", "2023Q4", freq="Q")
WALK = pd.Series(np.random.default_rng(0).standard_normal(len(QUARTERS)).cumsum(), QUARTERS)
GAP = ["2020Q2", "2020Q3"]


def test_the_trend_is_that_of_a_series_which_lies_on_it_in_the_gap():
    trend = WALK - hp_cycle_around(WALK, 1600, GAP)
    filled = WALK.mask(QUARTERS.astype(str).isin(GAP), trend)
    np.testing.assert_allclose(filled - hp_cycle(filled, 1600), trend, atol=1e-8)


def test_a_gap_that_was_not_asked_for_is_refused():
    with pytest.raises(DataError, match="no value in 2010Q1"):
        hp_cycle_around(WALK.mask(QUARTERS == "2010Q1"), 1600, GAP)


def test_a_recession_in_the_gap_is_not_explained():
    sample = WALK.to_frame()
    assert [each.peak.year for each in observed_recessions(sample)] == [2007, 2019]
    assert [each.peak.year for each in observed_recessions(blanked(sample, GAP))] == [2007]


@pytest.mark.parametrize(("first", "last"), [("2004Q4", None), ("2024Q1", None), ("2006", "2024")])
def test_a_sample_outside_the_data_names_its_setting(first, last):
    with pytest.raises(DataError, match=r"2005Q1 to 2023Q4.*`toy.sample`"):
        sample_span("toy.sample", first, last, QUARTERS[0], QUARTERS[-1])
