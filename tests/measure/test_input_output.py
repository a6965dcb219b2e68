import numpy as np
import pandas as pd
import pytest
from made_up_industries import use_sheet
from national_files import write_workbook

from cyclework.errors import DataError
from cyclework.measure.input_output import (
    UseTable,
    consolidated_prices,
    cost_shares,
    indexes_by_code,
    total_exposure,
    with_maintenance,
)
from cyclework.sources.use_tables import read_use_tables

SECTORS = pd.Series({"111CA": "Private", "22": "Private", "GFGD": "Public"})


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    path = tmp_path_factory.mktemp("use") / "use.xlsx"
    return read_use_tables(write_workbook(path, {"1997": use_sheet()}))


@pytest.fixture(scope="module")
def use(cells):
    return UseTable.of_year(cells, 1997)


def test_a_consolidated_table_still_balances(use):
    merged = use.consolidated(SECTORS)
    np.testing.assert_array_equal(merged.intermediate, [[10000, 1000], [0, 0]])
    sales = merged.intermediate.sum(axis=1) + merged.final_uses.sum(axis=1)
    assert sales.to_dict() == merged.commodity_output.to_dict() == merged.output.to_dict()


def test_cost_shares_count_scrap_as_an_input(use):
    assert cost_shares(use).loc["111CA"].to_dict() == pytest.approx(
        {"capital": 0.35, "labor": 0.2, "intermediate": 0.45}
    )


def test_exposure_follows_sales_upstream(use):
    # Utilities sell 15% to farms, 20% to themselves and 5% to defense; farms 10% and 20%.
    farms, utilities, defense = total_exposure(use, use.final_sales(["F06C"]))
    assert defense == pytest.approx(1)
    assert utilities == pytest.approx(0.15 * farms + 0.2 * utilities + 0.05)
    assert farms == pytest.approx(0.1 * farms + 0.2 * utilities)


def test_all_output_ends_in_some_final_use(use):
    np.testing.assert_allclose(total_exposure(use, use.final_uses.sum(axis=1)), 1)


def test_maintenance_goes_on_the_diagonal():
    shares = with_maintenance(pd.DataFrame([[1.0, 2], [3, 0]]), 0.2)
    np.testing.assert_allclose(shares, [[0.4, 0.8], [0.6, 0.2]])


def test_what_a_table_lacks_is_named(cells, use):
    with pytest.raises(DataError, match="cover 1997-1997, not 1972"):
        UseTable.of_year(cells, 1972)
    with pytest.raises(DataError, match="no final use F02R"):
        use.final_sales(["F010", "F02R"])
    with pytest.raises(DataError, match="does not split value added"):
        cost_shares(UseTable.of_year(cells[cells["row"] != "V001"], 1997))
    with pytest.raises(DataError, match="leaves Mining with no output"):
        use.consolidated(pd.concat([SECTORS, pd.Series({"212": "Mining"})]))


def test_indexes_are_matched_to_codes_by_name(cells):
    names = ["National defense", "All industries", "Utilities", "Farms"]
    indexes = pd.DataFrame({"measure": "price", "name": names, "year": 1997, "value": [1, 2, 3, 4]})
    prices = indexes_by_code(indexes, "price", cells, [1997])
    assert prices.loc[1997].to_dict() == {"111CA": 4, "22": 3, "GFGD": 1}
    with pytest.raises(DataError, match="'Farms' in 1998"):
        indexes_by_code(indexes, "price", cells, [1997, 1998])


def test_consolidated_prices_are_fisher_indexes():
    prices = pd.DataFrame([[1.0, 1, 50], [2, 1, 55]], [1997, 1998], SECTORS.index)
    quantities = pd.DataFrame([[10.0, 10, 1], [5, 20, 1]], [1997, 1998], SECTORS.index)
    merged = consolidated_prices(prices * quantities, prices, SECTORS)
    laspeyres, paasche = 30 / 20, 30 / 25
    np.testing.assert_allclose(merged, [[1, 1], [np.sqrt(laspeyres * paasche), 1.1]])
