import pandas as pd
import pytest

from cyclework.exhibits.findings import Statistics
from cyclework.report.summary import Summary
from cyclework.report.trust import failed_checks, trust
from cyclework.study import studies

PASSING = {
    "posterior.max_rhat": 1.001,
    "posterior.min_ess": 900,
    "posterior.divergent_share": 0,
    "forecast.gap_ar2": 0.1,
    "forecast.se_ar2": 0.1,
    **{f"{group}.count": 5 for group in ("predictive", "innovations", "prior")},
    **{f"{group}.borderline": 0 for group in ("predictive", "innovations", "prior")},
    **{f"{group}.firmly_rejected": 0 for group in ("predictive", "innovations")},
    **{f"{group}.largest_miss": 1.5 for group in ("predictive", "innovations")},
    "prior.firmly_sensitive": 0,
    "prior.largest_shift": 0.2,
}


def judge(verdicts=(), statistics=(), study="sectors", vintage="pinned", quick=False):
    rows = [
        (f"{study}.x", "Table 1", "" if verdict == "new" else "1.0", verdict)
        for verdict, count in dict(verdicts).items()
        for _ in range(count)
    ]
    card = pd.DataFrame(rows, columns=["key", "exhibit", "published", "verdict"], dtype=str)
    return trust(studies()[study], Statistics(statistics), card, vintage, quick)


@pytest.mark.parametrize("verdicts", [{"exact": 9}, {"differs": 9}, {"close": 1, "no data": 8}])
def test_printed_figures_give_a_statement_and_never_move_the_label(verdicts):
    found = judge(verdicts)
    assert (found.grade, found.label) == ("unchecked", "Our own result: it goes beyond the paper")
    assert len(found.papers) == 1 and failed_checks("a", found) == []


def test_with_nothing_published_there_is_no_statement():
    found = judge({"new": 4})
    assert (found.label, found.papers) == ("Our own result: nothing published to compare", [])


def test_other_data_replicate_nothing_and_a_quick_build_is_not_for_citing():
    latest = judge({"exact": 9}, vintage="latest")
    assert (latest.label, latest.papers) == ("Our own result: not on the paper's data", [])
    quick = judge({"exact": 9}, quick=True)
    assert quick.grade != "good" and quick.advice.startswith("Do not cite")


def test_an_estimate_is_judged_by_its_checks_however_many_figures_match():
    assert judge({}, PASSING, "stages").grade == "good"
    assert judge({}, PASSING | {"prior.borderline": 2}, "stages").grade == "good"
    found = judge({"exact": 9}, PASSING | {"forecast.gap_ar2": -0.21}, "stages")
    assert (found.grade, found.label) == ("mixed", "Our own estimate: for some uses only")
    assert failed_checks("stages", found) == []


def test_a_check_that_was_not_made_is_not_passed():
    fewer = {key: value for key, value in PASSING.items() if not key.startswith("forecast")}
    assert judge({}, fewer, "stages").score == "checked in part"
    assert judge({}, {}, "stages").kind == "Not estimated"


@pytest.mark.parametrize(
    ("fault", "gate"),
    [
        ({"posterior.min_ess": 20}, "convergence"),
        ({"posterior.divergent_share": 0.02}, "divergences"),
    ],
)
def test_a_main_estimate_that_fails_a_gate_is_withheld(fault, gate):
    found = judge({}, PASSING | fault | {"forecast.gap_ar2": -9}, "stages")
    assert (found.grade, found.score) == ("poor", "findings withheld")
    assert failed_checks("a", found) == [f"a, main case: fails {gate}"]


def test_another_estimate_that_fails_a_gate_is_named():
    found = judge({}, PASSING | {"usage.max_rhat": 1.3, "usage.min_ess": 20}, "stages")
    assert found.grade == "mixed" and found.advice.endswith("fail a gate: usage.")
    assert failed_checks("a", found) == ["a, usage: fails convergence"]


def limits(changes):
    values = {f"stages.{key}": x for key, x in (PASSING | changes).items()}
    chosen = {"stages": studies()["stages"]}
    trusts = {"stages": judge({}, PASSING | changes, "stages")}
    return Summary.of(["An answer."], chosen, trusts, values).limits


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"forecast.gap_ar2": -0.21}, "” to forecast: it forecasts worse than a simple rule."),
        (
            {"innovations.firmly_rejected": 1, "predictive.firmly_rejected": 2},
            "” to identify shocks: it misses 2 of 5 facts checked and makes forecast errors that "
            "could be predicted.",
        ),
        ({"prior.firmly_sensitive": 3}, "care: it leans on prior assumptions for 3 of 5 results."),
        ({"posterior.min_ess": 20, "forecast.gap_ar2": -9}, "”: its estimation did not settle."),
    ],
)
def test_what_not_to_use_follows_from_the_checks(changes, ending):
    (limit,) = limits(changes)
    assert limit.endswith(ending)


def test_a_check_that_passes_or_is_borderline_forbids_nothing():
    assert limits({"predictive.borderline": 2}) == []
