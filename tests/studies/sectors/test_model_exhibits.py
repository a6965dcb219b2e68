"""The join of the model to the confidence sets, and tables on simulated economies."""

import math
from dataclasses import replace

import pandas as pd
import pytest
from made_up_economies import BENCHMARK, random_economy

from cyclework.estimate.regression.confidence_sets import ConfidenceSet
from cyclework.measure.recessions import RECESSIONS
from cyclework.studies.sectors.elasticities.sets import ElasticitySet, ElasticitySets
from cyclework.studies.sectors.exhibits.episodes import episode_exhibits, recession_years
from cyclework.studies.sectors.exhibits.robustness import robustness_tables
from cyclework.studies.sectors.exhibits.uncertainty import uncertainty_exhibits
from cyclework.studies.sectors.findings import findings
from cyclework.studies.sectors.model.importance import importance
from cyclework.studies.sectors.model.settings import Grid, Robustness, Uncertainty

ECONOMY = random_economy(5)
SETS = {
    "both signs": [(-0.3, 0.1)],
    "negative": [(-2, -1)],
    "empty": [],
    "two rays": [(-math.inf, -1), (0.7, math.inf)],
    "too high": [(5, 6)],
}


def test_each_shape_of_confidence_set():
    sets = {
        name: ElasticitySet(
            label=name, estimate=0, confidence=ConfidenceSet(level=0.9, method="", intervals=ends)
        )
        for name, ends in SETS.items()
    }
    settings = Uncertainty(level=0.9, draws=20, eps_m=Grid(first=0.05, last=2, points=3))
    made = uncertainty_exhibits(ECONOMY, ElasticitySets(sets=sets), BENCHMARK, settings, seed=1)
    data, shown = made["table"].data, made["table"].display.set_index("Case")

    ends = sorted(importance(ECONOMY, BENCHMARK.changed(eps_m=m)).r2 for m in (0.05, 0.1))
    assert list(data.loc["both signs", ["r2_low", "r2_high"]]) == pytest.approx(ends)
    assert data.loc["both signs", "share_cut"] == pytest.approx(0.75)
    assert list(data.loc["two rays", ["eps_m_low", "eps_m_high"]]) == [0.7, 2]
    assert shown.loc["two rays", "Cut as negative"] == "unbounded"
    assert list(shown.loc[["negative", "empty"], "Traced"]) == ["nothing left"] * 2
    assert shown.loc["too high", "Traced"] == "none in range"
    assert "sectors.r2_range.negative.r2_low" not in made["statistics"]
    (sentence,) = findings(made["statistics"])
    assert f"{data.loc['benchmark', 'r2_low']:.0%}" in sentence


def test_a_cell_that_the_sample_cannot_fill_is_empty_and_explained():
    late = replace(ECONOMY, output=ECONOMY.output.loc[1980:])
    names = ["nine", "early", "jorgenson30", "jorgenson88", "bea_bls"]
    settings = Robustness(delta_c=0.4, other_maxima=False)
    made = robustness_tables(late, dict.fromkeys(names, late), BENCHMARK, settings)
    assert set(made["table15"].display["1960-1983"]) == {""}
    assert "Empty cells: The sample leaves 0 periods" in made["table15"].note
    assert made["statistics"]["sectors.r2.benchmark"] == importance(late, BENCHMARK).r2
    for name in ("table6", "table10"):  # no countries were given
        assert made[name].to_latex() and made[name].to_markdown()


def test_recessions_take_the_years_of_falling_output_and_add_up():
    years = {each.label: recession_years(each) for each in RECESSIONS}
    assert years["1973Q4-1975Q1"] == (1974, 1975)
    assert years["2001Q1-2001Q4"] == (2001, 2001)
    made = episode_exhibits(ECONOMY, BENCHMARK)
    assert list(pd.unique(made["table3"].data["episode"])) == ["1974-1975", "1980-1982"]
    causes = made["recessions"].display
    assert list(causes.drop(columns="Total").sum(axis=1)) == pytest.approx(list(causes["Total"]))
