import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.accounting.exhibits.findings import FINDINGS
from cyclework.studies.accounting.settings import WEDGES


def said(**episodes):
    """Each episode is output at the trough in the data, then with each wedge alone."""
    statistics = {
        f"{episode}.{name}": value
        for episode, values in episodes.items()
        for name, value in zip(("data", *WEDGES), values, strict=True)
    }
    return " ".join(sentences(FINDINGS, Statistics(statistics)))


@pytest.mark.parametrize(
    ("trough", "words"),
    [
        (
            (90, 97, 94, 99, 100),
            ["fell 10.0%", "the labor wedge alone gives the largest fall, 6.0%"],
        ),
        ((103, 101, 104, 99, 100), ["rose 3.0%", "investment wedge alone gives the largest fall"]),
        ((99.99, 101, 104, 100, 99.99), ["did not move", "no wedge alone lowers output"]),
        (
            (90, 95.01, 94.99, 99, 100),
            ["efficiency and labor wedges tie for the largest fall, 5.0%"],
        ),
    ],
)
def test_the_1982_finding_follows_signs_and_ties(trough, words):
    text = said(**{"1982": trough})
    assert all(each in text for each in words)
    assert "our own estimate" not in text


def test_each_other_estimate_has_its_own_leader():
    labor, efficiency = (90, 97, 94, 99, 100), (90, 93, 95, 99, 100)
    text = said(**{"1982": labor, "quarterly.1982": labor, "corrected.1982": efficiency})
    assert "own estimate, the labor wedge" in text and "corrected, the efficiency wedge" in text
    text = said(**{"quarterly.1982": labor, "one_price.1982": (101, 101, 102, 100, 103)})
    assert "to 102.0% of its starting level, against 94.0% with theirs, and no wedge" in text


def test_missing_statistics_say_nothing():
    assert said() == ""
    assert sentences(FINDINGS, Statistics({"1982.data": 90, "1982.labor": 94})) == []


def test_counts_follow_the_numbers():
    counts = zip((*WEDGES, "shared", "none"), (1, 3, 0, 0, 0, 2), strict=True)
    wins = {f"recessions.verdict.{name}": n for name, n in counts}
    wins |= {"recessions.count": 6, "recessions.changes": 7}
    searches = {"a.bootstrap.replications": 500, "a.bootstrap.converged": 500}
    (text,) = sentences(FINDINGS, Statistics(wins | searches))
    assert "Of 6 US recessions" in text and "the 7 changes" in text
    assert "the labor wedge in 3, the efficiency wedge in 1 and no firm leader in 2." in text
    (text,) = sentences(FINDINGS, Statistics(searches | {"a.bootstrap.converged": 497}))
    assert "3 of 500" in text


def judged(episode, *named):
    values = {"change": -5} | {f"named.{wedge}": wedge in named for wedge in WEDGES}
    values |= {f"phi.{w}": x for w, x in zip(WEDGES, (0.3, 0.5, 0.15, 0.05), strict=True)}
    return {f"recessions.{episode}.{key}": value for key, value in values.items()}


def test_2008_is_told_twice_and_by_its_verdicts_not_by_the_highest_phi():
    (text,) = sentences(FINDINGS, Statistics(judged("fall_of_2008") | judged("recovery", "labor")))
    assert "2009Q2, there is no firm leader." in text
    assert text.endswith("slow recovery, the verdict is labor (φ = 0.50).")
    (text,) = sentences(FINDINGS, Statistics(judged("fall_of_2008", "efficiency", "labor")))
    assert text.endswith(
        "2009Q2, the verdict is shared by labor and efficiency (φ = 0.50 and 0.30)."
    )


def test_rough_episodes_are_counted_if_there_are_any():
    checked = {"linear_check.episodes": 40, "linear_check.rough": 0}
    assert sentences(FINDINGS, Statistics(checked)) == []
    assert "5 of the 40" in sentences(FINDINGS, Statistics(checked | {"linear_check.rough": 5}))[0]


def test_the_countries_are_counted_by_their_verdicts():
    counts = zip((*WEDGES, "shared", "none"), (0, 0, 2, 0, 1, 0), strict=True)
    s = {f"countries.verdict.{name}": n for name, n in counts} | {"countries.count": 3}
    (text,) = sentences(FINDINGS, Statistics(s | {"countries.rough": 0}))
    assert text.endswith("the investment wedge in 2 and shared by two wedges in 1.")
    assert (
        "In 2 countries the log" in sentences(FINDINGS, Statistics(s | {"countries.rough": 2}))[0]
    )
