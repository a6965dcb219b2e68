"""The anchored trend and the adjustment cost, against closed forms."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import SETTINGS, economy, simulated

from cyclework.errors import DataError
from cyclework.studies.accounting.estimate.methods import METHODS, Setup, fitted_trend
from cyclework.studies.accounting.estimate.parameters import Prototype


def output(logs, start="1980", freq="Y"):
    return pd.Series(np.exp(logs), pd.period_range(start, periods=len(logs), freq=freq))


def wandering(seed, periods, a_year=1):
    steps = np.random.default_rng(seed).normal(0.02 / a_year, 0.02 / a_year**0.5, periods)
    return np.cumsum(steps)


def test_the_anchored_trend_meets_the_anchor_and_leaves_a_mean_of_zero():
    logs = wandering(0, 35)
    trend = fitted_trend(output(logs), pd.Period("2008", "Y"))
    line = logs[28] + np.log1p(trend.growth) * (np.arange(35) - 28)
    assert trend.anchor == pd.Period("2008", "Y")
    assert (logs - line).mean() == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("anchor", "left_out", "why"),
    [
        ("2030", [], "outside the sample"),
        ("1997", [], "middle"),
        ("2008", ["2008"], "left out"),
        ("2004", [], "far from the data"),
    ],
)
def test_an_anchor_that_cannot_fix_a_slope_gives_way_to_least_squares(anchor, left_out, why):
    logs = 0.02 * np.arange(35)
    logs[24] += 0.2  # in 2004
    trend = fitted_trend(output(logs), pd.Period(anchor, "Y"), left_out)
    assert trend.anchor is None and why in trend.refused
    assert trend.growth == fitted_trend(output(logs), None, left_out).growth


@pytest.mark.parametrize("seed", range(5))
def test_no_anchor_gives_an_absurd_trend(seed):
    series = output(wandering(seed, 24 + 30 * seed, 4), freq="Q")
    fitted = np.expm1(4 * np.polyfit(np.arange(len(series)), np.log(series), 1)[0])
    growth = np.array([fitted_trend(series, anchor).growth for anchor in series.index])
    assert np.abs(growth - fitted).max() <= 0.015


@pytest.mark.parametrize("anchor", [None, pd.Period("2008", "Y")])
def test_periods_left_out_do_not_pull_on_the_trend(anchor):
    logs = np.log(1.02) * np.arange(43)
    logs[40] -= 0.1
    assert fitted_trend(output(logs), anchor, ["2020"]).growth == pytest.approx(0.02)
    assert fitted_trend(output(logs), anchor).growth != pytest.approx(0.02, abs=1e-4)


def setup_of(sample, method="bckm2016"):
    return Setup.of(METHODS[method], sample, SETTINGS.calibration, SETTINGS.variants["benchmark"])


@pytest.mark.parametrize("freq", ["Q", "Y"])
def test_the_price_of_capital_has_an_elasticity_of_a_quarter(freq):
    sample = simulated(economy())[0].assign(population=1.003 ** np.arange(120))
    sample.index = pd.period_range("1900", periods=120, freq=freq)
    calibration, variant, growth, _ = setup_of(sample)
    p = Prototype.of(sample, calibration, variant, growth).rates
    assert p["a"] * ((1 + p["gn"]) * (1 + p["gz"]) - 1 + p["delta"]) == pytest.approx(
        0.25, rel=1e-3
    )
    assert p["gn"] == pytest.approx(0.003)


def test_the_2007_method_changes_nothing():
    found = setup_of(simulated(economy())[0].assign(population=1.0), "ckm2007")
    assert found[:2] == (SETTINGS.calibration, SETTINGS.variants["benchmark"])
    assert found.growth.technology is None


@pytest.mark.parametrize(("factor", "words"), [(1.1, "no trend"), (0.97, "shrinks faster")])
def test_a_trend_that_no_economy_has_is_refused(factor, words):
    sample = simulated(economy())[0].assign(population=1.0)
    sample["output"] *= factor ** np.arange(120)
    with pytest.raises(DataError, match=words):
        setup_of(sample)
