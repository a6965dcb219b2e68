import pandas as pd
import pytest

from cyclework.errors import DataError
from cyclework.exhibits.tables import Table
from cyclework.project import PACKAGE, source_files
from cyclework.storage import read_input, write_products


def test_one_failed_product_leaves_every_file_as_it_was(tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    first.write_text("good")
    products = {"a": {"x": 1.0}, "b": {"y": float("nan")}}
    with pytest.raises(DataError, match="undefined: y"):
        write_products(products, {"a": str(first), "b": str(second)}, stamp="")
    assert list(tmp_path.iterdir()) == [first] and first.read_text() == "good"


def test_processed_data_keep_their_units_and_must_have_them(tmp_path):
    path = str(tmp_path / "processed" / "pinned" / "x.parquet")
    frame = pd.DataFrame({"x": [1.0]}, pd.period_range("1982Q4", periods=1, freq="Q"))
    with pytest.raises(TypeError, match="units"):
        write_products({"x": frame}, {"x": path}, stamp="")
    frame.attrs = {"units": "dollars", "sources": "BEA"}
    write_products({"x": frame}, {"x": path}, stamp="")
    read = read_input([path], dict[str, pd.DataFrame])["x"]
    pd.testing.assert_frame_equal(read, frame)
    assert read.attrs == frame.attrs
    assert read_input([], pd.DataFrame | None) is None


def test_a_quick_table_says_so(tmp_path):
    table = Table("Title", pd.DataFrame({"x": [1]}), note="Note.")
    write_products({"t": table}, {"t": [str(tmp_path / "t.md")]}, stamp="Few draws.")
    assert "Few draws. Note." in (tmp_path / "t.md").read_text()


def test_indirect_imports_count_as_a_steps_code():
    files = [
        str(file.relative_to(PACKAGE))
        for file in source_files("cyclework.estimate.filtering.kalman")
    ]
    assert files[0] == "estimate/filtering/kalman.py"
    assert {"estimate/filtering/simd.py", "dsge/solving/linalg.py", "compiled.py"} <= set(files)
    assert not any(file.startswith("exhibits") for file in files)
