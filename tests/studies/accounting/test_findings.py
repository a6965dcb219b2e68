import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.accounting.exhibits.findings import ANSWER, CAUTIONS, DEMONSTRATION, FINDINGS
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
            ["productivity and the labor wedge tie for the largest fall, 5.0%"],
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
    assert "the same at our own estimate and productivity with an error" in text
    text = said(**{"quarterly.1982": labor, "one_price.1982": (101, 101, 102, 100, 103)})
    assert "1982 fell 6.0% if each" in text and "rose 2.0% with one price for all" in text
    assert text.endswith("no wedge alone lowers output.")


def test_missing_statistics_say_nothing():
    assert said() == ""
    assert sentences(FINDINGS, Statistics({"1982.data": 90, "1982.labor": 94})) == []


def tallied(group, *counts):
    names = (f"{group}.verdict.{name}" for name in (*WEDGES, "shared", "none"))
    return dict(zip(names, counts, strict=True)) | {f"{group}.count": sum(counts)}


def test_counts_follow_the_numbers():
    wins = tallied("recessions", 1, 3, 0, 0, 0, 2) | {"recessions.changes": 7}
    searches = {"a.bootstrap.replications": 500, "a.bootstrap.converged": 500}
    text, rule = sentences(FINDINGS, Statistics(wins | searches))
    assert "the labor wedge leads in 3 and productivity (the efficiency wedge) in 1;" in text
    assert text.endswith("no wedge leads firmly in 2.") and "the 7 changes" in rule
    (text,) = sentences(FINDINGS, Statistics(searches | {"a.bootstrap.converged": 497}))
    assert "3 of 500" in text


def judged(episode, *named):
    values = {"change": -5} | {f"named.{wedge}": wedge in named for wedge in WEDGES}
    values |= {f"phi.{w}": x for w, x in zip(WEDGES, (0.3, 0.5, 0.15, 0.05), strict=True)}
    return {f"recessions.{episode}.{key}": value for key, value in values.items()}


def test_2008_is_told_twice_and_by_its_verdicts_not_by_the_highest_phi():
    (text,) = sentences(FINDINGS, Statistics(judged("fall_of_2008") | judged("recovery", "labor")))
    assert "2008–09 no wedge leads firmly;" in text
    assert text.endswith("slow recovery, the labor wedge leads.")
    (text,) = sentences(FINDINGS, Statistics(judged("fall_of_2008", "efficiency", "labor")))
    assert text.endswith("2008–09 productivity and the labor wedge lead.")


def test_the_caution_counts_the_recessions_without_one_leader():
    def cautions(shared, none, *in_2008):
        s = tallied("recessions", 5, 0, 0, 0, shared, none) | judged("fall_of_2008", *in_2008)
        return " ".join(sentences(CAUTIONS, Statistics(s)))

    assert cautions(0, 0, "labor") == ""
    assert "for 1 of the 6 US recessions:" in cautions(1, 0, "labor")
    assert "for 2 of the 7 US recessions, including 2008–09:" in cautions(1, 1)


def test_a_demonstration_says_only_that():
    s = Statistics({"recessions.demonstration": 1, "recessions.count": 9})
    assert sentences([*ANSWER, *CAUTIONS], s) == [DEMONSTRATION]


def test_rough_episodes_are_counted_if_there_are_any():
    checked = {"linear_check.episodes": 40, "linear_check.rough": 0}
    assert sentences(FINDINGS, Statistics(checked)) == []
    assert "5 of the 40" in sentences(FINDINGS, Statistics(checked | {"linear_check.rough": 5}))[0]


@pytest.mark.parametrize(
    ("counts", "rough", "ending"),
    [
        ((0, 0, 2, 0, 1, 0), 0, "the investment wedge leads most often, in 2."),
        ((2, 2, 0, 0, 0, 1), 0, "productivity and the labor wedge lead most often, in 2 each."),
        ((0, 0, 0, 0, 1, 2), 0, "no single wedge leads firmly in any."),
        ((3, 0, 0, 0, 0, 0), 2, "in 2 the model approximates the labor wedge only roughly."),
    ],
)
def test_the_countries_are_counted_by_their_verdicts(counts, rough, ending):
    s = tallied("countries", *counts) | {"countries.rough": rough}
    (text,) = sentences(FINDINGS, Statistics(s))
    assert text.endswith(ending)
