import numpy as np
import pandas as pd
import pytest
from national_files import real_section

from cyclework.errors import ConfigError, DataError
from cyclework.estimate.bayes.aggregates import SERIES, Aggregates, Dynamics
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_stocks import inventory_stocks
from cyclework.settings import load_section
from cyclework.studies.comparison.data import us_samples
from cyclework.studies.comparison.estimate import compare_facts
from cyclework.studies.comparison.exhibits.facts import comparison_exhibits, facts_table
from cyclework.studies.comparison.exhibits.findings import FINDINGS
from cyclework.studies.comparison.settings import Settings

SETTINGS = load_section("comparison", Settings, {"histories": 100})


def made_up(sd, rows=3):
    """Sales are an AR(1), stocks follow half of it, and output is sales and the stocks' change."""
    level = [[1.5, -0.5], [1, 0], [0.5, 0]] if rows == 3 else [[1, 0], [1, 0]]
    return Dynamics(
        transition=[[0.9, 0], [1, 0]],
        impact=[[1], [0]],
        covariance=[[sd**2]],
        level=level,
        growth=[[0, 0]] * rows,
    )


LABELS = {"pipeline": "Pipeline", "no_inventories": "No inventories"}
MODELS = {
    name: Aggregates(break_period="1984Q1", pre=[made_up(0.02, rows)], post=[made_up(0.01, rows)])
    for name, rows in (("pipeline", 3), ("no_inventories", 2))
}


@pytest.fixture(scope="module")
def facts():
    """Of "data" simulated from the first model."""
    rng, trend = np.random.default_rng(3), 0.004 * np.arange(96)[:, None]
    samples = {
        period: pd.DataFrame(trend + made_up(sd).history(96, rng), columns=list(SERIES))
        for period, sd in (("pre", 0.02), ("post", 0.01))
    }
    return compare_facts(samples, MODELS, SETTINGS, seed=0)


def test_a_model_matches_its_own_data_and_one_without_inventories_does_not(facts):
    assert facts.query("source == 'pipeline'")["inside"].mean() > 0.7
    without = facts.query("source == 'no_inventories'").set_index(["fact", "period"])
    assert without.loc[("relative_sd", "pre"), "value"] == pytest.approx(1)
    assert not without.loc["relative_sd", "inside"].any()
    assert without.loc["ratio_autocorrelation", "inside"].isna().all()


def test_each_period_takes_its_own_dynamics(facts):
    sd = facts.query("source == 'pipeline' and fact == 'output_sd'").set_index("period")["value"]
    assert sd["pre"] / sd["post"] == pytest.approx(2, rel=0.1)


def test_the_table_marks_misses_and_leaves_undefined_facts_empty(facts):
    shown = facts_table(facts, LABELS, {"pre": "early", "post": "late"}, "").display[
        "No inventories"
    ]
    assert (shown[2], shown[4]) == ("1.00 †", "")


def test_a_break_outside_the_sample_is_refused():
    with pytest.raises(ConfigError, match="must lie between"):
        load_section("comparison", Settings, {"break_period": "1950Q1"})


@pytest.fixture(scope="module")
def us(mirror):
    sections = [real_section(mirror, number) for number in (1, 7)]
    return sections, inventory_stocks(Accounts(real_section(mirror, 5)))


def test_output_less_sales_follows_beas_contribution_of_inventories_to_growth(us):
    nipa = Accounts(*us[0])
    logs = us_samples(nipa, us[1], SETTINGS)["post"]
    ours = 400 * (logs["output"] - logs["sales"]).diff().dropna()
    assert (ours - nipa.series("1.1.2", "A014RY")[ours.index]).abs().max() < 0.25


def test_too_few_quarters_after_the_break_are_refused(us):
    with pytest.raises(DataError, match="on each side of 2006Q1"):
        us_samples(Accounts(*us[0]), us[1], SETTINGS.model_copy(update={"break_period": "2006Q1"}))


def test_the_exhibits_name_a_model_whose_break_is_another(us):
    models = MODELS | {"pipeline": MODELS["pipeline"].model_copy(update={"break_period": "1990Q1"})}
    exhibits = comparison_exhibits(*us, models, LABELS, SETTINGS, seed=0)
    assert "a break in 1990Q1, not 1984Q1" in exhibits["table"].note
    said = sentences(FINDINGS, Statistics.of("comparison", exhibits["statistics"]))
    assert "of 6 for the “no inventories” model" in said[-1]


def test_stocks_that_cushion_a_recession_are_not_said_to_make_it_up():
    shares = Statistics({"data.recession_share.pre": 0.6, "data.recession_share.post": -0.2})
    (sentence,) = sentences(FINDINGS, shares)
    assert "made up 60%" in sentence and "offsetting the equivalent of 20%" in sentence
