import numpy as np
import pytest
from national_files import real_section
from numpy.testing import assert_allclose

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.sources.tidy import Line, stack_lines

YEARS = ["2010", "2011", "2012"]


def accounts(*lines):
    """From (table, code, label, values), with the unit that goes with the table's number."""
    units = {"3": "Index numbers, 2012=100", "5": "Millions of dollars"}
    return Accounts(
        stack_lines(
            [
                Line(table, "A", number, code, label, units[table[-1]], YEARS, values)
                for number, (table, code, label, values) in enumerate(lines, start=1)
            ]
        )
    )


@pytest.mark.parametrize("order", [1, -1])
def test_a_code_on_two_lines_gives_the_longer_span(order):
    lines = [("1.1.5", "A1RC", "GDP", [np.nan, np.nan, 3]), ("1.1.5", "A1RC", "GDP", [1, 2, 3])]
    assert accounts(*lines[::order]).series("1.1.5", "A1RC", "A").tolist() == [1, 2, 3]


def test_a_code_with_two_meanings_is_refused():
    nipa = accounts(("1.1.5", "A1RC", "GDP", [1, 2, 3]), ("1.1.5", "A1RC", "GDP", [1, 2, 4]))
    with pytest.raises(DataError, match=r"different series \(lines 1, 2\)"):
        nipa.series("1.1.5", "A1RC", "A")


def test_one_vintage_never_hides_another():
    tidy = stack_lines([Line("7.1", "A", 1, "B230RC", "Population", "Thousands", ["2010"], [1])])
    with pytest.raises(DataError, match="given twice"):
        Accounts(tidy, tidy)


def test_real_series_come_from_the_index_of_the_same_item():
    nipa = accounts(
        ("1.1.5", "A006RC", "Investment", [1, 2, 40]),
        ("1.1.3", "Y006RA", "Research", [1, 1, 100]),
        ("1.1.3", "B006RA", "Investment", [0.002, 50, 100]),
    )
    real = nipa.real("1.1.5", "A006RC", "A")
    assert real.tolist() == [20, 40]  # 0.002 has one significant digit
    assert real.attrs["unit"] == "Millions of chained (2012) dollars"
    assert_allclose(nipa.component("1.1.5", "A006RC", "A").price, [0.1, 1])


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("series", ("1.1.6", "A006RC", "A"), r"no annual table 1.1.6 \(they have 1.1.3, 1.1.5\)"),
        ("series", ("1.1.5", "A006RC", "Q"), "no quarterly table 1.1.5"),
        ("series", ("1.1.5", "A006RC", "W"), "Choose A, Q or M"),
        ("series", ("1.1.5", "A007RC", "A"), "no series A007RC. Its codes are A006RC"),
        ("real", ("1.1.5", "A006RC", "A"), "no quantity index for A006RC"),
        ("real", ("1.1.3", "Y006RA", "A"), "not in current dollars"),
    ],
)
def test_what_is_missing_is_named(method, arguments, message):
    nipa = accounts(
        ("1.1.5", "A006RC", "Investment", [1, 2, 3]), ("1.1.3", "Y006RA", "Research", [1, 1, 100])
    )
    with pytest.raises(DataError, match=message):
        getattr(nipa, method)(*arguments)


@pytest.mark.parametrize("family", ["1.1", "2.3", "3.9", "5.3"])
def test_real_series_match_beas_chained_dollars(mirror, family):
    nipa = Accounts(real_section(mirror, int(family[0])))
    printed = nipa.labels(f"{family}.6")
    codes = [code for code in nipa.labels(f"{family}.5") if code[:-1] + "X" in printed]
    codes = [code for code in codes if code not in ("A014RC", "A019RC")]  # these change sign
    assert len(codes) > 10
    for code in codes:
        ratio = nipa.real(f"{family}.5", code) / nipa.series(f"{family}.6", code[:-1] + "X")
        assert (ratio - 1).abs().max() < 5e-4, code
