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
    text = said(**{"nipa.2008": labor, "nipa_one_price.2008": (101, 101, 102, 100, 103)})
    assert "2008 recession the labor wedge" in text and "one price, no wedge" in text


def test_missing_statistics_say_nothing():
    assert said() == ""
    assert sentences(FINDINGS, Statistics({"1982.data": 90, "1982.labor": 94})) == []


def test_counts_follow_the_numbers():
    wins = {f"recessions.best_fit.{w}": n for w, n in zip(WEDGES, (1, 3, 0, 1), strict=True)}
    searches = {"a.bootstrap.replications": 500, "a.bootstrap.converged": 500}
    (text,) = sentences(FINDINGS, Statistics(wins | searches))
    assert "labor wedge in 3, the efficiency wedge in 1 and the government wedge in 1 of 5" in text
    (text,) = sentences(FINDINGS, Statistics(searches | {"a.bootstrap.converged": 497}))
    assert "3 of 500" in text


def shares(kind, peak, *leaders):
    """Each method's φ, with these wedges level at the top. None is an absurd decomposition."""
    return {
        f"{kind}.{peak}.{method}.{wedge}": 0.4 * (wedge in best)
        for method, best in zip(("ckm2007", "bckm2016"), leaders, strict=True)
        for wedge in WEDGES
        if best
    }


def test_each_recession_is_said_to_hold_under_both_methods_or_not():
    holds = shares("methods", "1960Q2", ["labor"], ["labor"])
    fails = shares("methods", "1990Q3", ["efficiency", "labor"], ["labor"])
    (text,) = sentences(FINDINGS, Statistics(holds | fails))
    assert "recession that began in 1960Q2 (labor). It depends on the method" in text
    assert "1990Q3 (a tie of efficiency and labor under the 2007 method, labor under" in text
    assert "depends" not in sentences(FINDINGS, Statistics(holds))[0]
    (text,) = sentences(FINDINGS, Statistics(shares("methods", "2001Q1", ["labor"], None)))
    assert text.startswith("The leading wedge depends") and "no verdict under that of 2016" in text
    for leader, words in (("labor", "no leader changes"), ("investment", "changes for 1960Q2")):
        second = shares("second_sample", "1960Q2", ["labor"], [leader])
        assert words in sentences(FINDINGS, Statistics(holds | second))[1]
