"""The study's sentences, on values that the data do not give."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.stages.exhibits.findings import FINDINGS
from cyclework.studies.stages.settings import COMOVEMENT


def said(statistics):
    return " ".join(sentences(FINDINGS, Statistics(statistics)))


@pytest.mark.parametrize(
    ("values", "moved", "parts", "opposed"),
    [
        ((0.96, 0.56, -54.1, -0.3), "fell from 0.96 to 0.56", ("-54.1", "-0.3"), False),
        ((0.5, 1, 80, -10.7), "rose from 0.50 to 1.00", ("+80.0", "-10.7"), True),
        ((1.001, 0.999, -20, 20), "stayed at 1.00", ("-20.0", "+20.0"), True),
        ((1, 1, 0, 0), "stayed at 1.00", ("+0.0", "+0.0"), False),
        ((0.5, 1, 69.3, -0.01), "rose from", ("+69.3", "+0.0"), False),
    ],
)
def test_each_part_of_the_change_in_volatility_has_its_sign(values, moved, parts, opposed):
    keys = (f"moderation.joint.gdp_growth.{x}" for x in ("pre", "post", "shocks", "technology"))
    text = said(zip(keys, values, strict=True))
    assert (
        moved in text and "it by {} and the way firms hold inventories by {}".format(*parts) in text
    )
    assert ("against each other" in text) == opposed


@pytest.mark.parametrize(
    ("varrho", "ease"), [(0.5, "hard"), (1, "neither"), (5.04, "neither"), (5.1, "easy")]
)
def test_ease_of_substitution_follows_the_stated_limits(varrho, ease):
    assert said({"calibration.varrho": varrho}).startswith(f"Firms find it {ease} ")


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [((-2.3, 1.2), "depends on"), ((-2.2, -1.2), "varies little"), ((0, 0), "varies little")],
)
def test_dependence_on_the_observables_follows_the_range(parts, verdict):
    assert verdict in said({f"variant.v{i}.post_investment": x for i, x in enumerate(parts)})


def test_nothing_is_said_of_what_was_not_computed():
    assert not said({"variant.only.post_investment": 1, "moderation.joint.gdp_growth.pre": 1})


@pytest.mark.parametrize(
    ("correlation", "p", "verdict"),
    [
        (0.6, 0.01, "holds in"),
        (0.3, 0.01, "holds only weakly in"),
        (0.6, 0.05, "does not hold in"),
        (-0.6, 0.01, "does not hold in"),
        (float("nan"), 0.01, "does not hold in"),
    ],
)
def test_the_credit_claim_needs_a_good_correlation_that_is_no_accident(correlation, p, verdict):
    main = {"credit.full.cycle.correlation": correlation, "credit.full.cycle.p_value": p}
    ours = {"extended.credit.full.cycle.correlation": 0, "extended.credit.full.cycle.p_value": 0.5}
    text = said(main | ours)
    assert f"that {verdict} the paper's model" in text and "does not hold in our extension" in text


@pytest.mark.parametrize(
    ("model", "left", "words"),
    [
        (-0.4, (0, -0.2, 0.3, -0.4), "3 in the paper's model, where the claim holds,"),
        (-0.4, (0, -0.3, -0.9, -0.4), "1 in the paper's model, where the claim holds in part"),
        (0.4, (0, 0, 0, 0), "0 in the paper's model, where the claim fails"),
        (0.0, (0, 0, 0, 0), "0 in the paper's model, where the claim fails"),
    ],
)
def test_the_wedge_explains_only_changes_that_the_data_have(model, left, words):
    statistics = {f"comovement.data.{fact}": -0.5 for fact in COMOVEMENT}
    for prefix in ("", "extended."):
        for fact, value in zip(COMOVEMENT, left, strict=True):
            statistics[f"{prefix}comovement.model.{fact}"] = model
            statistics[f"{prefix}comovement.without_investment.{fact}"] = value
    assert words in said(statistics)
