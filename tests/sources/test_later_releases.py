"""What the studies read from NIPA sections 1 and 2, in the releases of 2024 and 2021."""

from functools import cache

import numpy as np
import pytest
from national_files import real_section

from cyclework.measure.accounts import Accounts
from cyclework.sources.nipa import read_nipa
from cyclework.studies.inventories.data.series import FLOWS, INVENTORY_CHANGE

GDP_PARTS = "A191RC DPCERC DDURRC DNDGRC DSERRC A006RC A824RC"
REAL = [
    *FLOWS.values(),
    *(("1.1.5", code) for code in GDP_PARTS.split()),
    *(("1.2.5", code) for code in ("A191RC", "A190RC", "A354RC", "A755RC")),
]
NOMINAL = [INVENTORY_CHANGE, *(("1.2.5", code) for code in ("A326RC", "A334RC", "A341RC"))]
ENDS = {"1": "2024Q2", "2": "2021Q2"}


@cache
def releases(mirror, section):
    later = read_nipa(mirror / f"nipa/bea_later/Section{section}All_xls.xlsx", int(section))
    return Accounts(real_section(mirror, int(section))), Accounts(later)


@pytest.mark.parametrize(("table", "code"), REAL)
def test_real_growth_survives_a_new_base_year_and_moved_lines(mirror, table, code):
    old, new = (books.component(table, code).real for books in releases(mirror, table[0]))
    assert (new.index[0], str(new.index[-1])) == (old.index[0], ENDS[table[0]])
    growth = [np.log(each[: old.index[-1]]).diff() for each in (old, new)]
    assert growth[0].corr(growth[1]) > 0.95


@pytest.mark.parametrize(("table", "code"), NOMINAL)
def test_current_dollars_are_the_same_series(mirror, table, code):
    old, new = (books.series(table, code) for books in releases(mirror, table[0]))
    assert new.index[0] == old.index[0] and old.corr(new) > 0.95
    assert new[old.index].sum() == pytest.approx(old.sum(), rel=0.05)
