import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from cyclework.errors import SourceError
from cyclework.sources.klems import (
    VARIABLES,
    read_bea_bls,
    read_euklems,
    read_jorgenson30,
    read_jorgenson88,
)


def test_jorgensons_quantities_are_values_over_prices_and_idle_sectors_go(tmp_path):
    data = np.array(
        [[1960, 1, 10, 2, 3], [1961, 1, 18, 4, 5], [1960, 2, 0, 0, 0], [1961, 2, 0, 0, 0]], float
    )
    price = np.ones_like(data)
    price[1, 2] = 1.5
    savemat(tmp_path / "klems.mat", {"data": data, "price": price})
    table = read_jorgenson88(tmp_path / "klems.mat")
    assert table[["quantity", "intermediate", "labor"]].values.tolist() == [[10, 5, 3], [12, 9, 5]]


def test_euklems_keeps_gaps_and_reads_numeric_codes_as_text(tmp_path):
    book = openpyxl.Workbook()
    for sheet in VARIABLES:
        cells = book.create_sheet(sheet)
        for row in (["desc", "code", "_1970", "_1971"], ["Wood", 20, None, 5], ["Fuel", "C", 1, 2]):
            cells.append(row)
    book.save(tmp_path / "xyz.xlsx")
    quantities = read_euklems(tmp_path / "xyz.xlsx")["quantity"]
    assert quantities.to_dict() == {("20", 1971): 5, ("C", 1970): 1, ("C", 1971): 2}


@pytest.mark.parametrize("read", [read_jorgenson30, read_jorgenson88, read_bea_bls, read_euklems])
@pytest.mark.parametrize("content", [b"1,2\n3,4\n", b"<html>Not found</html>" * 20])
def test_another_file_is_refused_by_name(tmp_path, read, content):
    (tmp_path / "wrong").write_bytes(content)
    with pytest.raises(SourceError, match="wrong"):
        read(tmp_path / "wrong")
