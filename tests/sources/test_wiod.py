"""WIOD's files: a simulated world of two countries, and the real ones."""

import numpy as np
import pytest
import rdata

from cyclework.errors import DataError, SourceError
from cyclework.sources.wiod import read_accounts, read_flows


def write_world(path, industries=35):
    rng = np.random.default_rng(0)
    inter, final = (rng.integers(9, size=(2 * industries, n)) for n in (2 * industries, 10))
    output = inter.sum(axis=1) + final.sum(axis=1)
    world = {"inter": inter, "final": final, "output": output, "year": np.array([1997])}
    world = {name: values.astype("int32") for name, values in world.items()}
    rdata.write_rda(path, {"wiot_1997": world | {"countries": np.array(["AAA", "BBB"])}})
    return inter, final


def test_sales_are_split_by_origin_and_user(tmp_path):
    inter, final = write_world(tmp_path / "world.RData")
    flows = read_flows(tmp_path / "world.RData", ["BBB"])
    cells = flows.set_index(["origin", "supplier", "user"])["value"]
    assert cells["domestic", "C", "AtB"] == inter[36, 35]
    assert cells["imported", "C", "AtB"] == inter[1, 35]
    assert cells["imported", "AtB", "government"] == final[0, 7]
    assert cells["domestic", "C", "exports"] == inter[36, :35].sum() + final[36, :5].sum()
    with pytest.raises(DataError, match="WIOD has no CCC"):
        read_flows(tmp_path / "world.RData", ["CCC"])


@pytest.mark.filterwarnings("ignore:Unknown file type", "ignore:Wrong extension")
def test_other_files_are_refused(tmp_path):
    write_world(tmp_path / "small.RData", industries=3)
    with pytest.raises(SourceError, match="does not have 35 industries"):
        read_flows(tmp_path / "small.RData", ["AAA"])
    (tmp_path / "page").write_text("<html>Not found</html>")
    for reader in (read_flows, read_accounts):
        with pytest.raises(SourceError, match="Cannot read"):
            reader(tmp_path / "page", ["AAA"])


def test_the_two_real_files_agree_on_us_output(mirror):
    """Both are in dollars for this one country, so the match checks the order of industries."""
    flows = read_flows(mirror / "klems/wiod2013/wiot_1997.RData", ["USA"])
    accounts = read_accounts(mirror / "klems/wiod2013/WIOD_SEA.mat", ["USA"])
    output = flows[flows["origin"] == "domestic"].groupby("supplier")["value"].sum()
    expected = accounts[accounts["year"] == 1997].set_index("industry")["output"]
    np.testing.assert_allclose(output[expected.index], expected, rtol=1e-3)
    assert (accounts.loc[accounts["year"] == 1995, "output_price"] == 100).all()
