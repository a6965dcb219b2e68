import math

import pytest
from national_files import write_workbook

from cyclework.errors import SourceError
from cyclework.sources.workbooks import Workbook, clean_label, to_number


@pytest.fixture
def path(tmp_path):
    rows = [[], [None, "Title"], [None, " CODE ", "Value\\1\\"], [None, "a", 1.5]]
    return write_workbook(tmp_path / "book.xlsx", {"Data ": rows})


def test_header_is_found_whatever_its_case_spacing_and_footnotes(path):
    book = Workbook(path)
    rows = book.rows("Data")
    assert rows[book.find_header(rows, "code", "value", sheet="Data") + 1] == ["", "a", 1.5]


def test_content_decides_the_format(path):
    assert Workbook(path.rename(path.with_suffix(".xls"))).sheet_names == ["Data"]


@pytest.mark.parametrize("kept", [0, 0.01, 0.5, 0.99])
def test_cut_off_workbook_is_named(path, kept):
    content = path.read_bytes()
    path.write_bytes(content[: int(kept * len(content))])
    with pytest.raises(SourceError, match=r"book\.xlsx.*cut off.*run again"):
        Workbook(path)


def test_error_page_and_absent_file_are_named(path):
    path.write_text("<html>404</html>")
    for faulty in (path, path.with_name("gone.xlsx")):
        with pytest.raises(SourceError, match=faulty.name):
            Workbook(faulty)


def test_missing_sheet_header_and_number_are_named(path):
    book = Workbook(path)
    with pytest.raises(SourceError, match=r"no sheet 'Other' \(its sheets are Data\)"):
        book.rows("Other")
    with pytest.raises(SourceError, match="header row with 'Year' in sheet 'Data'"):
        book.find_header(book.rows("Data"), "Year", sheet="Data")
    with pytest.raises(SourceError, match="line 3 holds 'see note'"):
        book.number("see note", "line 3")


@pytest.mark.parametrize(
    ("cell", "label"),
    [("   Farm\\2\\", "Farm"), ("Other\\1,2\\  goods", "Other goods"), (1997.0, "1997")],
)
def test_labels_are_cleaned(cell, label):
    assert clean_label(cell) == label


@pytest.mark.parametrize("mark", ["", ".....", "...", "N.A.", "ND", "(NA)", "(D)", "(NM)"])
def test_missing_marks_are_never_zero(mark):
    assert math.isnan(to_number(mark))


def test_numbers_stored_as_text():
    assert to_number(" -1,234.5 ") == -1234.5


@pytest.mark.parametrize("cell", ["1,5", "12,34.5", "inf", "1_000", True])
def test_what_only_looks_like_a_number_is_refused(cell):
    with pytest.raises(ValueError, match="not a number"):
        to_number(cell)
