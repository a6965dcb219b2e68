import numpy as np
import pandas as pd
import pytest
from national_files import real_section

from cyclework.errors import ConfigError, DataError
from cyclework.estimate.bayes.aggregates import (
    SERIES,
    Aggregates,
    Chains,
    Described,
    Dynamics,
    StockError,
)
from cyclework.exhibits.findings import Statistics, sentences
from cyclework.measure.accounts import Accounts
from cyclework.measure.inventory_stocks import inventory_stocks
from cyclework.settings import load_section
from cyclework.studies.comparison.data import own_samples, us_samples
from cyclework.studies.comparison.estimate import compare_facts, explained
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
def samples():
    """Simulated from the first model, to stand for data."""
    rng, trend = np.random.default_rng(3), 0.004 * np.arange(96)[:, None]
    return {
        period: pd.DataFrame(
            trend + made_up(sd).history(96, rng),
            pd.period_range(first, periods=96, freq="Q"),
            list(SERIES),
        )
        for period, first, sd in (("pre", "1960Q1", 0.02), ("post", "1984Q1", 0.01))
    }


@pytest.fixture(scope="module")
def facts(samples):
    return compare_facts(samples, MODELS, SETTINGS, seed=0)


def describing(logs):
    return MODELS["pipeline"].model_copy(update={"described": Described.of(logs, "its own")})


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
    actual = facts.query("source == 'data' and fact == 'relative_sd'")["value"].iloc[0]
    assert (shown[2], shown[4]) == (f"1.00 vs {actual:.2f} †", "")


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
    assert "the facts matched run from" in said[-1]


def test_stocks_that_cushion_a_recession_are_not_said_to_make_it_up():
    shares = Statistics({"data.recession_share.pre": 0.6, "data.recession_share.post": -0.2})
    (sentence,) = sentences(FINDINGS, shares)
    assert "made up 60%" in sentence and "offsetting the equivalent of 20%" in sentence


def test_a_model_is_judged_by_the_series_that_it_describes(samples, facts):
    calm = {period: logs / 3 for period, logs in samples.items()}
    models = {"pipeline": describing(pd.concat(samples.values())), "national": MODELS["pipeline"]}
    sd = compare_facts(calm, models, SETTINGS, 0).query("fact == 'output_sd' and period == 'pre'")
    sd = sd.set_index("source")
    assert sd.loc["pipeline", "observed"] == pytest.approx(3 * sd.loc["data", "value"])
    assert sd.loc["pipeline", "inside"] and not sd.loc["national", "inside"]


def test_a_models_own_data_start_where_they_can_and_end_at_a_gap(samples):
    logs = pd.concat(samples.values())
    logs.loc[["1960Q1", "2000Q1"]] = np.nan
    own = own_samples("pipeline", describing(logs), samples)
    assert (str(own["pre"].index[0]), str(own["post"].index[-1])) == ("1960Q2", "1999Q4")
    with pytest.raises(DataError, match="pipeline model's data have 16 unbroken quarters"):
        own_samples("pipeline", describing(logs["1980Q1":]), samples)


def test_a_measurement_error_keeps_the_identity_of_output_sales_and_stocks():
    error = StockError(sd=0.01, stocks_over_output=0.7)
    output, sales, stocks = error.added_to(np.zeros((2000, 3)), np.random.default_rng(0)).T
    assert (output - sales)[1:] == pytest.approx(0.7 * np.diff(stocks))
    assert not output.any() and np.diff(stocks).std() == pytest.approx(0.01, rel=0.05)


def test_a_fact_is_explained_only_if_it_is_inside_in_both_samples():
    verdicts = {"both": [True, True], "one": [True, False], "undefined": [True, pd.NA]}
    rows = [
        {"source": "model", "fact": fact, "period": period, "inside": inside}
        for fact, pair in verdicts.items()
        for period, inside in zip(("pre", "post"), pair, strict=True)
    ]
    found = explained(pd.DataFrame(rows).astype({"inside": "boolean"}))
    assert found["model"].to_dict() == {"both": True, "one": False}


def test_one_sentence_says_which_model_explains_which_facts():
    verdicts = {"relative_sd": (1, 1), "recession_share": (0, 1), "ratio_autocorrelation": (0, 0)}
    statistics = {
        f"{name}.explains.{fact}": verdict
        for fact, pair in verdicts.items()
        for name, verdict in zip(("inventories", "no_inventories"), pair, strict=True)
    }
    most, rest, doubt = sentences(FINDINGS, Statistics(statistics))
    assert most.endswith(
        "3 facts about inventories: the “no inventories” model explains the most, 2."
    )
    assert rest.startswith("Of the rest, no model explains how long") and "no ranking" in doubt
    other = statistics | {"inventories.explains.ratio_autocorrelation": 1}
    most, rest, _ = sentences(FINDINGS, Statistics(other))
    assert "“no inventories” and “input and output” models explain the most, 2." in most
    assert rest.startswith("Of the rest, the “input and output” model explains how long")
    for verdict, words in ((1, "models explain all 3 facts"), (0, "No model explains any of")):
        most, _ = sentences(FINDINGS, Statistics(dict.fromkeys(statistics, verdict)))
        assert words in most


@pytest.mark.slow
def test_the_exhibits_repeat_an_estimates_failed_chains(us):
    failed = Chains(max_rhat=float("inf"), min_ess=12, divergent_share=0.08)
    stored = MODELS["pipeline"].model_copy(update={"chains": failed}).model_dump_json()
    models = MODELS | {"pipeline": Aggregates.model_validate_json(stored)}
    exhibits = comparison_exhibits(*us, models, LABELS, SETTINGS, seed=0)
    for name in ("table", "figure"):
        assert exhibits[name].note.startswith("Pipeline: The chains have not converged")
        assert "8.0% of trajectories diverged" in exhibits[name].note
    said = sentences(FINDINGS, Statistics.of("comparison", exhibits["statistics"]))
    assert said[0].startswith("Do not cite") and "pipeline" not in " ".join(said[1:])
