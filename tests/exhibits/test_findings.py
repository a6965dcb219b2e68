import math

import pytest

from cyclework.exhibits.findings import (
    Statistics,
    after_break,
    checks_finding,
    how_many,
    how_much,
    listed,
    moved,
    sentences,
    signed,
)


def chains(**cases):
    names = ("max_rhat", "min_ess")
    return Statistics(
        {f"{x}.{name}": v for x, pair in cases.items() for name, v in zip(names, pair, strict=True)}
    )


def test_a_finding_sees_its_own_study_and_is_left_out_without_its_number():
    statistics = Statistics.of("a", {"a.x": 1.0, "ab.y": 2.0})
    findings = [lambda s: f"x is {s['x']:g}.", lambda s: f"y is {s['y']:g}.", lambda s: ""]
    assert sentences(findings, statistics) == ["x is 1."]


def test_a_findings_own_fault_is_not_swallowed():
    with pytest.raises(KeyError):
        sentences([lambda s: {}["label"]], Statistics())


@pytest.mark.parametrize("failed", [(1.011, 5000), (1.0, 399), (math.inf, 4), (math.nan, 1000)])
def test_a_failed_chain_is_the_first_thing_said(failed):
    warning, finding = sentences([lambda s: "A finding."], chains(good=(1.0, 900), bad=failed))
    assert warning.startswith("Do not cite 1 of its 2 estimates,") and finding == "A finding."


@pytest.mark.parametrize(
    ("case", "kept"),
    [("posterior", ["rival"]), ("rival.posterior", ["main"]), ("other", ["main", "rival", "both"])],
)
def test_only_the_findings_that_read_a_failed_estimate_are_withheld(case, kept):
    statistics = chains(**dict.fromkeys(["posterior", "rival.posterior", "other"], (1.0, 900)))
    statistics |= {f"{case}.divergent_share": 0.011, "x": 1.0, "by_case.rival.x": 1.0}
    findings = [
        lambda s: "main" * int(s.get("x")),
        lambda s: "rival" * int(s["by_case.rival.x"]),
        lambda s: "both" * int(s["x"] * s["by_case.rival.x"]),
    ]
    warning, *said = sentences(findings, statistics)
    assert "1.1% of trajectories diverged" in warning and said == kept


def test_chains_at_the_limits_pass():
    assert sentences([], chains(posterior=(1.01, 400))) == []


def test_lists():
    assert [listed(list("abc"[:n])) for n in range(4)] == ["", "a", "a and b", "a, b and c"]


def test_shares_counts_and_changes_in_words():
    shares = {-0.3: "none", 0: "almost none", 0.2: "a small part", 0.3: "less than half"}
    shares |= {0.5: "about half", 0.84: "most", 1: "nearly all", 1.5: "more than all"}
    assert {x: how_much(x) for x in shares} == shares
    assert [how_many(n, 3) for n in (0, 1, 3)] == ["none of the 3", "1 of the 3", "all 3"]
    assert [moved(x) for x in (-2, 0.06, -0.04)] == ["fell 2.0%", "rose 0.1%", "did not move"]
    assert [signed(x) for x in (-0.2, -0.001)] == ["−0.20", "0.00"]


def test_the_year_of_the_break_is_the_builds():
    assert after_break(Statistics({"break_year": 1990})) == "after 1990"
    assert after_break(Statistics()) == "in the later years"


@pytest.mark.parametrize(
    ("firm", "near", "said"),
    [
        (0, 0, "No check tells clearly against it."),
        (0, 2, "No check tells clearly against it."),
        (1, 0, "Use it with care: it misses 1 of 9 facts checked."),
        (1, 2, "Use it with care: it misses at least 1 of 9 facts checked."),
    ],
)
def test_the_finding_on_checks_names_only_what_clearly_fails(firm, near, said):
    s = chains(posterior=(1.0, 900))
    s |= {"posterior.divergent_share": 0, "forecast.gap_ar2": -0.1, "forecast.se_ar2": 0.1}
    s |= {"predictive.count": 9, "predictive.firmly_rejected": firm, "predictive.borderline": near}
    assert sentences([checks_finding("it")], s) == [said]
