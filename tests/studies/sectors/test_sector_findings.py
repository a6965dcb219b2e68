"""The findings on values other than today's."""

import pytest

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.sectors.study import STUDY


def said(statistics):
    return " ".join(sentences(STUDY.findings, Statistics(statistics)))


@pytest.mark.parametrize(
    ("plain", "robust", "verdict"),
    [
        ((0.3, 0.9), (0.2, 0.9), "do not settle"),
        ((0.3, 0.9), (0.6, 0.9), "do not settle"),
        ((0.6, 0.9), (0.1, 0.4), "do not settle"),
        ((0.5, 0.9), (0.5, 0.9), "do not settle"),
        ((0.7, 0.9), (0.6, 1.0), "most of it at all of these"),
        ((0.0, 0.4), (0.0, 0.5), "most of it at none of these"),
    ],
)
def test_the_verdict_follows_both_ranges(plain, robust, verdict):
    statistics = {
        f"r2_range.iv_year.{errors}.r2_{end}": value
        for errors, ends in (("plain", plain), ("robust", robust))
        for end, value in zip(("low", "high"), ends, strict=True)
    }
    assert verdict in said(statistics)


@pytest.mark.parametrize(
    ("highest", "ending"), [(1, "100%, not 84%."), (0, "0%, not 84%."), (0.844, "60% to 90%.")]
)
def test_another_maximum_is_named_only_if_it_prints_differently(highest, ending):
    values = {"": 0.836, "_bootstrap_low": 0.6, "_bootstrap_high": 0.9}
    values["_at_highest_maximum"] = highest
    assert said({f"headline.r2{key}": value for key, value in values.items()}).endswith(ending)


def test_nothing_is_said_without_its_statistics():
    assert said({"headline.r2": 0.8, "r2_range.iv_year.plain.r2_low": 0.3}) == ""


def test_no_verdict_over_elasticities_rests_on_one_industrys_factor():
    ends = {"r2_low": 0.7, "r2_high": 0.9, "one_industry_points": 1}
    keys = {f"r2_range.iv_year.{e}.{k}": x for e in ("plain", "robust") for k, x in ends.items()}
    assert "do not settle" in said(keys)


@pytest.mark.parametrize(
    ("gross", "net", "turns"), [(0.9, 0.2, True), (0.2, 0.9, True), (0.3, 0.2, False)]
)
def test_the_answer_turns_on_what_is_observed_only_if_it_does(gross, net, turns):
    band = {f"value_added.r2{end}": net for end in ("", "_low", "_high")}
    assert ("turns on what is observed" in said({**band, "gross_output.r2": gross})) == turns


@pytest.mark.parametrize(
    ("own", "common", "words"),
    [(0, 0, "in 0 of 8 recessions, and the common shock in 0; 8 have"), (2, 5, "in 5; 1 has no")],
)
def test_recessions_are_counted_by_their_verdicts(own, common, words):
    counts = {"recessions.count": 8, "recessions.own": own, "recessions.common": common}
    assert words in said(counts)


@pytest.mark.parametrize(
    ("firm", "ending"),
    [
        ({}, "so there is no firm leader."),
        ({"own_is_firm": 1}, "single industries lead in each."),
        ({"common_is_firm": 1}, "the common shock leads in each."),
    ],
)
def test_2020_is_given_as_a_range_with_its_verdict(firm, ending):
    ends = {"own_low": -6, "own_high": -2, "common_low": -3, "common_high": 0, "readings": 4}
    totals = {f"extended.sample.main.{name}": -6 for name in ("total", "measured_gdp")}
    sentence = said(totals | {f"range.2020.{key}": x for key, x in (ends | firm).items()})
    assert "-6.0 to -2.0 and the common shock -3.0 to +0.0" in sentence
    assert sentence.endswith(ending)
