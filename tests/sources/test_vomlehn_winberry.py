import numpy as np
import pytest
from scipy.io import savemat

from cyclework.errors import SourceError
from cyclework.sources.fixed_assets import read_investment


def test_sectors_are_labelled_and_in_millions(tmp_path):
    savemat(tmp_path / "made_up.mat", {"Invn": np.tile(np.arange(1.0, 38), (71, 1))})
    last = read_investment(tmp_path / "made_up.mat").loc["2018"] / 1000
    assert last[["manufacturing", "retail", "real_estate"]].tolist() == [sum(range(4, 23)), 24, 28]


@pytest.mark.parametrize(
    "content", [{"Invn": np.ones((70, 37))}, {"Invn": np.full((71, 37), np.nan)}, {"GOn": 1}, None]
)
def test_another_file_is_refused(tmp_path, content):
    path = tmp_path / "made_up.mat"
    savemat(path, content) if content else path.write_text("<html>Not found</html>")
    with pytest.raises(SourceError, match="Invn"):
        read_investment(path)
