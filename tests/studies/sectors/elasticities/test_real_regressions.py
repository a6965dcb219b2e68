"""The regressions on BEA's and WIOD's files, against the paper and separate calculations."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cyclework.errors import ConfigError, DataError
from cyclework.exhibits.scorecard import read_published
from cyclework.measure.input_output import UseTable
from cyclework.project import PACKAGE, ROOT
from cyclework.settings import load_section
from cyclework.sources.concordances import read_concordance
from cyclework.sources.wiod import read_accounts, read_flows
from cyclework.studies.sectors.elasticities import estimate
from cyclework.studies.sectors.elasticities.data.instruments import (
    Reading,
    defense_exposure,
    government_exposure,
)
from cyclework.studies.sectors.elasticities.data.samples import country_panel, regression_sample
from cyclework.studies.sectors.elasticities.exhibits import columns, table1
from cyclework.studies.sectors.elasticities.exhibits.appendix import (
    checks,
    countries_table,
    robustness_tables,
)
from cyclework.studies.sectors.elasticities.exhibits.figures import (
    figure_statistics,
    relations,
    share_figures,
)
from cyclework.studies.sectors.elasticities.exhibits.table1 import main_estimates
from cyclework.studies.sectors.settings import ElasticitySettings

pytestmark = pytest.mark.slow

CONCORDANCES = {path.stem: path for path in ROOT.glob("config/concordances/*.csv")}
PUBLISHED = PACKAGE / "studies/sectors/elasticities/published"
SETTINGS = load_section("sectors.elasticities", ElasticitySettings)
COUNTRIES = ["FRA", "JPN"]


@pytest.fixture(scope="module")
def wiod(mirror):
    folder = mirror / "klems/wiod2013"
    flows = [read_flows(folder / f"wiot_{year}.RData", COUNTRIES) for year in range(1997, 2012)]
    tables = pd.concat(flows), read_accounts(folder / "WIOD_SEA.mat", COUNTRIES)
    for table in tables:
        table.attrs["sources"] = ["a source"]
    return tables


@pytest.fixture(scope="module")
def panel(bea):
    return regression_sample(*bea, CONCORDANCES["atalay30"], SETTINGS.sample)


@pytest.fixture(scope="module")
def from_text(bea):
    settings = SETTINGS.sample.model_copy(update={"recipe": "text"})
    return regression_sample(*bea, CONCORDANCES["atalay30"], settings)


@pytest.fixture(scope="module")
def results(bea, wiod, panel):
    abroad = SETTINGS.abroad.model_copy(update={"countries": COUNTRIES})
    main = main_estimates(panel, "plain", 0.9)
    appendix = robustness_tables(*bea, CONCORDANCES, SETTINGS.sample, "plain")
    suppliers = SETTINGS.sample.suppliers
    countries = countries_table(*wiod, CONCORDANCES["wiod28"], suppliers, abroad, "plain")
    causes = checks(*bea, *wiod, CONCORDANCES, SETTINGS.sample, abroad, "plain")
    figures = figure_statistics(panel, read_concordance(CONCORDANCES["atalay30"]))
    statistics = (
        main["statistics"] | appendix["statistics"] | countries["statistics"] | causes | figures
    )
    return SimpleNamespace(
        **main | appendix | {"statistics": statistics}, table14=countries["table"]
    )


def elasticities(panel, *estimators):
    fits = (estimate.estimate(panel, estimate.ESTIMATORS[name], "plain") for name in estimators)
    return [fit[name] for fit in fits for name in estimate.PRICES]


def test_both_recipes_match_separate_calculations(panel, from_text):
    inferred = [-0.074, 1.163, -0.134, 1.248, -0.253, 1.037, -0.210, 0.914]
    ours = elasticities(panel, "ols", "ols_year", "iv", "iv_year")
    assert ours == pytest.approx(inferred, abs=0.001)
    text = [-0.083, 1.352, -0.155, 1.470]
    assert elasticities(from_text, "ols", "ols_year") == pytest.approx(text, abs=0.002)


def test_the_inferred_exposure_matches_a_separate_calculation_and_is_no_share(bea):
    table = UseTable.of_year(bea[0], 1997)
    industries = read_concordance(CONCORDANCES["atalay30"], "regression_industry")
    inferred = government_exposure(table, industries)
    assert inferred.iloc[[0, 2, 20, 29]].to_list() == pytest.approx(
        [0.211, 1.105, 1.141, 3.225], abs=0.001
    )
    assert defense_exposure(table, industries, Reading()).between(0, 1).all()


def test_a_concordance_that_splits_government_leaves_exposure_as_it_is(bea):
    table = UseTable.of_year(bea[0], 1997)
    whole = read_concordance(CONCORDANCES["atalay30"])
    split = whole.mask(whole.index == "GFGD", "Defense")
    usual, found = (government_exposure(table, each) for each in (whole, split))
    assert found.to_dict() == pytest.approx(usual.to_dict() | {"Defense": usual["Government"]})


def test_2sls_follows_from_the_use_tables_by_another_route(bea, from_text):
    """Equations 14-16 from the long table, with footnote 15's series in place of the inverse."""
    cells, _, defense = bea
    industry = pd.read_csv(CONCORDANCES["atalay30"], comment="#", index_col="code")["industry"]
    cells = cells.assign(I=cells["row"].map(industry), J=cells["column"].map(industry))
    flows = cells.groupby(["year", "I", "J"])["value"].sum()
    base = cells[cells["year"] == 1997]
    output = UseTable.of_year(cells, 1997).commodity_output.groupby(industry).sum()
    S = flows[1997].unstack().div(output, axis=0)
    direct = base[base["column"].str.startswith("F06")].groupby("I")["value"].sum() / output
    exposure = direct
    for _ in range(200):
        exposure = direct + S @ exposure
    growth = np.log(defense["FDEFX"].groupby(defense.index.year).sum()).diff()
    bundle = flows.mul(exposure, level="I").groupby(["year", "J"]).sum()
    bundle /= flows.groupby(["year", "J"]).sum()

    sample = from_text.query("buyer != 'Government' and supplier != 'Government'")
    Z = [
        [1, *(growth[t] * np.array([exposure[I], bundle[t, J], exposure[J]]))]
        for t, J, I in sample.index
    ]
    X = sample.assign(one=1)[["one", "bundle_over_supplier_price", "output_over_bundle_price"]]
    b = np.linalg.lstsq(Z @ np.linalg.lstsq(Z, X)[0], sample["cost_share"])[0]
    assert elasticities(from_text, "iv") == pytest.approx(1 + b[1:])


def test_the_recipe_reproduces_90_percent_of_the_printed_us_tables(results):
    rows = read_published([PUBLISHED / f"table{number}.csv" for number in (1, 11, 12, 13)])
    misses = [row for row in rows if row.verdict(results.statistics[row.key]) == "differs"]
    assert len(rows) == 433 and len(misses) <= 0.1 * len(rows)
    for row in misses:
        assert not row.key.endswith(".n") or "Suspected" in row.explanation(results.statistics)


def test_the_printed_points_to_2011_are_matched_or_their_cause_is_shown(results):
    rows = read_published([PUBLISHED / "figure_points.csv"])
    rows = [row for row in rows if int(row.key.split(".")[-2]) <= 2011]
    misses = [row for row in rows if row.verdict(results.statistics[row.key]) == "differs"]
    misses = [
        row for row in misses if abs(float(row.published)) > 0.001
    ]  # else only the sign is off
    assert len(rows) == 2 * 8 * 14 and len(misses) <= 3
    assert all("print in view" in row.explanation(results.statistics) for row in misses)


def test_table_14_has_the_printed_observations_with_the_years_that_lack_prices(results):
    key = "sectors.table14.fra.n"
    assert results.statistics[key] == 28 * 10 * 12
    assert results.statistics[f"{key}_with_prices_carried_on"] == 3920


def test_ols_is_within_two_errors_of_each_printed_eps_m(results):
    printed = {
        x.key: float(x.published) for x in read_published(sorted(PUBLISHED.glob("table*.csv")))
    }
    keys = [key for key in results.statistics if key in printed and key.endswith(".eps_m")]
    gaps = [
        (results.statistics[x] - printed[x]) / printed[f"{x}_se"] for x in keys if ".iv" not in x
    ]
    assert len(gaps) == 13 and max(map(abs, gaps)) <= 2


def test_the_notes_disclose_the_search_and_the_short_sample(results, from_text):
    for name in ("table", "inference", "table11", "table12", "table13"):
        assert "inferred from the printed tables" in getattr(results, name).note
    assert "chosen from 24 by its first-stage signs" in columns.recipe_note(from_text)
    assert "cover 1998-2009" in results.table14.note


def test_the_saved_sets_are_for_the_elasticity_not_the_slope(results):
    key, headline = next(iter(results.sets.sets.items()))
    assert key == "iv_year.plain"
    assert headline.estimate == results.statistics["sectors.table1.iv_year.eps_m"]
    ((low, high),) = headline.confidence.intervals
    assert (low + high) / 2 == pytest.approx(headline.estimate, abs=0.1)


def test_the_readings_start_with_the_texts_and_deflate_real_spending(bea, from_text, monkeypatch):
    spending = bea[2]["FDEFX"]
    # At this price real spending is the square root of nominal, which halves every instrument.
    accounts = SimpleNamespace(component=lambda *_: SimpleNamespace(price=spending**0.5))
    monkeypatch.setattr(table1, "Accounts", lambda _: accounts)
    monkeypatch.setattr(estimate, "READINGS", {k: v[:1] for k, v in estimate.READINGS.items()})
    products = table1.readings_table(
        *bea, bea[2], CONCORDANCES["atalay30"], SETTINGS.sample, "plain"
    )
    rows = products["table"].data.query("year_effects").set_index("spending")
    assert rows.loc["nominal", "eps_m"] == elasticities(from_text, "iv_year")[0]
    assert rows["expected_signs"].all()
    first_stage = rows["first_m.supplier_shock"]
    assert first_stage["real"] == pytest.approx(2 * first_stage["nominal"], rel=0.01)


def test_readings_differ_by_network_only_where_industries_are_merged(bea):
    table = UseTable.of_year(bea[0], 1997)
    codes, thirty = table.output.index.to_series(), read_concordance(CONCORDANCES["atalay30"])
    for reading in (Reading(), Reading("gfgd", output="industry")):
        detailed = replace(reading, network="detailed")
        same, other = (
            np.allclose(*(defense_exposure(table, concordance, r) for r in (reading, detailed)))
            for concordance in (codes, thirty)
        )
        assert same and not other


def test_the_figures_show_what_the_papers_text_describes(panel):
    first, second = relations(panel).values()
    assert first.headings["Furniture and fixtures"].endswith("Lumber")
    assert estimate.line_through(first.points["Furniture and fixtures"])["pvalue"] < 0.05
    assert estimate.line_through(first.points["Non-metallic minerals"])["pvalue"] > 0.05
    for industry in ("Oil and gas extraction", "Petroleum refining", "Primary metals"):
        assert estimate.line_through(second.points[industry])["slope"] < 0
    with pytest.raises(ConfigError, match="no code 999"):
        share_figures(panel, CONCORDANCES["atalay30"], ["999"])


def test_a_country_needs_years_with_prices(wiod):
    late = SETTINGS.abroad.model_copy(update={"first_year": 2008})
    with pytest.raises(DataError, match="fewer than three years"):
        country_panel(*wiod, "FRA", read_concordance(CONCORDANCES["wiod28"]), late, 10)
