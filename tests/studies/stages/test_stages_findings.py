"""The study's sentences, on values that the data do not give."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.stages.exhibits.findings import FINDINGS
from cyclework.studies.stages.settings import COMOVEMENT


def said(statistics):
    return " ".join(sentences(FINDINGS, Statistics(statistics)))


@pytest.mark.parametrize(
    ("values", "shocks", "ending"),
    [
        (
            (0.96, 0.56, -54.1, -0.3),
            "smaller shocks explain nearly all of the fall",
            "almost none.",
        ),
        ((0.5, 1, 80, -10.7), "larger shocks explain more than all of the rise", "explain none."),
        ((1, 0.5, 20, -89), "larger shocks explain none of the fall", "more than all."),
        ((1, 0.5, -35, -35), "smaller shocks explain about half of the fall", "about half."),
        ((1.001, 0.999, -20, 20), "finds no change", "after 1990."),
        ((1, 1, 0, 0), "finds no change", "after 1990."),
    ],
)
def test_each_part_of_the_change_in_volatility_has_its_sign(values, shocks, ending):
    keys = (f"moderation.joint.gdp_growth.{x}" for x in ("pre", "post", "shocks", "technology"))
    text = said(dict(zip(keys, values, strict=True)) | {"break_year": 1990})
    assert shocks in text and text.endswith(ending)


@pytest.mark.parametrize(
    ("varrho", "ease"), [(0.5, "hard"), (1, "neither"), (5.04, "neither"), (5.1, "easy")]
)
def test_ease_of_substitution_follows_the_stated_limits(varrho, ease):
    assert said({"calibration.varrho": varrho}).startswith(f"Firms find it {ease} ")


@pytest.mark.parametrize(
    ("sign", "lowest", "words"),
    [
        (1, 2021.25, "fell 3.0% by 2021Q2, with the labor wedge the largest cause. They then rose"),
        (-1, 2019.75, "Inventories fell 3.0% by 2022Q4, with the labor wedge the largest"),
        (-1, 2022.75, "GDP after the peak of 2019Q4 rose 3.0% by 2020Q2"),
    ],
)
def test_the_inventory_cycle_follows_its_signs_and_dates(sign, lowest, words):
    found = {"peak": 2019.75, "trough": 2020.25, "lowest": lowest, "last": 2022.75}
    parts = {"measured": 3, "technology": -6, "labor": 5, "investment": 4, "initial": 0, "error": 0}
    for phase, side in (("recession", -sign), ("fall", -sign), ("rebuilding", sign)):
        found |= {f"{phase}.{part}": side * x for part, x in parts.items()}
    found = {f"extended.cycle.{key}": x for key, x in found.items()}
    assert words in said(found) and "measurement error" not in said(found)
    errors = {f"extended.cycle.{phase}.error": -2 for phase in ("fall", "rebuilding")}
    assert "2.0 points put down to measurement error" in said(found | errors)


def test_nothing_is_said_of_what_was_not_computed():
    assert not said({"moderation.joint.gdp_growth.pre": 1})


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
    assert (
        f"frictions {verdict} the paper's model" in text
        and "does not hold in our extension" in text
    )


@pytest.mark.parametrize(
    ("model", "left", "words"),
    [
        (-0.4, (0, -0.1, 0.3, -0.4), "holds in the paper's model, where it drives 3 of the 4"),
        (-0.4, (0, -0.3, -0.9, -0.4), "in part in the paper's model, where it drives 1 of"),
        # All of a change that is a small part of the data's.
        (-0.1, (0, 0, 0, 0), "fails in the paper's model, where it drives none"),
        (0.4, (0, 0, 0, 0), "fails in the paper's model, where it drives none"),
        (0.0, (0, 0, 0, 0), "fails in the paper's model, where it drives none"),
    ],
)
def test_the_wedge_explains_only_changes_that_the_data_have(model, left, words):
    statistics = {f"comovement.data.{fact}": -0.5 for fact in COMOVEMENT}
    for prefix in ("", "extended."):
        for fact, value in zip(COMOVEMENT, left, strict=True):
            statistics[f"{prefix}comovement.model.{fact}"] = model
            statistics[f"{prefix}comovement.without_investment.{fact}"] = value
    assert "in both the paper's model and our extension: it drives" in said(statistics)
    for fact in COMOVEMENT:
        statistics[f"extended.comovement.model.{fact}"] = -1.5
        statistics[f"extended.comovement.without_investment.{fact}"] = 0
    assert words in said(statistics) and "holds in our extension (all 4)" in said(statistics)
