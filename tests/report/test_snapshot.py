import re

import pandas as pd

from cyclework.report.snapshot import snapshot


def test_the_page_shows_the_headline_exhibits_and_copies_what_it_links(quick_build, tmp_path):
    results = quick_build.results
    exhibits = [*results.glob("*/**/*.md"), *results.glob("*/**/*.png")]
    statistics = [pd.read_csv(file) for file in results.glob("*/statistics.csv")]
    page = snapshot(exhibits, statistics, results / "scorecard.csv", tmp_path)
    links = re.findall(r"\]\(([^)]+)\)", page)
    assert "scorecard.csv" in links and any(link.endswith(".png") for link in links)
    for link in links:
        assert (tmp_path / link).read_bytes() == (results / link).read_bytes()
