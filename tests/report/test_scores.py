import pandas as pd
import pytest

from cyclework.exhibits.findings import in_words
from cyclework.report.scores import Plot, rounded, scores
from cyclework.study import studies


@pytest.mark.parametrize(
    ("ours", "published", "shown"),
    [
        ("108.8081869", "108.81", "108.808"),
        ("-3030.40976017", "-3025.314131", "−3030.409760"),
        ("108.8081869", "", "108.8"),
        ("-0.0834912", "", "−0.0835"),
        ("-0.00001", "0.00", "0.000"),
        ("4800", "4800", "4800"),
        ("1.23e-09", "0", "1.2e−09"),
        ("inf", "", "∞"),
        ("", "0.3", ""),
    ],
)
def test_a_value_gets_the_digits_that_it_deserves(ours, published, shown):
    assert rounded(ours, published) == shown


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("sectors.1960_1983.m0.1_d2over3_q1.r2", "1960–1983; ε_M = 0.1, ε_D = 2/3, ε_Q = 1; R²"),
        ("sectors.iv_year.eps_m_se", "2SLS with year effects; ε_M (standard error)"),
        ("accounting.quarterly_published", "authors' quarterly data (their parameters)"),
        ("stages.pre.theta_12", "before the break; θ_12"),
        ("pipeline.a_name_of_yours", "a name of yours"),
    ],
)
def test_keys_read_as_words(key, words):
    study, rest = key.split(".", 1)
    assert in_words(rest, studies()[study].terms) == words


def test_a_match_lies_on_the_diagonal_and_a_row_with_no_value_is_not_plotted():
    note = "Cause, checked: a slip. With that changed, ours is 0.1234567."
    rows = [("-3025.3", "-3025.3", ""), ("0.12", "0.5", note), ("0.3", "", "")]
    card = pd.DataFrame(rows, columns=["published", "ours", "note"])
    card = card.assign(key="stages.a", exhibit="", verdict="", tolerance="")
    match, miss, missing = found = scores(card, studies())
    assert match.point[0] == match.point[1] and miss.point[0] < miss.point[1] and not missing.point
    assert miss.note.endswith("ours is 0.123.")
    plot = Plot.of(found)
    assert 0 < plot.place(match.point[0]) < plot.ticks["−100"] < plot.ticks["0"] < 1
