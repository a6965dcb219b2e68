"""The study's sentences, on values that the data do not give."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.inventories.exhibits.findings import FINDINGS


def said(statistics):
    return " ".join(sentences(FINDINGS, Statistics(statistics)))


@pytest.mark.parametrize(
    ("factor", "error", "fits", "strength"),
    [
        (-8, 0.1, "worse", "is strong"),
        (8, 0.1, "better", "is strong"),
        (1, 0.1, "better", "is not strong"),
        (-3.1, 0.1, "worse", "may or may not be strong"),
        (0, 0, "no better or worse", "is not strong"),
        (4, 3, "no better or worse", "may or may not be strong"),
    ],
)
def test_the_bayes_factor_is_read_with_its_error(factor, error, fits, strength):
    text = said({"usage.log_bayes_factor": factor, "usage.log_bayes_factor_se": error})
    assert f"fits {fits} than" in text and f"which {strength}" in text


@pytest.mark.parametrize(
    ("share", "percents", "undecided"),
    [(0.5, (50, 50), True), (0.02, (2, 98), False), (0.899, (90, 10), False), (1, (100, 0), False)],
)
def test_substitution_follows_the_draws(share, percents, undecided):
    text = said({"posterior.complements": share, "posterior.mean.nu": 1})
    assert "in {}% of the posterior's draws and substitute for it in {}%".format(*percents) in text
    assert ("stays open" in text) == undecided


def test_every_shock_counts_in_the_shares_of_variance():
    shares = {"target": 1, "eM": 2, "Ag": 10, "As": 20, "ebeta": 60, "egamma": 7}
    text = said({f"variance.GDP.{shock}": share for shock, share in shares.items()})
    assert "for 3%" in text and "technology for 30%" in text and "tastes for 67%" in text


def test_nothing_is_said_of_a_calibrated_nu_or_of_missing_statistics():
    assert not said({"posterior.complements": 1, "variance.GDP.Ag": 50})
