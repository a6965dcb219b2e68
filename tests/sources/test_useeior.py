"""BEA's accounts of 2025 in R data files: the real ones, and damaged ones made here."""

import numpy as np
import pandas as pd
import pytest
import rdata
from national_files import local_source

from cyclework.errors import SourceError
from cyclework.measure.input_output import UseTable, indexes_by_code
from cyclework.sources import useeior

NAMES = pd.Series({"11": "Farms", "22": "Utilities"})
USE = pd.DataFrame(
    [
        [10, 20, 30, 70, 70, 100],
        [30, 40, 70, 130, 130, 200],
        [40, 60, 0, 0, 0, 0],
        [60, 140, 0, 0, 0, 0],
        [100, 200, 0, 0, 0, 0],
    ],
    ["11", "22", "Total Intermediate", "Total Value Added", "Total Industry Output"],
    ["11", "22", "Total Intermediate", "F010", "Total Final Uses (GDP)", "Total Commodity Output"],
    dtype=float,
)
OUTPUT = pd.DataFrame({"2017": [100.0, 200], "2018": [132.0, 200]}, ["11", "22"])
PRICES = pd.DataFrame({"2017": [50.0, 100], "2018": [55.0, 125]}, ["11", "22"])


def written(path, table):
    if isinstance(table, pd.DataFrame):
        table = table.set_axis(table.index.astype(object))
    rdata.write_rda(path, {"table": table})
    return path


def test_a_use_table_is_read_by_its_labels(tmp_path):
    cells = useeior.read_use_table(written(tmp_path / "use.rda", USE.iloc[::-1]), 2020, NAMES)
    use = UseTable.of_year(cells, 2020)
    assert use.intermediate.loc["22", "11"] == 30
    assert use.output.to_dict() == {"11": 100, "22": 200}
    assert set(cells.query("column == '11'")["column_name"]) == {"Farms"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (USE.replace(10, 25), "industry 11 miss its total output by 15"),
        (USE.replace(10, np.nan), "no number in row 11, column 11"),
        (USE.drop("Total Value Added"), "lacks the row 'Total Value Added'"),
        (USE.drop(columns="Total Commodity Output"), "lacks the column 'Total Commodity Output'"),
        (USE.drop("22"), "only a row or a column for 22"),
        (np.arange(3.0), "not an R data file of one table"),
    ],
)
def test_a_damaged_use_table_is_refused(tmp_path, table, message):
    with pytest.raises(SourceError, match=message):
        useeior.read_use_table(written(tmp_path / "use.rda", table), 2020, NAMES)


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:60], lambda b: b"<html></html>"])
def test_a_file_that_is_no_r_data_is_refused(tmp_path, damage):
    file = written(tmp_path / "use.rda", USE)
    file.write_bytes(damage(file.read_bytes()))
    with pytest.raises(SourceError, match="not an R data file"):
        useeior.read_use_table(file, 2020, NAMES)


def indexes(folder, prices):
    files = written(folder / "output.rda", OUTPUT), written(folder / "prices.rda", prices)
    return useeior.read_indexes(*files, NAMES)


def test_quantity_is_output_over_its_price(tmp_path):
    values = indexes(tmp_path, PRICES).set_index(["measure", "year", "code"])["value"].sort_index()
    assert list(values["quantity", 2018]) == pytest.approx([120, 80])
    assert list(values["price", 2018]) == pytest.approx([110, 125])


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (PRICES.drop("22"), "not those of output.rda"),
        (PRICES.replace(55, 0), "not positive"),
        (PRICES.drop(columns="2017"), "not years that include 2017"),
    ],
)
def test_prices_that_do_not_fit_are_refused(tmp_path, prices, message):
    with pytest.raises(SourceError, match=message):
        indexes(tmp_path, prices)


@pytest.mark.slow
def test_the_real_files_agree_with_one_another(mirror):
    made = useeior.industry_accounts(local_source("industry_accounts_2025", mirror))
    years = range(2012, 2025)
    nominal = indexes_by_code(made["indexes"], "nominal", made["use_tables"], years)
    assert nominal.shape == (13, 71)
    for year in years:
        output = UseTable.of_year(made["use_tables"], year).output
        np.testing.assert_allclose(nominal.loc[year], output, rtol=1e-3)
