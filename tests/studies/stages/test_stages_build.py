"""The study's data, as a build makes them from the pinned files."""

import numpy as np
import pandas as pd
import pytest

from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_stocks import stock_of
from cyclework.settings import load_section
from cyclework.studies.stages.data import carried_stock, durables_services
from cyclework.studies.stages.estimate.calibration import calibrated
from cyclework.studies.stages.estimate.claims import comovement_in_data
from cyclework.studies.stages.estimate.moments import observed_facts
from cyclework.studies.stages.settings import Settings

pytestmark = pytest.mark.slow


@pytest.fixture
def read(mirror, quick_build):
    return lambda name: pd.read_parquet(
        quick_build.folder / f"data/processed/pinned/{name}.parquet"
    )


def test_shares_are_near_table_1_and_are_the_configs(read):
    shares, config = read("stages_shares")["benchmark"], load_section("stages", Settings).calibrated
    assert shares[["alpha_2", "theta_11", "theta_12"]].tolist() == pytest.approx(
        [0.296, 0.746, 0.896], abs=0.02
    )
    assert shares.to_dict() == pytest.approx({k: config[k] for k in shares.index}, abs=1e-3)


def test_gdp_follows_beas_own_series_per_person(read):
    bea = np.log(Accounts(read("nipa_section7")).series("7.1", "A939RX")).diff()
    sample = read("stages_sample")
    assert sample.notna().all(axis=None)
    assert sample["gdp"].corr(bea) > 0.97


def test_services_of_durables_are_carried_on_closely(read):
    nipa, z1 = read("nipa_section1"), read("financial_accounts")
    whole = durables_services(Accounts(nipa, z1), 0.04).nominal
    carried = durables_services(Accounts(nipa, z1[z1["period"].astype(str) < "2014"]), 0.04).nominal
    assert carried["2016Q4"] == pytest.approx(whole["2016Q4"], rel=0.03)
    assert carried["2016Q4"] != whole["2016Q4"]


def test_final_sales_inferred_from_the_observables_give_the_facts_of_the_measured_ones(read):
    sample = read("stages_sample")
    model, values = calibrated()
    steady = model.solve(values).steady_state
    inferred = observed_facts(sample, "1984Q1", steady["N"] / steady["GDP"])
    for (regime, fact), value in comovement_in_data(sample, "1984Q1").unstack().items():
        assert regime == "change" or inferred[regime, fact] == pytest.approx(value, abs=0.1)


def test_the_extensions_sample_goes_on_to_2024_as_beas_later_release_does(read):
    sample, longest = read("stages_sample"), read("stages_longest_sample")
    later = Accounts(read("nipa_section1_2024"))
    assert longest[:"2019Q2"].equals(sample) and str(longest.index[-1]) == "2024Q2"
    gdp = np.log(later.series("1.1.6", "A191RX")).diff()["2019Q3":]
    assert longest["gdp"].corr(gdp) > 0.999
    stock = carried_stock(later, stock_of(read("inventory_stocks"), "nonfarm"))
    assert stock.iloc[[0, -1]].tolist() == pytest.approx([2_573_488, 2_812_917], rel=1e-4)
