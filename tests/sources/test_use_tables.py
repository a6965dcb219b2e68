import numpy as np
import pytest
from made_up_industries import SALES, use_sheet
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.use_tables import read_use_tables


def read(tmp_path, cells):
    return read_use_tables(write_workbook(tmp_path / "use.xlsx", {"1997": cells}))


def cells_by_code(table):
    return table.set_index(["row", "column"])["value"].sort_index()


@pytest.mark.parametrize("names_first", [False, True])
def test_either_order_of_headers_gives_the_cells_by_code(tmp_path, names_first):
    table = read(tmp_path, use_sheet(names_first))
    wide = cells_by_code(table).unstack()
    rows, columns = ["111CA", "22", "GFGD", "Used"], ["111CA", "22", "GFGD", "F010", "F06C"]
    np.testing.assert_array_equal(wide.loc[rows, columns], SALES)
    assert set(wide.index) == {*rows, "V001", "T005", "T006", "T008"}
    assert set(wide.columns) == {*columns, "T001", "T004", "T007"}
    assert table.attrs["units"] == "millions of current dollars"


def test_moving_rows_and_columns_changes_nothing(tmp_path):
    cells = use_sheet()
    moved = [row[:2] + (row + [None] * 11)[2:11][::-1] for row in cells[3:]]
    shuffled = [*cells[:3], [], *moved[:2], *moved[:1:-1]]
    assert cells_by_code(read(tmp_path, shuffled)).equals(cells_by_code(read(tmp_path, cells)))


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (1, 0, "(Billions of dollars)", "millions of dollars"),
        (0, 0, "The Make of Commodities by Industries", "use of commodities"),
        (5, 2, 9000, "industry 111CA miss its total"),
        (5, 7, 9000, "commodity 111CA miss its total"),
        (5, 2, "withheld", "in place of a number"),
        (6, 0, "111CA", "repeats 111CA"),
        (6, 0, "23", "only a row or a column for 22, 23"),
        (13, 1, "Output", "lacks the row 'Total Industry Output'"),
    ],
)
def test_a_faulty_sheet_is_refused(tmp_path, row, column, value, message):
    cells = use_sheet()
    cells[row][column] = value
    with pytest.raises(SourceError, match=f"use.xlsx.*{message}"):
        read(tmp_path, cells)


def test_a_workbook_without_years_is_refused(tmp_path):
    with pytest.raises(SourceError, match="no sheet named after a year"):
        read_use_tables(write_workbook(tmp_path / "other.xlsx", {"ReadMe": []}))


@pytest.mark.parametrize(
    ("folder", "span", "year", "industries", "farm_output"),
    [
        ("bea_2017", "1997-2016", 2016, 71, 375670),
        ("bea_2017", "1963-1996", 1996, 65, 215813),
        ("bea_2021", "1997-2020", 2020, 71, 402077),
        ("historical", "1963-1996", 1996, 65, 215813),
        ("historical", "1947-1962", 1962, 47, 38111),
    ],
)
def test_every_layout_of_bea(mirror, folder, span, year, industries, farm_output):
    file = mirror / "io" / folder / f"IOUse_Before_Redefinitions_PRO_{span}_Summary.xlsx"
    table = read_use_tables(file, years=[year])
    assert table.loc[table["column_kind"] == "industry", "column"].nunique() == industries
    assert cells_by_code(table)["T008", "111CA"] == farm_output
