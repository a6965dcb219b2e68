"""docs/results/ must be what the code gives today. Renew it with `./run snapshot`."""

import pandas as pd
from builds import ROOT
from numpy.testing import assert_allclose

KEPT = ROOT / "docs" / "results"
# Scorecard rows that depend on no draw, start or grid, so that a quick build gives them in full.
WITHOUT_DRAWS = (
    r"data\.|sectors\.(table1\b|table1[1-4]|r2\.|correlation\.)|inventories\.ratio\."
    r"|stages\.calibration\.(alpha|theta)|accounting\.(1982|table[23])\.|.*objective_at_published"
)


def test_the_kept_scorecard_is_current(quick_build, mirror):
    kept, built = pd.read_csv(KEPT / "scorecard.csv", index_col="key"), quick_build.scorecard()
    fixed = ["exhibit", "published", "tolerance"]
    pd.testing.assert_frame_equal(kept[fixed], built[fixed])
    same = kept.index[kept.index.str.match(WITHOUT_DRAWS)]
    assert len(same) > 300
    assert_allclose(built.loc[same, "ours"], kept.loc[same, "ours"], rtol=1e-4, atol=1e-4)
