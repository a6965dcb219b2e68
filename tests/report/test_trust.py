import pandas as pd
import pytest

from cyclework.exhibits.findings import Statistics
from cyclework.report.trust import failed_checks, trust
from cyclework.study import studies

PASSING = {
    "posterior.max_rhat": 1.001,
    "posterior.min_ess": 900,
    "posterior.divergent_share": 0,
    "forecast.gap_ar2": 0.1,
    **{f"{group}.count": 5 for group in ("predictive", "innovations", "prior")},
    **dict.fromkeys(["predictive.rejected", "innovations.rejected", "prior.sensitive"], 0),
}


def judge(verdicts=(), statistics=(), study="sectors", vintage="pinned", quick=False):
    rows = [
        (f"Table {1 + (verdict != 'exact')} column 1", "" if verdict == "new" else "1.0", verdict)
        for verdict, count in dict(verdicts).items()
        for _ in range(count)
    ]
    card = pd.DataFrame(rows, columns=["exhibit", "published", "verdict"], dtype=str)
    return trust(studies()[study], Statistics(statistics), card, vintage, quick)


@pytest.mark.parametrize(
    ("verdicts", "label"),
    [
        ({"exact": 5, "close": 4, "differs": 1}, "Replicated: 90% of 10 figures match"),
        ({"exact": 899, "differs": 101}, "Partly replicated: 89% of 1,000 figures match"),
        ({"exact": 1, "no data": 1, "new": 50}, "Partly replicated: 50% of 2 figures match"),
        ({"exact": 1, "no data": 1, "better": 1}, "Not replicated: 33% of 3 figures match"),
        ({"new": 4}, "Our own result: nothing published to compare"),
        ({}, "Our own result: nothing published to compare"),
    ],
)
def test_only_printed_figures_that_match_count_for_a_study(verdicts, label):
    assert judge(verdicts).label == label


def test_the_papers_exhibits_are_sorted_by_how_they_match():
    found = judge({"exact": 3, "close": 1, "differs": 2})
    assert (found.exhibits(100), found.exhibits(0, 50)) == (["Table 1"], ["Table 2"])
    assert failed_checks("a", found) == ["a: 2 of 6 printed figures are not matched"]


def test_other_data_replicate_nothing_and_a_quick_build_is_not_for_citing():
    assert judge({"exact": 9}, vintage="latest").label == "Our own result: not on the paper's data"
    quick = judge({"exact": 9}, quick=True)
    assert quick.grade != "good" and quick.advice.startswith("Do not cite")


def test_an_estimate_is_judged_by_its_checks_however_many_figures_match():
    assert judge({}, PASSING, "stages").grade == "good"
    other = {f"extended.{key}": value for key, value in PASSING.items()}
    found = judge({"exact": 9}, PASSING | other | {"prior.sensitive": 1}, "stages")
    assert (found.grade, found.label) == ("poor", "Our own estimate: passes 5 of 6 checks")
    assert failed_checks("stages", found) == ["stages, main case: fails priors"]


def test_a_check_that_was_not_made_is_not_passed():
    fewer = {key: value for key, value in PASSING.items() if not key.startswith("forecast")}
    assert judge({}, fewer, "stages").score == "passes 5 of 6 checks"
    assert judge({}, {}, "stages").kind == "Not estimated"


def test_any_chains_that_have_not_converged_bar_citing():
    found = judge({}, PASSING | {"pre.max_rhat": 1.3, "pre.min_ess": 20}, "stages")
    assert found.grade == "poor" and found.advice.startswith("Do not cite")
    assert failed_checks("a", found) == ["a: 1 of its estimates did not converge"]
