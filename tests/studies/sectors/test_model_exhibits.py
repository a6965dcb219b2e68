"""The join of the model to the confidence sets, and tables on simulated economies."""

import math
from dataclasses import replace

import pandas as pd
import pytest
from made_up_economies import MAIN, gdp_of, no_measures, random_economy

from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.exhibits.scorecard import read_published
from cyclework.measure.recessions import RECESSIONS
from cyclework.project import PACKAGE
from cyclework.studies.sectors.elasticities.estimate import ElasticitySet, SavedSets
from cyclework.studies.sectors.estimate.history import history, recession_years
from cyclework.studies.sectors.estimate.importance import importance
from cyclework.studies.sectors.exhibits.checks import LATER_LABOR, MISALIGNED, check_tables
from cyclework.studies.sectors.exhibits.episodes import episode_exhibits
from cyclework.studies.sectors.exhibits.findings import FINDINGS
from cyclework.studies.sectors.exhibits.notes import AS_IN_PAPER, AT_NEAREST_MAXIMUM
from cyclework.studies.sectors.exhibits.robustness import robustness_tables
from cyclework.studies.sectors.exhibits.uncertainty import uncertainty_exhibits
from cyclework.studies.sectors.model.as_in_paper import solve_as_in_paper
from cyclework.studies.sectors.settings import Axis, Robustness, Uncertainty

ECONOMY = random_economy(5)
PUBLISHED = PACKAGE / "studies/sectors/published"
TABLES = ["klems", *(f"table{number}" for number in (2, 4, 5, 6, 10, 15, 16))]
PRINTED = pd.read_csv(PUBLISHED / "table2.csv")
TABLE3 = pd.read_csv(PUBLISHED / "table3.csv")
VARIANTS = ["nine", "early", "jorgenson30", "jorgenson88", "bea_bls"]
SETS = {
    "both signs": [(-0.3, 0.1)],
    "negative": [(-2, -1)],
    "empty": [],
    "two rays": [(-math.inf, -1), (0.7, math.inf)],
    "too high": [(5, 6)],
}


def episodes(economy, printed):
    return episode_exhibits(economy, economy, no_measures(), gdp_of(economy), printed, MAIN, [])


def test_each_shape_of_confidence_set():
    sets = {
        name: ElasticitySet(
            label=name, estimate=0, confidence=ConfidenceSet(level=0.9, method="", intervals=ends)
        )
        for name, ends in SETS.items()
    }
    settings = Uncertainty(level=0.9, draws=20, eps_m=Axis(first=0.05, last=2, points=3))
    made = uncertainty_exhibits(ECONOMY, SavedSets(sets=sets, recipe=""), MAIN, settings, seed=1)
    data, shown = made["table"].data, made["table"].display.set_index("Case")

    ends = sorted(importance(ECONOMY, MAIN.changed(eps_m=m)).r2 for m in (0.05, 0.1))
    assert list(data.loc["both signs", ["r2_low", "r2_high"]]) == pytest.approx(ends)
    assert data.loc["both signs", "share_cut"] == pytest.approx(0.75)
    assert list(data.loc["two rays", ["eps_m_low", "eps_m_high"]]) == [0.7, 2]
    assert shown.loc["two rays", "Cut as negative"] == "unbounded"
    assert list(shown.loc[["negative", "empty"], "Traced"]) == ["nothing left"] * 2
    assert shown.loc["too high", "Traced"] == "none in range"
    assert "sectors.r2_range.negative.r2_low" not in made["statistics"]
    over_sets, resampled = sentences(FINDINGS, Statistics.of("sectors", made["statistics"]))
    assert f"from {data['r2_low'].drop('benchmark').min():.0%} to" in over_sets
    assert f"{data.loc['benchmark', 'r2_low']:.0%}" in resampled


@pytest.mark.slow
def test_a_cell_that_the_sample_cannot_fill_is_empty_and_explained():
    late = replace(ECONOMY, output=ECONOMY.output.loc[1980:])
    settings = Robustness(delta_c=0.4, other_maxima=False)
    made = robustness_tables(late, dict.fromkeys(VARIANTS, late), [PRINTED], TABLES, MAIN, settings)
    assert set(made["table15"].display["1960-1983"]) == {""}
    assert "Empty cells: The sample leaves 0 periods" in made["table15"].note
    assert made["statistics"]["sectors.r2.benchmark"] == importance(late, MAIN).r2
    assert not any(key.endswith("maximum") for key in made["statistics"])
    for name in ("table6", "table10"):  # no countries were given
        assert made[name].to_latex() and made[name].to_markdown()


def test_recessions_take_the_years_of_falling_output():
    years = {each.label: recession_years(each) for each in RECESSIONS}
    assert years["1973Q4-1975Q1"] == (1974, 1975)
    assert years["2001Q1-2001Q4"] == (2001, 2001)


def test_episodes_are_those_that_the_sample_covers():
    made = episodes(ECONOMY, TABLE3)
    table3, causes = made["table3"].data, made["recessions"].display
    assert list(pd.unique(table3["episode"])) == ["1974-1975", "1980-1982"]
    total = table3.set_index(["episode", "source"]).loc[("1974-1975", "Total"), "by_place"]
    assert causes.loc["1973Q4-1975Q1", "Total: weighted output"] == pytest.approx(total)
    measured = table3.set_index("episode").loc["1974-1975", "measured_gdp"]
    assert causes.loc["1973Q4-1975Q1", "Measured GDP"] == pytest.approx(measured.iloc[0])


def test_a_sample_without_episodes_or_recessions_gives_empty_tables():
    calm = replace(ECONOMY, output=ECONOMY.output.rename(lambda year: year + 100))
    made = episodes(calm, TABLE3)
    assert not any("table3" in key for key in made["statistics"])
    assert made["recessions"].to_csv() == "recession,cause,contribution,verdict,named\n"
    assert made["recessions"].to_markdown() and made["table3"].to_latex()


@pytest.mark.slow
def test_a_print_made_at_another_maximum_is_found_by_the_check():
    found = importance(ECONOMY, MAIN)
    other = found.maxima[-1]
    assert abs(found.r2_at(other) - found.r2) > 0.001

    def checked(step, key, value):
        printed = pd.DataFrame({"key": [key], "published": [value]})
        return step(printed)["statistics"][f"{key}_at_nearest_maximum"]

    def tables(printed):
        variants, settings = dict.fromkeys(VARIANTS, ECONOMY), Robustness(delta_c=1, other_maxima=1)
        return robustness_tables(ECONOMY, variants, [printed], TABLES, MAIN, settings)

    r2, common = found.r2_at(other), history(found, other).common.loc[1980:1982].sum()
    assert checked(tables, "sectors.r2.benchmark", r2 + 1e-5) == pytest.approx(r2)
    key = "sectors.table3.1980_1982.common_factor"
    assert checked(lambda p: episodes(ECONOMY, p), key, common) == common


def test_every_check_names_a_statistic_that_a_step_makes():
    checks = {row.check for row in read_published(sorted(PUBLISHED.glob("*.csv")))}
    endings = [AT_NEAREST_MAXIMUM, AS_IN_PAPER, AS_IN_PAPER + AT_NEAREST_MAXIMUM]
    endings += [MISALIGNED + AS_IN_PAPER, LATER_LABOR + AS_IN_PAPER]
    assert checks == {"", *("{key}" + ending for ending in endings)}


@pytest.mark.slow
def test_the_counts_of_agreement_follow_the_print_and_the_checks_do_not(tmp_path):
    variants, settings = dict.fromkeys(VARIANTS, ECONOMY), Robustness(delta_c=0.4, other_maxima=0)
    ours = robustness_tables(ECONOMY, variants, [PRINTED], TABLES, MAIN, settings)
    filters = list(ours["table2"].data["filter"])
    rows = " ".join(str(i) for i, name in enumerate(filters, 1) if (name == "kalman") != (i == 1))
    marks = pd.DataFrame({"table": ["table2", "table6"], "column": ["benchmark", "dnk"]})
    printed = PRINTED.assign(published=PRINTED["key"].map(ours["statistics"]).round(2))
    printed.loc[:2, "published"] += 0.2
    printed.to_csv(file := tmp_path / "table2.csv", index=False)
    marks["kalman_rows"] = [rows, None]
    made = check_tables(ECONOMY, variants, [ours["cells"]], [file], marks, MAIN, 0.4)
    counts = made["agreement"].data.set_index("reading").loc["Ours"]
    assert list(counts[["figures", "figures_matched", "marks", "marks_matched"]]) == [18, 15, 9, 8]
    theirs = importance(ECONOMY, MAIN, solve_as_in_paper).r2
    assert made["statistics"]["sectors.r2.benchmark" + AS_IN_PAPER] == theirs
