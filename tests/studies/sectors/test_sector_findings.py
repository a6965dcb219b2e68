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
        ((0.7, 0.9), (0.6, 1.0), "sales, single industries explain most of"),
        ((0.0, 0.4), (0.0, 0.5), "sales, single industries explain at most half"),
    ],
)
def test_the_verdict_follows_both_ranges(plain, robust, verdict):
    statistics = {
        f"r2_range.iv_year.{errors}.r2_{end}": value
        for errors, ends in (("plain", plain), ("robust", robust))
        for end, value in zip(("low", "high"), ends, strict=True)
    }
    assert verdict in said(statistics)


def test_the_range_spans_every_confidence_set():
    lows = {"iv_year.plain": 0.6, "iv_year.robust": 0.55, "iv.buyer": 0.12}
    statistics = {f"r2_range.{x}.r2_low": low for x, low in lows.items()}
    statistics |= {f"r2_range.{x}.r2_high": 0.99 for x in lows}
    assert "do not settle" in said(statistics) and "from 12% to 99%" in said(statistics)


@pytest.mark.parametrize(
    ("highest", "ending"), [(1, "100%, not 84%."), (0, "0%, not 84%."), (0.844, "60% and 90%.")]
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
    ("gross", "net", "words", "cautions"),
    [
        (0.84, 0.2, ("explain most (84%)", "but a small part (20%)"), 1),
        (0.2, 0.95, ("explain a small part (20%)", "but nearly all (95%)"), 1),
        (0.5, 0.45, ("explain about half (50%)", "and about half (45%)"), 0),
        (0, 0, ("explain almost none (0%)", "and almost none (0%)"), 0),
    ],
)
def test_the_answer_and_the_caution_follow_both_measures(gross, net, words, cautions):
    statistics = Statistics({"headline.r2": gross, "value_added.r2": net})
    assert all(each in said(statistics) for each in words)
    assert len(sentences(STUDY.cautions, statistics)) == cautions


@pytest.mark.parametrize(
    ("net", "words"), [(0.9, "more closely"), (-0.1, "less closely"), (0.21, "about as closely")]
)
def test_the_shocks_are_ranked_by_how_they_track_productivity(net, words):
    found = {"gross_output": 0.2, "value_added": net}
    assert words in said({f"{x}.productivity_correlation": r for x, r in found.items()})


@pytest.mark.parametrize(
    ("own", "common", "words"),
    [
        (0, 0, "None of the 8 recessions can be firmly blamed"),
        (2, 5, "in 2 of the 8 recessions, and a shock common to all in 5 of"),
        (8, 0, "in all 8 recessions, and a shock common to all in none of"),
    ],
)
def test_recessions_are_counted_by_their_verdicts(own, common, words):
    counts = {"recessions.count": 8, "recessions.own": own, "recessions.common": common}
    assert words in said(counts)


@pytest.mark.parametrize(
    ("firm", "words"),
    [
        ({}, "there is no firm leader"),
        ({"own_is_firm": 1}, "single industries lead under all 4"),
        ({"common_is_firm": 1}, "the common shock leads under all 4"),
    ],
)
def test_2020_has_a_leader_only_if_it_is_firm(firm, words):
    totals = {"extended.sample.main.total": -6, "extended.sample.main.measured_gdp": 1}
    text = said(totals | {f"range.2020.{key}": x for key, x in (firm | {"readings": 4}).items()})
    assert words in text and text.endswith("fell 6.0% that year, and GDP rose 1.0%.")
