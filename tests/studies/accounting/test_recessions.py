"""The later US sample, against BEA's own shares and the earlier sample's definitions."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import SETTINGS, economy, simulated

from cyclework.sources.hours import parse_hours
from cyclework.studies.accounting.data import later_sample, stock_of
from cyclework.studies.accounting.estimate.search import estimate_cases, later_method_fit
from cyclework.studies.accounting.exhibits.fits import folder_exhibits, method_exhibits
from cyclework.studies.accounting.settings import ResolvedCase, TrendGrowth

CASE = ResolvedCase(
    last=None,
    growth=TrendGrowth(population=0.01, technology=None),
    variant=SETTINGS.variants["benchmark"],
    authors_estimate=None,
)


def fitted(sample):
    return estimate_cases(sample, SETTINGS.calibration, {"a": CASE}, 1, 0, ["2020Q2"])["a"]


@pytest.fixture(scope="module")
def later():
    """Simulated, 1994Q1 to 2023Q4."""
    sample = simulated(economy())[0].assign(population=1.0)
    return sample.set_axis(pd.period_range("1994Q1", periods=120, freq="Q"))


def test_the_stock_of_durables_follows_its_law_of_motion():
    stock = stock_of(pd.Series([8.0, 8.0, 12.0, 8.0, 8.0]), 0.25)
    assert list(stock) == pytest.approx([32, 32, 32, 33, 33 * (1 - 0.25 / 4) + 2])


@pytest.mark.slow
def test_the_later_sample_has_the_pandemic(source):
    hours, people = parse_hours(source("hours_bls"), "bls"), source("adult_population")
    sample = later_sample(source("nipa_section1_2024"), hours, people, SETTINGS.samples.later)
    assert (str(sample.index[0]), str(sample.index[-1])) == ("1959Q1", "2024Q2")
    # BEA's real GDP fell at an annual rate of 28% in 2020Q2; the services of durables did not.
    fall = np.log(sample["output"]).diff()
    assert str(fall.idxmin()) == "2020Q2" and np.log(0.72) / 4 < fall.min() < -0.07
    assert sample["hours"].between(0.18, 0.25).all()


@pytest.mark.slow
def test_a_period_left_out_has_no_part_in_either_methods_trend(later):
    struck = later.copy()
    struck.loc["2020Q2", ["output", "investment", "government"]] *= 0.8
    calm, hit = fitted(later), fitted(struck)
    assert hit.economy == calm.economy
    assert (
        later_method_fit(struck, hit, 1, 0).economy == later_method_fit(later, calm, 1, 0).economy
    )


@pytest.mark.slow
def test_the_later_fit_adds_only_the_recessions_that_the_first_does_not_reach(later):
    samples = {"early": later[:"2016Q4"], "later": later}
    fits = {name: fitted(sample) for name, sample in samples.items()}
    moments = SETTINGS.moments.model_copy(update={"base": "2000Q1"})
    given = "early", samples["early"], fits["early"], [], 0.9, moments, {}, True
    alone = folder_exhibits(*given)["causes"].display
    joined = folder_exhibits(*given, later, fits["later"])["causes"].display
    pd.testing.assert_frame_equal(joined.drop("2019Q4-2020Q2"), alone)

    others = {name: later_method_fit(samples[name], fit, 1, 0) for name, fit in fits.items()}
    made = method_exhibits(samples, fits, others, {name: name for name in samples})
    shares, s = made["table"].data["phi_labor"], made["statistics"]
    assert (
        s["accounting.methods.2007Q4.ckm2007.labor"] == shares["2007Q4-2009Q2", "early", "ckm2007"]
    )
    assert "accounting.methods.2019Q4.bckm2016.labor" in s
    assert "accounting.second_sample.2019Q4.bckm2016.labor" not in s
