"""Series that do not belong together, and the optional ones: sales taxes and durables."""

import made_up_downloads as made
import numpy as np
import pandas as pd
import pytest

from cyclework import CycleworkError
from cyclework.own_data.sample import read_data

YEARS, QUARTERS = made.economy(), made.economy("Q", 80)
PRICES = pd.Series(1.025 ** np.arange(1 - len(YEARS), 1), YEARS.index)
PARTS = ["investment", "consumption"]


def read(*data, series_are_right=False, **columns):
    return read_data(data, {"columns": columns}, None, None, False, series_are_right)


def with_government(table):
    government = table["output"] - table["investment"] - table["consumption"]
    return table.drop(columns="consumption").assign(government=government)


def scaled(table, names, factor):
    return table.assign(**table[names].mul(factor, axis=0))


@pytest.mark.parametrize(
    "table", [scaled(YEARS, PARTS, PRICES), scaled(YEARS, ["output"], PRICES / PRICES.min() ** 0.9)]
)
def test_mixed_prices_are_refused_unless_the_user_vouches_for_them(table):
    with pytest.raises(CycleworkError, match=r"drifts by [+-]2\.5%.*nominal.*`series_are_right`"):
        read(table)
    assert not read(table, series_are_right=True).warnings


def test_the_whole_file_is_tested_whatever_the_sample():
    table = scaled(YEARS, PARTS, np.minimum(PRICES / PRICES["1998"], 1))
    with pytest.raises(CycleworkError, match="drifts"):
        read_data(table, {}, None, "1998:", False)


def test_parts_at_quarterly_rates_are_refused_whatever_the_user_says():
    with pytest.raises(CycleworkError, match=r"only 20% of output.*quarterly rates.*nominal"):
        read(scaled(QUARTERS, PARTS, 1 / 4), series_are_right=True)


@pytest.mark.parametrize(("factor", "words"), [(1 / 4, "quarterly rates"), (PRICES, "nominal")])
def test_with_government_in_place_of_consumption_a_mismatch_is_a_doubt(factor, words):
    table = scaled(with_government(YEARS), ["investment", "government"], factor)
    assert words in read(table).mismatch
    assert not read(table, series_are_right=True).mismatch
    assert not read(with_government(YEARS)).mismatch


def test_a_label_of_current_prices_can_be_overruled():
    table = YEARS.rename(columns={"output": "nominal GDP over CPI"})
    assert not read(table, series_are_right=True, output="nominal GDP over CPI").warnings


def test_a_recipes_shares_are_tested_only_where_the_user_replaces_one():
    shares = YEARS[PARTS].div(YEARS["output"], axis=0).mul(PRICES, axis=0)
    penn = shares.set_axis(["csh_i", "csh_c"], axis=1).assign(
        rgdpna=YEARS["output"], emp=YEARS["hours"], avh=1, pop=YEARS["population"]
    )
    assert not read(penn).warnings
    with pytest.raises(CycleworkError, match="drifts"):
        read(penn.assign(c=PRICES * YEARS["consumption"]), consumption="c")


@pytest.mark.parametrize("table", [YEARS, QUARTERS, with_government(QUARTERS)])
def test_taxes_leave_output_and_durables_become_capital(table):
    """Steady purchases D keep a stock of D / 0.25, whose services are 0.04 + 0.25 of it."""
    taxes, plain = 0.1 * table["output"], read(table).table
    consumption = plain["output"] - plain["investment"] - plain["government"]
    expected = plain.assign(
        output=plain["output"] - taxes + 0.29 * 900 / 0.25,
        investment=plain["investment"] + 900 * (1 - taxes / consumption),
    )
    for given in ({"sales_taxes": taxes}, {"sales_tax_percent": 10}):
        data = read(table.assign(durables=900.0, **given))
        pd.testing.assert_frame_equal(data.table, expected)
        assert "Sales taxes, 10.0% of output" in data.remarks


def test_nominal_taxes_and_durables_are_deflated_with_the_rest():
    real = YEARS.assign(sales_taxes=0.1 * YEARS["output"], durables=0.3 * YEARS["investment"])
    nominal = scaled(real, [*made.GOODS, "sales_taxes", "durables"], PRICES).assign(deflator=PRICES)
    pd.testing.assert_frame_equal(read(nominal).table, read(real).table)


def test_the_oecds_annual_taxes_serve_quarterly_accounts():
    taxes = pd.DataFrame({"INDICATOR": "TAXGOODSERV", "MEASURE": "PC_GDP", "Value": 8}, YEARS.index)
    np.testing.assert_allclose(read(QUARTERS, taxes).table["output"], 0.92 * QUARTERS["output"])


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"sales_taxes": 11}, "in percent of it as `sales_tax_percent`"),
        ({"sales_tax_percent": 0.11}, "0.11% of output"),
        ({"durables": 4 * YEARS["investment"]}, "`durables` is 8.% of output"),
        ({"sales_taxes": 900, "sales_tax_percent": 9}, "given twice"),
    ],
)
def test_taxes_or_durables_in_the_wrong_unit_are_refused(given, words):
    with pytest.raises(CycleworkError, match=words):
        read(YEARS.assign(**given))
