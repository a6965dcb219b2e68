"""Value added, measured productivity and the ranges, on simulated economies with known shocks."""

from dataclasses import replace

import numpy as np
import pytest
from made_up_economies import MAIN, driven_by, gdp_of, measures_of, no_measures, random_economy

from cyclework.estimate.classical.factors import fit_factor
from cyclework.studies.sectors.data.observed import observing
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.estimate.history import recession_parts
from cyclework.studies.sectors.estimate.importance import importance, is_one_industry
from cyclework.studies.sectors.estimate.readings import Readings, industry_shocks
from cyclework.studies.sectors.estimate.sensitivity import trace
from cyclework.studies.sectors.exhibits.episodes import recession_table
from cyclework.studies.sectors.exhibits.observed import observed_exhibits
from cyclework.studies.sectors.settings import Axis, Uncertainty

RAW = MAIN.changed(
    eps_m=0.5, detrending={"method": "none"}, filter={"burn_in": 0, "capital_loading_below": 0}
)
NETWORK = random_economy(8)
FEW = Uncertainty(level=0.9, draws=20, eps_m=Axis(first=0.1, last=1, points=2))
RNG = np.random.default_rng(7)
SHOCKS = RNG.normal(0, 0.004, (53, 8)) + RNG.normal(0, 0.004, (53, 1))
ECONOMY, MEASURES = driven_by(NETWORK, RAW, SHOCKS), measures_of(NETWORK, RAW, SHOCKS)
RECESSION = "1981Q3-1982Q4"


def hit(sizes):
    shocks = SHOCKS.copy()
    shocks[1982 - 1961] = sizes
    return shocks


OWN, COMMON = hit([-0.04, 0, 0, 0, 0, 0, 0, 0.005]), hit(-0.015)


def causes(behind_output, measures):
    economy = driven_by(NETWORK, RAW, behind_output)
    readings = Readings.of(economy, economy, measures, RAW, [0.7])
    return recession_table(economy, economy, measures, gdp_of(economy), RAW, readings)


@pytest.mark.parametrize("changes", [{}, {"eps_m": 0.1}, {"eps_q": 0.6, "eps_x": 1.3}])
def test_simulated_shocks_are_recovered_from_value_added(changes):
    model = RAW.changed(**changes)
    measures = measures_of(NETWORK, model, SHOCKS)
    found = importance(observing(ECONOMY, measures, "value_added"), model)
    np.testing.assert_allclose(found.shocks, SHOCKS, rtol=0, atol=1e-8)


def test_the_aggregate_of_value_added_is_gdp():
    """Hulten: with fixed capital and labor, a shock moves GDP by its industry's sales over GDP."""
    model = RAW.changed(eps_ls=1e-9)
    found = importance(observing(ECONOMY, MEASURES, "value_added"), model)
    p = calibration(ECONOMY, model)
    np.testing.assert_allclose(found.model.gdp[-8:], p.output / p.value_added.sum(), atol=1e-7)


def test_if_the_model_is_true_every_measure_gives_the_same_shocks():
    table = industry_shocks(ECONOMY, ECONOMY, MEASURES, RAW)
    for measure in ("gross_output", "value_added", "productivity"):
        np.testing.assert_allclose(table[measure], 100 * SHOCKS.ravel(), atol=1e-6)
    made = observed_exhibits(ECONOMY, MEASURES, gdp_of(ECONOMY), RAW, [1], FEW, 1)["statistics"]
    assert made["sectors.gross_output.productivity_correlation"] == pytest.approx(1)
    assert made["sectors.value_added.r2"] == pytest.approx(made["sectors.productivity.r2"], 1e-4)
    assert made["sectors.value_added.r2_low"] < made["sectors.value_added.r2_high"]
    assert made["sectors.value_added.r2_low"].error > 0


@pytest.mark.parametrize(
    ("output", "value_added", "verdict", "named"),
    [
        (OWN, OWN, "single industries", ["Shocks to single industries"]),
        (COMMON, COMMON, "common shock", ["Shocks common to all industries"]),
        (OWN, COMMON, "no firm leader", []),
        (COMMON, OWN, "no firm leader", []),
    ],
)
def test_a_leader_is_named_only_if_every_reading_has_it(output, value_added, verdict, named):
    data = causes(output, measures_of(NETWORK, RAW, value_added)).data
    rows = data[data["recession"] == RECESSION]
    assert set(rows["verdict"]) == {verdict}
    assert list(rows.loc[rows["named"], "cause"]) == named
    sides = rows.dropna(subset="low")
    assert len(sides) == 2 and sides["contribution"].between(sides["low"], sides["high"]).all()


def test_a_measure_that_is_missing_or_ends_early_leaves_no_leader():
    table = causes(OWN, no_measures())
    assert set(table.data["verdict"]) == {"no firm leader"}
    assert "No split from value added at ε_M = 0.5 and 0.7: There is no account." in table.note
    measures = measures_of(NETWORK, RAW, OWN)
    early = causes(OWN, measures[measures.index.get_level_values("year") < 1982]).data
    assert not early.loc[early["recession"] == RECESSION, "named"].any()
    made = observed_exhibits(ECONOMY, no_measures(), gdp_of(ECONOMY), RAW, [1], FEW, 1)
    assert "sectors.value_added.r2" not in made["statistics"]
    assert "nan" not in made["table"].to_markdown()
    assert industry_shocks(ECONOMY, ECONOMY, no_measures(), RAW)["value_added"].isna().all()


@pytest.mark.parametrize("industry", [0, 5])
def test_no_verdict_rests_on_a_factor_that_is_one_industrys_shock(industry):
    shocks = np.random.default_rng(1).normal(0, 0.004, (53, 8))
    shocks[1982 - 1961, industry] = -0.02
    others = np.arange(8) != industry
    one, rest = shocks[:, [industry]], shocks[:, others]
    shocks[:, others] = 2 * one + rest - one @ np.linalg.lstsq(one, rest)[0]
    assert is_one_industry(fit_factor(shocks)) and not is_one_industry(fit_factor(SHOCKS))
    parts = recession_parts(importance(driven_by(NETWORK, RAW, shocks), RAW)).loc[RECESSION]
    assert parts["common"] < 5 * -abs(parts["own"])  # which would name the common shock
    table = causes(shocks, measures_of(NETWORK, RAW, shocks))
    assert not table.data["named"].any()
    assert trace(driven_by(NETWORK, RAW, shocks), RAW, [{}], shared=True)["r2"].isna().all()
    assert f"the shock of one industry, Industry {industry + 1}," in table.note


def test_periods_of_two_years_are_the_same_in_every_measure():
    late = MEASURES[MEASURES.index.get_level_values("year") >= 1963]
    assert observing(ECONOMY, late, "value_added", 2).output.index[0] == 1964
    short = replace(ECONOMY, output=ECONOMY.output.loc[1970:1990])
    assert list(observing(short, late, "productivity").output.index) == list(range(1970, 1991))
