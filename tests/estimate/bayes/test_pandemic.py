"""Which quarters of a study's sample get scales, and which are kept from moments."""

import numpy as np
import pandas as pd
import pytest

from cyclework import Problem
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.pandemic import Pandemic, scaled_note, usual
from cyclework.examples.autoregression import MODEL
from cyclework.settings import checked

SHIPPED = {
    "scaled": ["2020Q1", "2020Q2", "2020Q3"],
    "decay_until": "2022Q4",
    "scale": {"distribution": "lognormal", "mean": 10, "sd": 20},
    "decay": {"distribution": "beta", "mean": 0.67, "sd": 0.2},
}
PANDEMIC = checked(Pandemic, SHIPPED)


def problem(last, missing=()):
    quarters = pd.period_range("2010Q1", last, freq="Q")
    sample = pd.DataFrame(
        {"simulated": np.random.default_rng(0).normal(size=len(quarters))}, quarters
    )
    sample.loc[list(missing)] = np.nan
    return Problem.on(sample, calibration={"sd_e": 1, "rho": 0}, priors={})


@pytest.mark.parametrize(
    ("last", "missing", "scales", "until"),
    [
        ("2019Q4", [], [], None),
        ("2020Q2", [], ["2020Q1", "2020Q2"], None),
        ("2020Q3", [], ["2020Q1", "2020Q2", "2020Q3"], None),
        ("2021Q4", [], ["2020Q1", "2020Q2", "2020Q3", "decay"], "2021Q4"),
        ("2024Q2", [], ["2020Q1", "2020Q2", "2020Q3", "decay"], "2022Q4"),
        ("2024Q2", ["2020Q2"], ["2020Q1", "2020Q3", "decay"], "2022Q4"),
        ("2024Q2", SHIPPED["scaled"], [], None),
    ],
)
def test_only_what_the_data_can_tell_is_estimated(last, missing, scales, until):
    scaled = PANDEMIC.applied_to(problem(last, missing))
    assert list(scaled.priors) == [f"scale_{name}" for name in scales]
    assert scaled.decay_until == until
    assert bool(scaled_note(scaled)) == bool(scales)
    assert scaled.at(MODEL, dict.fromkeys(scaled.priors, 0.5)).gradient.ne(0).all()


def test_moments_pass_over_the_scaled_quarters_and_the_decay():
    plain = problem("2024Q2")
    kept = usual(plain.sample, PANDEMIC.applied_to(plain))
    assert kept.index[kept["simulated"].isna()].equals(
        pd.period_range("2020Q1", "2022Q4", freq="Q")
    )
    assert usual(plain.sample, plain).equals(plain.sample)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"scaled": ["2020Q2", "2020Q1"]}, "in order"),
        ({"decay_until": "2020Q3"}, "must come after"),
        ({"decay": SHIPPED["scale"]}, "within 0 to 1"),
    ],
)
def test_bad_settings_are_refused(change, message):
    with pytest.raises(ConfigError, match=message):
        checked(Pandemic, SHIPPED | change)
