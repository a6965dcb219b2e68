import html
import re

import made_up_downloads as made
import pytest

from cyclework import account
from cyclework.studies.accounting.own_data.exhibits.paragraph import methods_paragraph

pytestmark = pytest.mark.slow


def test_the_report_stands_alone_and_says_what_the_run_found(tmp_path):
    data = made.economy(periods=36).assign(country="<b>Isles</b>")
    result = account(data, method="bckm2016", episode="2002:2005", starts=1)
    result.save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^"]*)', page)} == {"data:"}
    assert "<b>" not in page and "<script" not in page
    words = html.unescape(re.sub(r"<[^>]*>", "", page))
    assert f"labor wedge tracks it best (φ = {result.phi.loc['output', 'labor']:.2f}" in words
    assert result.warnings and all(each.replace("`", "") in words for each in result.warnings)
    assert all(case in words for case in result.robustness.index)
    for clause in ("annual data for <b>Isles</b> from 1975 to 2010", "elasticity of 0.25"):
        assert clause in words
    others = len(result.robustness) - 2  # the run, and the case that repeats it
    assert f"of the {others} cases that differ" in words


def test_the_paragraph_follows_the_options():
    options = {"growth": 0.021, "adjustment_cost": 0, "calibration": {"theta": 0.4}}
    result = account(made.economy(), method="bckm2016", starts=1, checks=False, **options)
    paragraph = methods_paragraph(result._data, result._run, None)
    for clause in (
        "adapted from Brinca",
        "share is 0.4,",
        "no adjustment cost",
        "2.10% a year, wh",
    ):
        assert clause in paragraph
    assert "bootstrap" not in paragraph and "anchored" not in paragraph
