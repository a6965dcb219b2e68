import numpy as np
import pytest

from cyclework.errors import EstimationError
from cyclework.measure.recessions import attributed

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
