"""Moving a series to a fiscal calendar changes no answer to a date written as the index prints."""

import numpy as np
import pandas as pd
import pytest
from made_up_estimates import estimate_at
from numpy.testing import assert_allclose

import cyclework as cw
from cyclework.examples.autoregression import MODEL, simulated_problem, simulated_sample
from cyclework.inputs.dates import span_in
from cyclework.measure.left_out import blanked, observed_recessions

each_year_end = pytest.mark.parametrize("month", ["JAN", "MAR", "JUN", "SEP", "NOV"])


def relabelled(table, month):
    """The same printed labels, in a year that ends in `month`."""
    frequency = table.index.freqstr[:2] + month
    return table.set_axis(pd.period_range(str(table.index[0]), periods=len(table), freq=frequency))


@each_year_end
@pytest.mark.parametrize(("frequency", "date"), [("Q", "1997Q4"), ("Y", "1999"), ("Y", "1999Q1")])
def test_splices_base_years_and_cuts(month, frequency, date):
    values = np.random.default_rng(0).lognormal(0, 0.1, (16, 2))
    calendar = pd.DataFrame(values, pd.period_range("1996", periods=16, freq=frequency))

    def answers(table):
        part = cw.Component(table[0], table[1])
        cut = part.between(1997, 1998).nominal
        indexes = [
            index([part], base).price
            for index in (cw.fisher, cw.tornqvist)
            for base in (1998, date)
        ]
        found = pd.concat([cw.splice(table[0], table[1], date), cut, *indexes], ignore_index=True)
        return found, list(cut.index.astype(str))

    (ours, labels), (expected, calendar_labels) = map(
        answers, (relabelled(calendar, month), calendar)
    )
    assert_allclose(ours, expected)
    assert labels == calendar_labels


def test_days_months_and_periods_stand_for_the_time_that_they_cover():
    fiscal = pd.Period("2000Q1", "Q-MAR").freq
    for when in ("1997-05", "1997-05-20", pd.Timestamp("1997-06-30"), pd.Period("1997Q2")):
        assert list(map(str, span_in(when, fiscal))) == ["1998Q1", "1998Q1"]


def test_left_out_quarters_and_the_recessions_that_they_hide():
    sample = blanked(relabelled(simulated_sample(), "MAR"), ["2002Q3"])  # October 2001
    assert list(sample.index[sample["simulated"].isna()].astype(str)) == ["2002Q3"]
    assert [each.peak.year for each in observed_recessions(sample)] == [1980, 1981, 1990, 2007]


@pytest.mark.slow
@pytest.mark.parametrize("month", ["MAR", "SEP"])
def test_breaks_holdouts_forecasts_checks_and_files(month, tmp_path):
    def answers(sample):
        sizes = {"sd_e_pre": 2, "sd_e_post": 1}
        problem = simulated_problem().seeing(sample, calibration=sizes, break_period="1995Q1")
        estimate_at(problem, {"rho": 0.7}, model=MODEL).save(tmp_path / "estimate.nc")
        estimate = cw.Estimate.load(tmp_path / "estimate.nc")
        pd.testing.assert_frame_equal(estimate.problem.sample, sample)
        beside = sample.set_axis(sample.index.astype(str)).set_axis(["x"], axis=1)
        tables = [
            estimate.at_mode(MODEL).historical_decomposition("x", since="2001Q3"),
            estimate.forecast(MODEL, 3),
            cw.forecast_scores(MODEL, estimate.problem, "2009Q4", "2014Q2", starts=1),
            cw.check_estimate(MODEL, estimate, beside=beside, draws=20).facts,
        ]
        return [table.to_csv() for table in tables]

    assert answers(relabelled(simulated_sample(), month)) == answers(simulated_sample())
