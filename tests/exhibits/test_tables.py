import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.exhibits.markup import as_csv_text, as_latex, as_markdown
from cyclework.exhibits.tables import Table, format_cell

DATA = pd.DataFrame(
    {"estimate": [-0.123456789, np.nan], "n": [4800, 12]},
    index=pd.Index(["ε_M", "R&D"], name="term"),
)


def test_each_form_of_one_table():
    table = Table("Title", DATA, note="5% level", digits=2)
    assert table.to_csv() == "term,estimate,n\nε_M,-0.123456789,4800\nR&D,,12\n"
    assert table.to_markdown().splitlines()[2:6] == [
        "| term | estimate |    n |",
        "| :--- | -------: | ---: |",
        "| ε_M  |    −0.12 | 4800 |",
        "| R&D  |          |   12 |",
    ]
    latex = table.to_latex()
    assert r"\ensuremath{\varepsilon_{M}} & \ensuremath{-}0.12 & 4800 \\" in latex
    assert r"R\&D" in latex and r"5\% level" in latex and r"\begin{tabular}{lrr}" in latex


def test_display_leaves_the_csv_alone():
    table = Table("Title", DATA, display=pd.DataFrame({"(1)": ["−0.12", "(0.04)"]}))
    assert "(0.04)" in table.to_markdown() and "(0.04)" not in table.to_csv()


def test_an_unnamed_index_is_never_dropped_silently():
    with pytest.raises(TypeError, match="index"):
        Table("Title", DATA.rename_axis(None)).to_csv()


@given(st.lists(st.floats(1e-3, 1e12), min_size=1))
def test_csv_keeps_ten_digits(values):
    text = Table("Title", pd.DataFrame({"x": values})).to_csv()
    read = pd.read_csv(io.StringIO(text))
    np.testing.assert_allclose(read["x"], values, rtol=1e-9)


def test_cells():
    cells = [format_cell(x, 2) for x in (-0.001, np.int64(-3), -np.inf, True, pd.Period("1982Q4"))]
    assert cells == ["0.00", "−3", "−∞", "yes", "1982Q4"]


def test_labels_stay_text():
    assert as_latex(r"\input{x} eps_m") == r"\textbackslash{}input\{x\} eps\_m"
    assert as_markdown("<b>a|b</b> [x](y) _z_") == r"\<b>a\|b\</b> [x]\(y) \_z\_"
    assert [as_csv_text(x) for x in ("=1+1", "-cmd", "-0.5")] == ["'=1+1", "'-cmd", "-0.5"]
