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
