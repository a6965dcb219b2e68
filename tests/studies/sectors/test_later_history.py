"""The filter run on past its sample, on simulated economies whose shocks are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up_economies import MAIN, driven_by, gdp_of, measures_of, random_economy

from cyclework.exhibits.findings import Statistics, sentences
from cyclework.studies.sectors.data.output import continued
from cyclework.studies.sectors.estimate.history import own_effects, span_parts
from cyclework.studies.sectors.estimate.importance import importance, measured_growth, run_on
from cyclework.studies.sectors.estimate.readings import Readings
from cyclework.studies.sectors.exhibits.episodes import recession_table
from cyclework.studies.sectors.exhibits.findings import FINDINGS
from cyclework.studies.sectors.exhibits.later_years import later_exhibits

MODEL = MAIN.changed(eps_m=0.5)
SHOCKS = np.random.default_rng(4).normal(0, 0.004, (64, 6))
SHOCKS += np.random.default_rng(5).normal(0, 0.003, (64, 1))
SHOCKS[2020 - 1961, 2] = -0.2  # Industry 3
EXTENDED = driven_by(random_economy(6), MODEL, SHOCKS)
ECONOMY = replace(EXTENDED, output=EXTENDED.output.loc[:2013])
GDP = gdp_of(EXTENDED)
MEASURES = measures_of(EXTENDED, MODEL, SHOCKS)


def recessions(extended):
    readings = Readings.of(ECONOMY, extended, MEASURES, MODEL, [])
    return recession_table(ECONOMY, extended, MEASURES, GDP, MODEL, readings).data


def test_releases_are_joined_by_growth_so_a_revised_level_is_no_shock():
    output = pd.DataFrame({"A": [100.0, 110]}, [2012, 2013])
    cells = {
        ("nominal", "x"): [9, 30, 10],
        ("nominal", "y"): [9, 10, 10],
        ("quantity", "x"): [1, 7, 14],
        ("quantity", "y"): [99, 50, 50],
    }
    later = pd.DataFrame(cells, [2012, 2013, 2014]).unstack()
    later = later.rename_axis(["measure", "code", "year"]).reset_index(name="value")
    industries = pd.Series({"x": "A", "y": "A"})
    assert list(continued(output, later, industries)["A"]) == pytest.approx(
        [100, 110, 110 * 2 ** ((0.75 + 0.5) / 2)]
    )
    for years in ([2009, 2010], [2013, 2014]):  # a gap before the release; nothing after it
        assert list(continued(output.set_axis(years), later, industries).index) == years


@pytest.mark.parametrize("method", ["linear", "none", "hp", "break", "censored"])
@pytest.mark.parametrize("singular_below", [0, 100])
def test_later_years_change_no_earlier_shock_and_no_statistic(method, singular_below):
    model = MODEL.changed(detrending={"method": method}, filter={"singular_below": singular_below})
    sample, longer = importance(ECONOMY, model), run_on(EXTENDED, model, 2013)
    assert longer.shocks.index[-1] == 2024
    np.testing.assert_allclose(longer.shocks.loc[:2013], sample.shocks, atol=1e-9)
    assert longer.r2 == pytest.approx(sample.r2, abs=1e-6)


def test_the_industries_effects_over_several_years_sum_to_their_part():
    found = importance(ECONOMY, MODEL)
    assert own_effects(found, 1980, 1982).sum() == pytest.approx(
        span_parts(found, 1980, 1982)["own"]
    )


def test_measured_gdp_has_the_samples_trend_and_is_never_censored():
    growth = pd.Series(0.03, range(1950, 2022))
    growth[2020] = -0.07
    gdp, years = np.exp(growth.cumsum()).to_frame("gdp"), EXTENDED.output.index
    for method in ("linear", "censored"):
        model = MODEL.changed(detrending={"method": method, "censored_share": 0.1})
        measured = measured_growth(gdp, years, model, range(2014, 2025))
        assert measured.loc[2020].to_dict() == pytest.approx({"actual": -7, "less_trend": -10})
        assert measured.loc[2022:].isna().all(axis=None)


def test_2020_joins_the_recessions_with_the_industry_that_was_hit():
    data = recessions(EXTENDED).set_index(["recession", "cause"])
    earlier = recessions(ECONOMY)["contribution"]
    np.testing.assert_allclose(data["contribution"].iloc[: len(earlier)], earlier, atol=1e-6)
    own = data.loc["2019Q4-2020Q2", "Shocks to single industries"]
    origins = own.filter(like="from ").astype(float)
    assert origins.idxmin() == "from Industry 3"
    assert origins.sum() == pytest.approx(own["contribution"])
    fall = 100 * np.log(GDP.loc[2020, "gdp"] / GDP.loc[2019, "gdp"])
    assert own["measured_gdp_with_trend"] == pytest.approx(fall)


@pytest.mark.slow
def test_the_exhibits_add_up_and_show_what_the_pandemic_does_to_the_estimates():
    made = later_exhibits(ECONOMY, EXTENDED, MEASURES, GDP, MODEL, [1])
    s, industries = Statistics.of("sectors", made["statistics"]), made["industries"].data
    assert industries["by_place"].sum() == pytest.approx(s["extended.sample.main.total"])
    assert industries["by_origin"].sum() == pytest.approx(s["extended.sample.main.own"])
    assert s["extended.longer.main.r2"] == importance(EXTENDED, MODEL).r2
    assert s["extended.every_year.main.r2"] > s["extended.longer.main.r2"] + 0.1
    assert list(made["history"].data.index) == list(range(2014, 2025))
    later, pandemic = sentences(FINDINGS, s)
    assert "to 2024" in later
    assert s["range.2020.own_low"] <= s["extended.sample.main.own"] <= s["range.2020.own_high"]
    assert f"fell {-s['extended.sample.main.total']:.1f}% that year" in pandemic
    for name in ("importance", "history", "industries", "figure"):
        assert "The own shocks of 2020 range from" in made[name].note


@pytest.mark.slow
@pytest.mark.parametrize(("extended", "years"), [(ECONOMY, 1), (EXTENDED, 2)])
def test_without_a_period_for_2020_the_exhibits_say_so(extended, years, tmp_path):
    model = MODEL.changed(years_per_period=years)
    made = later_exhibits(ECONOMY, extended, MEASURES, GDP, model, [1])
    assert made["industries"].data.empty and "so this is empty" in made["figure"].note
    assert not any(
        "2020" in each for each in sentences(FINDINGS, Statistics.of("sectors", made["statistics"]))
    )
    made["figure"].save(tmp_path / "figure.png")
    for name in ("importance", "history", "industries"):
        assert "nan" not in made[name].to_markdown() + made[name].to_latex()
