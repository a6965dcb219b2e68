import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.datasets import macrodata
from statsmodels.tsa.filters.hp_filter import hpfilter

from cyclework.errors import DataError
from cyclework.measure.inventory_facts import dated_recessions, inventory_facts, recession_share


def walks(seed):
    return np.random.default_rng(seed).normal(0.002, 0.01, (60, 3)).cumsum(axis=0)


def test_second_moments_agree_with_statsmodels_on_each_series():
    y, s, h = walks(0).T
    output, sales, investment, ratio = (hpfilter(x, 1600)[0] for x in (y, s, y - s, h - s))
    expected = {
        "output_sd": 100 * output.std(ddof=1),
        "relative_sd": output.std() / sales.std(),
        "investment_output_correlation": np.corrcoef(investment, output)[0, 1],
        "investment_sales_correlation": np.corrcoef(investment, sales)[0, 1],
        "ratio_output_correlation": np.corrcoef(ratio, output)[0, 1],
        "ratio_autocorrelation": np.corrcoef(ratio[1:], ratio[:-1])[0, 1],
    }
    facts = inventory_facts(walks(0), 1600)
    assert {name: facts[name] for name in expected} == pytest.approx(expected)


@given(st.integers(0, 1000), st.lists(st.floats(-9, 9), min_size=3, max_size=3))
def test_no_fact_depends_on_the_units_of_a_series(seed, log_units):
    rescaled = inventory_facts(walks(seed) + log_units, 1600)
    assert rescaled == pytest.approx(inventory_facts(walks(seed), 1600), abs=1e-7, nan_ok=True)


def test_an_economy_without_stocks_has_only_the_trivial_facts():
    facts = inventory_facts(walks(1)[:, [0, 0]], 1600)
    assert (facts["relative_sd"], facts["recession_share"]) == pytest.approx((1, 0))
    assert np.isnan(facts["ratio_autocorrelation"])


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ([0, 1, 5, 4, 3, 2, 6, 7], [(2, 5)]),
        ([0, 1, 2, 3, 5, 4, 6, 7, 8], []),  # a fall of one quarter
        ([0, 1, 7, 6, 6.5, 8, 5, 3, 4, 9], [(5, 7)]),  # the higher of two peaks
        ([0, 1, 2, 5, 4, 3, 2, 1], []),  # no trough yet
    ],
)
def test_turning_points(output, expected):
    assert dated_recessions(np.array(output)) == expected


def test_the_rule_finds_the_nbers_recessions_in_us_output():
    us = macrodata.load_pandas().data
    output = np.log(us["realgdp"] / us["pop"]).to_numpy()
    found = 1959 + np.array(dated_recessions(output))[:, 1] / 4
    nber_troughs = np.array([1961, 1970.75, 1975, 1980.5, 1982.75, 1991, 2001.75])
    assert np.abs(found - nber_troughs[:, None]).min(axis=1).max() <= 0.25
    assert len(found) <= len(nber_troughs) + 2  # output per person also dipped in 1979 and 1995


def test_the_share_pools_the_falls_of_all_recessions():
    logs = np.array([[0, 0], [-4, -1], [5, 5], [4, 3]])
    assert recession_share(logs, [(0, 1), (2, 3)]) == pytest.approx(2 / 5)
    assert np.isnan(recession_share(logs, []))


def test_a_short_history_is_refused():
    with pytest.raises(DataError, match="too few"):
        inventory_facts(walks(0)[:10], 1600)
