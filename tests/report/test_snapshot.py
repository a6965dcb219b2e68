import re

import pandas as pd
from builds import ROOT
from numpy.testing import assert_allclose

from cyclework.report.snapshot import snapshot
from cyclework.report.summary import Summary

KEPT = ROOT / "docs" / "results"
# Scorecard rows that depend on no draw, start or grid, so that a quick build gives them in full.
WITHOUT_DRAWS = (
    r"data\.|sectors\.(table1\.|table1[1-4]|r2\.|correlation\.)|inventories\.ratio\."
    r"|stages\.calibration\.(alpha|theta)|accounting\.(1982|table[23])\.|.*objective_at_published"
)


def test_the_kept_scorecard_is_current(quick_build, mirror):
    """If this fails, renew docs/results/ with `./run snapshot`."""
    kept, built = pd.read_csv(KEPT / "scorecard.csv", index_col="key"), quick_build.scorecard()
    fixed = ["exhibit", "published", "tolerance"]
    pd.testing.assert_frame_equal(kept[fixed], built[fixed])
    same = kept.index[kept.index.str.match(WITHOUT_DRAWS)]
    assert len(same) > 300
    assert_allclose(built.loc[same, "ours"], kept.loc[same, "ours"], rtol=1e-4, atol=1e-4)


def test_the_page_shows_the_headline_exhibits_and_copies_what_it_links(quick_build, tmp_path):
    results = quick_build.results
    exhibits = [*results.glob("*/**/*.md"), *results.glob("*/**/*.png")]
    statistics = [pd.read_csv(file) for file in results.glob("*/statistics.csv")]
    summary = Summary.model_validate_json((results / "summary.json").read_bytes())
    snapshot(exhibits, statistics, results / "scorecard.csv", summary, tmp_path)
    page = (tmp_path / "README.md").read_text()
    links = re.findall(r"\]\(([^)]+)\)", page)
    assert "scorecard.csv" in links and "overview/recessions.png" in links
    for link in (each for each in links if not each.endswith("/")):
        assert (tmp_path / link).read_bytes() == (results / link).read_bytes()
    assert len(list(tmp_path.rglob("*.md"))) == 1 + len(list(results.glob("*/**/*.md")))
