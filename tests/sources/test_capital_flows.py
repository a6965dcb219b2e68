import pytest
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.capital_flows import SHEET, read_capital_flows


def read(tmp_path, units="1997 dollars", total=30):
    cells = [
        [None, None, f"All values are in millions of {units}.", "Crops", "Retail"],
        ["Line", "Commodity", "Commodity Description", 1110, "4A00 ", "Total"],
        [1, 333111, "Farm machinery", 10, 20, total],
        [2, "S00300 ", "Noncomparable imports", 1, 2, 3],
        [None, None, "Total new equipment", 11, 22, 33],
    ]
    return read_capital_flows(write_workbook(tmp_path / "flow.xlsx", {SHEET: cells}))


def test_totals_are_left_out_and_codes_are_text(tmp_path):
    assert read(tmp_path).to_dict("index") == {
        "333111": {"1110": 10, "4A00": 20},
        "S00300": {"1110": 1, "4A00": 2},
    }


def test_other_units_and_wrong_totals_are_refused(tmp_path):
    with pytest.raises(SourceError, match="millions of 1997 dollars"):
        read(tmp_path, units="1992 dollars")
    with pytest.raises(SourceError, match="333111 miss its total"):
        read(tmp_path, total=300)


def test_the_1997_table_has_its_printed_total(mirror):
    flows = read_capital_flows(mirror / "io/capital_flows/flow1997.xls")
    assert flows.shape == (180, 123)
    assert flows.to_numpy().sum() == 1_324_220
