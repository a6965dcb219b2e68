import numpy as np
import pandas as pd
import pytest
from national_files import real_section
from numpy.testing import assert_allclose

from cyclework.errors import DataError
from cyclework.exhibits.data import stock_exhibits
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import fisher
from cyclework.measure.inventory_stocks import build_stocks, inventory_stocks, stock_of
from cyclework.sources.tidy import credited

SPLITS = [
    ("total", ["farm", "nonfarm"]),
    ("nonfarm", ["durable", "nondurable"]),
    ("nonfarm", ["manufacturing", "wholesale", "retail", "other"]),
    ("manufacturing", ["manufacturing_durable", "manufacturing_nondurable"]),
    ("wholesale", ["wholesale_durable", "wholesale_nondurable"]),
]


@pytest.fixture(scope="module")
def section5(mirror):
    return credited(real_section(mirror, 5), "BEA")


@pytest.fixture(scope="module")
def stocks(section5):
    return build_stocks(section5, "1997Q4")


def test_every_stock_covers_the_postwar_years(stocks):
    assert stocks.index.equals(pd.period_range("1947Q1", "2019Q2", freq="Q"))
    assert (stocks > 0).all(axis=None)
    assert stocks.attrs["units"]["retail_real"].startswith("Millions of chained (2012) dollars")


@pytest.mark.parametrize(("total", "parts"), SPLITS)
def test_groups_make_up_their_totals(stocks, total, parts):
    ours, published = fisher([stock_of(stocks, part) for part in parts]), stock_of(stocks, total)
    assert_allclose(ours.nominal["1997Q4":], published.nominal["1997Q4":], atol=3)
    assert_allclose(ours.nominal, published.nominal, rtol=0.02)
    assert np.log(ours.real / published.real)["1997Q4":].diff().abs().max() < 5e-4
    summed = sum(stocks[f"{part}_real"] for part in parts)
    assert_allclose(summed["2012"], published.real["2012"], rtol=1e-3)


def test_exhibits_report_the_join(stocks, section5):
    exhibits = stock_exhibits(stocks, section5, "1997Q4")
    assert exhibits["statistics"]["data.splice.retail_growth"] == pytest.approx(6.946, abs=0.005)
    ratios = exhibits["table"].data["NAICS / SIC"]
    assert ratios["Farm"] == 1
    assert ratios["Other nonfarm"] > 1.2


@pytest.mark.parametrize("lost", ["tables", "early years"])
def test_missing_sic_years_stop_the_run(section5, lost):
    dropped = section5["table"].isin(["5.8.5A", "5.8.6A"])
    if lost == "early years":
        dropped &= section5["period"].astype(str) < "1967"
    with pytest.raises(DataError, match="need the SIC years"):
        inventory_stocks(Accounts(section5[~dropped]))


def test_a_join_outside_the_overlap_names_the_setting(section5):
    with pytest.raises(DataError, match=r"share 1996Q4, .*1997Q4\. Set data\.inventory_splice"):
        inventory_stocks(Accounts(section5), "1998Q1")
