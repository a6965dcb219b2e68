import re

import made_up_downloads as made
import pandas as pd
import pytest
from pages import code_names, words_of

from cyclework import account
from cyclework.own_data.report import methods_paragraph, trust_label

pytestmark = pytest.mark.slow


def test_the_report_stands_alone_and_says_what_the_run_found(tmp_path):
    data = made.economy(periods=34).assign(country="<b>Isles</b>")
    result = account(data, episode="2000:2002", starts=1)
    result.save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    links = re.findall(r'(?:src|href)="(?!data:|#)([^"]*)', page)
    assert links and all((tmp_path / link).is_file() for link in links)
    assert "<b>" not in page and code_names(page) == []
    words = words_of(page).replace("BCKM 2016", "bckm2016").replace("CKM 2007", "ckm2007")
    assert f"Verdict: {result.verdict}. {result.grounds}" in words
    assert result.warnings and all(each.replace("`", "") in words for each in result.warnings)
    assert all(case in words for case in result.robustness.index)
    for clause in ("annual data for <b>Isles</b> from 1975 to 2008", "elasticity of 0.25"):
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


@pytest.mark.parametrize(
    ("verdict", "leaders", "warnings", "grade", "words"),
    [
        ("labor", ["labor"] * 3, 0, "good", "every case tried, with no warnings"),
        ("labor", ["labor"] * 3, 1, "mixed", "every case tried, with 1 warning"),
        ("labor", ["labor", "labor", None], 0, "mixed", "the 2 that gave an answer, of 3"),
        ("labor", ["labor", None], 0, "poor", "the 1 that gave an answer"),
        ("labor", None, 0, "unchecked", "not checked"),
        ("no firm leader", ["labor", "efficiency"], 0, "poor", "no firm leader"),
        (None, ["labor"], 0, "poor", "no verdict"),
    ],
)
def test_the_label_follows_the_cases_and_the_warnings(verdict, leaders, warnings, grade, words):
    found = trust_label(verdict, leaders and pd.Series(leaders), warnings)
    assert found[0] == grade and words in found[1]
