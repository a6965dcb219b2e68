"""The study's sentences, on values that the data do not give."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.inventories.exhibits.findings import FINDINGS
from cyclework.studies.inventories.exhibits.labels import CLAIMED_FACTS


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
    assert f"does {fits} than" in text and f"evidence {strength}" in text


@pytest.mark.parametrize(
    ("share", "percent", "undecided"),
    [(0.5, 50, True), (0.02, 2, False), (0.899, 90, False), (1, 100, False)],
)
def test_substitution_follows_the_draws(share, percent, undecided):
    text = said({"posterior.complements": share, "posterior.mean.nu": 1})
    assert f"rather than replace it, is {percent}%" in text
    assert ("stays open" in text) == undecided


def test_every_shock_counts_in_the_shares_of_variance():
    shares = {"target": 1, "eM": 2, "Ag": 10, "As": 20, "ebeta": 60, "egamma": 7}
    text = said({f"variance.GDP.{shock}": share for shock, share in shares.items()})
    assert "technology explain less than half (30%)" in text
    assert "tastes explain 67%, and shocks to inventories 3%" in text


def test_nothing_is_said_of_a_calibrated_nu_or_of_missing_statistics():
    assert not said({"posterior.complements": 1, "variance.GDP.Ag": 50})


def test_an_imposed_sign_is_no_result():
    main = {"posterior.sign_of_nu": 1, "posterior.mean.nu": 9, "posterior.complements": 1}
    assert "assumes" in said(main | {"elasticity_M": 0.1}) and "100%" not in said(main)


@pytest.mark.parametrize(
    ("gains", "words"),
    [
        ((-7, 17), "do not settle"),
        ((-7, -2), "do not settle"),
        ((-7, -4), "being complements"),
        ((4, 17), "being substitutes"),
    ],
)
def test_the_sign_is_settled_only_if_every_specification_strongly_agrees(gains, words):
    assert words in said({f"sensitivity.{i}.substitutes.evidence": x for i, x in enumerate(gains)})


@pytest.mark.parametrize(
    ("low", "high", "verdict"), [(1, 9, "holds"), (5, 15, "stays open"), (11, 20, "fails")]
)
def test_a_claim_of_smallness_is_judged_by_the_whole_interval(low, high, verdict):
    band = {"share": low + 1, "low": low, "high": high, "small": 10}
    calm = {"claims.calm.pre": 2, "claims.calm.post": 1, "claims.calm.fall_low": 0.5}
    statistics = {f"claims.{x}.{key}": band[key] for key in band for x in ("variance", "calm")}
    statistics |= calm | {"full.claims.variance.share": 14}
    text = said(statistics)
    assert f"matter little {verdict}." in text and f"calm output {verdict}." in text
    assert "under 10% of the variance" in text and "14.0% of the variance" in text
    assert "explain none (−20.0%) of" in said(statistics | {"claims.calm.share": -20})
    assert "no clear fall" in said(statistics | {"claims.calm.fall_low": -0.1})


def test_the_claim_on_facts_counts_the_misses_on_either_side():
    sides = {f"facts.{fact}.overstated": 0 for fact in CLAIMED_FACTS}
    assert "holds here" in said(sides) and "all 8" in said(sides)
    assert "fails here" in said(dict.fromkeys(sides, 1))
    text = said(sides | {"facts.input_ratio_sd.overstated": -1})
    assert "holds in part" in text and "7 of the 8" in text
