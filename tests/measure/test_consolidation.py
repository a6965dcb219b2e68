import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from cyclework.errors import DataError
from cyclework.measure.consolidation import column_shares, consolidate, reclassify


@st.composite
def economies(draw):
    """Flows of any sign between some codes, and a concordance for them."""
    codes = [f"c{number}" for number in range(draw(st.integers(1, 7)))]
    values = draw(arrays(float, (len(codes),) * 2, elements=st.integers(-1000, 10**6)))
    concordance = pd.Series({code: draw(st.sampled_from("ABCD")) for code in codes})
    return pd.DataFrame(values, codes, codes), concordance


@given(economies())
def test_each_cell_sums_its_members_so_totals_are_conserved(economy):
    flows, concordance = economy
    merged = consolidate(flows, concordance)
    assert merged.to_numpy().sum() == flows.to_numpy().sum()
    for (supplier, buyer), value in merged.stack().items():
        assert value == flows.loc[concordance == supplier, concordance == buyer].to_numpy().sum()


@given(economies())
def test_two_steps_equal_one(economy):
    flows, concordance = economy
    coarser = pd.Series({"A": "X", "B": "X", "C": "Y", "D": "Y"})[concordance.unique()]
    pd.testing.assert_frame_equal(
        consolidate(consolidate(flows, concordance), coarser),
        consolidate(flows, concordance.map(coarser)),
    )


@given(economies(), st.data())
def test_the_order_of_the_table_does_not_matter(economy, data):
    flows, concordance = economy
    rows, columns = (data.draw(st.permutations(list(flows))) for _ in range(2))
    assert consolidate(flows.loc[rows, columns], concordance).equals(
        consolidate(flows, concordance)
    )


@given(economies(), st.data())
def test_every_code_must_be_covered_once(economy, data):
    flows, concordance = economy
    code = data.draw(st.sampled_from(list(flows)))
    with pytest.raises(DataError, match=f"no industry for {code}"):
        consolidate(flows, concordance.drop(code))
    with pytest.raises(DataError, match=f"concordance lists {code} more than once"):
        consolidate(flows, pd.concat([concordance, concordance[[code]]]))


@given(economies(), st.integers(1, 100))
def test_a_split_by_size_conserves_the_total(economy, size):
    flows, _ = economy
    bridge = pd.Series(["A", "B", "C"], ["c", "c", "c0"])
    moved = reclassify(flows, bridge, pd.Series({"A": size, "B": 1, "C": 0}))
    assert moved.to_numpy().sum() == pytest.approx(flows.to_numpy().sum(), abs=1e-6)
    assert moved.loc["C", "C"] == flows.loc["c0", "c0"]
    np.testing.assert_allclose(moved["A"], size * moved["B"], atol=1e-6)


def test_faults_are_named():
    flows = pd.DataFrame([[1.0, 0], [3, 0]], ["a", "b"], ["a", "b"])
    with pytest.raises(DataError, match="No purchases are recorded for b"):
        column_shares(flows)
    with pytest.raises(DataError, match="no number in row b, column a"):
        consolidate(flows.replace(3, np.nan), pd.Series({"a": "A", "b": "A"}))
    with pytest.raises(DataError, match="fits the code b"):
        reclassify(flows, pd.Series({"a": "A"}), pd.Series({"A": 1}))
    with pytest.raises(DataError, match="leads to Z"):
        reclassify(flows, pd.Series({"a": "Z"}), pd.Series({"A": 1}))
