import numpy as np
import pandas as pd
import pytest
from national_files import real_section
from numpy.testing import assert_allclose

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import Component, tornqvist
from cyclework.measure.inventory_stocks import inventory_stocks
from cyclework.sources.fixed_assets import read_investment, read_nonresidential_stocks
from cyclework.studies.inventories.data.industries import GOODS_SECTORS, group_investment
from cyclework.studies.inventories.data.samples import mean_ratio
from cyclework.studies.inventories.data.series import by_quarter, goods_share, model_series
from cyclework.studies.inventories.exhibits.measurement import source_table

YEARS = pd.period_range("2000", "2001", freq="Y")


def test_housing_leaves_real_estate_and_agriculture_joins_goods():
    sectors = pd.DataFrame(
        {**dict.fromkeys(GOODS_SECTORS, 5.0), "real_estate": 60.0, "health": 50.0}, YEARS
    )
    groups = group_investment(sectors, pd.Series(50.0, YEARS), pd.Series(0.1, YEARS))
    assert groups.iloc[0].to_dict() == pytest.approx(
        {"goods": 40, "real_estate": 10, "services": 50}
    )
    share = goods_share(groups)
    assert_allclose((groups["goods"] + share * groups["real_estate"]) / 100, share)
    with pytest.raises(DataError, match="like vintage"):
        group_investment(sectors, pd.Series(70.0, YEARS), pd.Series(0.1, YEARS))


def test_annual_shares_are_centred_on_their_years_and_not_carried_far():
    annual = pd.Series([0.0, 8.0], YEARS)
    quarters = pd.period_range("2000Q1", "2002Q1", freq="Q")
    assert_allclose(by_quarter(annual, quarters), [0, 0, 1, 3, 5, 7, 8, 8, 8])
    with pytest.raises(DataError, match="cover 2000 to 2001"):
        by_quarter(annual, quarters + 8)


@pytest.fixture(scope="module")
def nipa(mirror):
    return Accounts(*(real_section(mirror, number) for number in (1, 2, 5, 7)))


@pytest.fixture(scope="module")
def investment(mirror, nipa):
    stocks = read_nonresidential_stocks(mirror / "nipa/fixed_assets/detailnonres_stk1.xlsx")
    return group_investment(
        read_investment(mirror / "klems/vomlehn_winberry/beadat_37sec.mat"),
        nipa.series("1.1.5", "A011RC", "A"),
        (stocks["110C"] + stocks["113F"]) / stocks.sum(axis=1),
    )


@pytest.fixture(scope="module")
def series(nipa, investment):
    return model_series(nipa, inventory_stocks(nipa), investment).loc["1960Q1":"2007Q4"]


@pytest.mark.slow
def test_industries_add_up_to_nonresidential_investment(nipa, investment):
    total = nipa.series("1.1.5", "A008RC", "A").loc["1960":"2018"]
    assert_allclose(investment.sum(axis=1).loc["1960":"2018"], total, rtol=0.03)


@pytest.mark.slow
def test_ratios_agree_with_a_separate_calculation(series):
    ratios = [mean_ratio(series, name) for name in ("F", "M", "Ys", "C")]
    assert_allclose(ratios, [0.34, 1.38, 0.78, 0.63], atol=0.005)


@pytest.mark.slow
def test_with_government_the_two_sectors_give_back_gdp(nipa, series):
    private = Component.from_real(4 * series["GDP_nominal"], series["GDP_real"])
    gdp, government = (nipa.component("1.1.5", x).between(1960, 2007) for x in ("A191RC", "A822RC"))
    ours = tornqvist([private, government])
    assert_allclose(ours.nominal, gdp.nominal, rtol=1e-5)
    # Growth has a standard deviation of 0.8% a quarter.
    assert np.diff(np.log(ours.real / gdp.real)).std() < 0.0006
    assert_allclose(series["Ig_nominal"] + series["Is_nominal"], series["I_nominal"])


@pytest.mark.slow
def test_household_energy_is_the_annual_line_for_electricity_and_gas(nipa, series):
    moved = nipa.series("2.3.5", "DSERRC").loc[series.index] / 4 - series["Ys_nominal"]
    annual = nipa.series("2.4.5", "DELGRC", "A").loc["1960":"2007"]
    assert_allclose(moved.groupby(series.index.year).sum(), annual, rtol=1e-3)


@pytest.mark.slow
def test_the_source_table_gives_this_vintages_lines(mirror):
    table = source_table(pd.concat([real_section(mirror, number) for number in (1, 2, 5, 7)]))
    assert table.data.loc["C_sg"].iloc[1].startswith("Table 2.3.5 line 26 (DNRGRC); ")
