import numpy as np
import pandas as pd
import pytest

from cyclework.errors import EstimationError
from cyclework.exhibits.recessions import cause_table, side_by_side
from cyclework.measure.attribution import attributed

EFFECTS = {"a": 3.0, "b": -0.7, "c": -5.0, "d": -1.5}


def outcome(surprising):
    return np.array(0.2 + sum(EFFECTS[cause] for cause in surprising))


def test_each_cause_gets_its_own_effect_and_the_peak_the_rest():
    parts = attributed(outcome, EFFECTS, np.array(-4.0))
    assert parts == pytest.approx(EFFECTS | {"initial": 0.2, "total": -4})


@pytest.mark.parametrize(("causes", "total"), [("abc", -4.0), ("abcd", -4.01), ("abcd", np.nan)])
def test_parts_that_miss_the_total_are_refused(causes, total):
    with pytest.raises(EstimationError, match="miss their total"):
        attributed(outcome, causes, np.array(total))


def test_the_report_shows_the_largest_parts_and_they_still_sum_to_the_total():
    parts = pd.DataFrame(attributed(outcome, EFFECTS, np.array(-4.0)), ["2001Q1-2001Q4"])
    table = cause_table(parts, {"c": "Credit"}, "Title", "")
    account = side_by_side({"study": table.data})["2001Q1-2001Q4"]["study"]
    shown = [("Credit", "−5.0"), ("d", "−1.5"), ("a", "3.0"), ("All others", "−0.5")]
    assert account[:2] == ("−4.0", shown)


def test_a_study_whose_output_is_not_gdp_names_it_and_gives_gdp():
    parts = pd.DataFrame({"c": -2.0, "initial": -1.0, "total": -3.0}, ["2001Q1-2001Q4"])
    plain = cause_table(parts, {"c": "Credit"}, "Title", "").data
    tables = {"a": plain, "b": plain.assign(measure="Sales", measured_gdp=1.23)}
    a, b = side_by_side(tables)["2001Q1-2001Q4"].values()
    assert (a.measure, a.measured_gdp, b.measure, b.measured_gdp) == ("Output", "", "Sales", "1.2")
