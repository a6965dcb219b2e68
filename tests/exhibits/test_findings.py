import math

import pytest

from cyclework.exhibits.findings import Statistics, listed, sentences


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
