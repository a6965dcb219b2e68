"""The findings read true whichever way the made-up statistics fall."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.sectors.elasticities.exhibits.findings import FINDINGS

ROW = {
    "eps_m": -0.2,
    "eps_m_se": 0.4,
    "weak": 0,
    "r2": 0.9,
    "r2_at_bound": 0,
    "r2_low": 0.5,
    "accepts_main_eps_m": 1,
}
DEPARTURES = ["departures.iv_year.inferred", "departures.iv_year.both_undone"]
LATER = ["later.iv_year.inferred.all", "later.iv_year.inferred.after"]
YEARS = {"later.first_year": 2014, "later.last_year": 2023, "later.main_eps_m": 0.1}


def said(cases, more=(), **changes):
    """`more` sets single statistics, or drops them with None."""
    rows = [f"{case}.{errors}" for case in cases for errors in ("plain", "robust")]
    values = {f"{row}.{key}": x for row in rows for key, x in (ROW | changes).items()} | dict(more)
    kept = Statistics({key: x for key, x in values.items() if x is not None})
    return " ".join(sentences(FINDINGS, kept))


@pytest.mark.parametrize(
    ("more", "changes", "words"),
    [
        ({}, {}, "total sales, survives. It holds at all 2"),
        ({f"{DEPARTURES[0]}.robust.r2_low": 0.49}, {}, "do not establish it"),
        ({f"{DEPARTURES[0]}.plain.r2_low": None}, {}, "throughout 1 of the 2 conventional"),
        ({f"{DEPARTURES[0]}.plain.r2": 0.2}, {}, "depends on the regression"),
        ({}, {"r2": 0.2}, "does not survive"),
        ({}, {"r2_at_bound": 1}, "all 2 had to be moved"),
        ({f"{DEPARTURES[1]}.robust.weak": 1}, {}, "−0.20, with a standard error of 0.40 and weak"),
    ],
)
def test_the_verdict_on_the_papers_conclusion(more, changes, words):
    assert words in said(DEPARTURES, more, **changes)


@pytest.mark.parametrize(
    ("more", "changes", "words"),
    [
        ({}, {}, "do not contradict"),
        ({}, {"weak": 1}, "no support"),
        ({}, {"accepts_main_eps_m": 0}, "all 2 confidence sets exclude"),
        ({f"{LATER[1]}.plain.accepts_main_eps_m": 0}, {}, "mixed"),
    ],
)
def test_the_verdict_of_the_later_years(more, changes, words):
    assert words in said(LATER, YEARS | more, **changes)


def test_a_build_without_the_regressions_says_nothing():
    assert said([]) == ""
