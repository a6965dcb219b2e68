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
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.use_tables import read_use_tables
from cyclework.sources.wiod import read_accounts, read_flows
from cyclework.studies.sectors.elasticities import estimate
from cyclework.studies.sectors.elasticities.data.instruments import Reading, defense_exposure
from cyclework.studies.sectors.elasticities.data.samples import (
    country_accounts,
    regression_sample,
    us_data,
)
from cyclework.studies.sectors.elasticities.exhibits import readings
from cyclework.studies.sectors.elasticities.exhibits.appendix import robustness_tables
from cyclework.studies.sectors.elasticities.exhibits.figures import relations, share_figures
from cyclework.studies.sectors.elasticities.exhibits.table1 import main_estimates
from cyclework.studies.sectors.elasticities.settings import ElasticitySettings

pytestmark = pytest.mark.slow

CONCORDANCES = {path.stem: path for path in ROOT.glob("config/concordances/*.csv")}
PUBLISHED = PACKAGE / "studies/sectors/elasticities/published"
SETTINGS = load_section("sectors.elasticities", ElasticitySettings)
COUNTRIES = ["FRA", "JPN"]


def credited(*tables):
    for table in tables:
        table.attrs["sources"] = ["a source"]
    return tables


@pytest.fixture(scope="module")
def bea(mirror):
    folder = mirror / "io/bea_2017"
    return credited(
        read_use_tables(folder / "IOUse_Before_Redefinitions_PRO_1997-2016_Summary.xlsx"),
        read_industry_indexes(folder.glob("*.csv")),
        read_fred_csv(mirror / "io/defense/FDEFX.csv", "FDEFX").to_frame(),
    )


@pytest.fixture(scope="module")
def wiod(mirror):
    folder = mirror / "klems/wiod2013"
    flows = [read_flows(folder / f"wiot_{year}.RData", COUNTRIES) for year in range(1997, 2010)]
    return credited(pd.concat(flows), read_accounts(folder / "WIOD_SEA.mat", COUNTRIES))


@pytest.fixture(scope="module")
def panel(bea):
    return regression_sample(*bea, CONCORDANCES["atalay30"], SETTINGS.sample)


@pytest.fixture(scope="module")
def results(bea, wiod, panel):
    abroad = SETTINGS.abroad.model_copy(update={"countries": COUNTRIES})
    main = main_estimates(panel, "plain", 0.9)
    appendix = robustness_tables(*bea, *wiod, CONCORDANCES, SETTINGS.sample, abroad, "plain")
    statistics = main["statistics"] | appendix["statistics"]
    return SimpleNamespace(**main | appendix | {"statistics": statistics})


def test_ols_matches_a_separate_calculation(results):
    keys = ["ols.eps_m", "ols.eps_q", "ols_year.eps_m", "ols_year.eps_q"]
    ours = [results.statistics[f"sectors.table1.{key}"] for key in keys]
    assert ours == pytest.approx([-0.083, 1.352, -0.155, 1.470], abs=0.002)


def test_2sls_follows_from_the_use_tables_by_another_route(bea, panel, results):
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

    sample = panel.query("buyer != 'Government' and supplier != 'Government'")
    Z = [
        [1, *(growth[t] * np.array([exposure[I], bundle[t, J], exposure[J]]))]
        for t, J, I in sample.index
    ]
    X = sample.assign(one=1)[["one", "bundle_over_supplier_price", "output_over_bundle_price"]]
    b = np.linalg.lstsq(Z @ np.linalg.lstsq(Z, X)[0], sample["cost_share"])[0]
    ours = [results.statistics[f"sectors.table1.iv.{name}"] for name in ("eps_m", "eps_q")]
    assert ours == pytest.approx(1 + b[1:])


def test_every_us_sample_has_the_printed_number_of_observations(results):
    rows = read_published([PUBLISHED / f"table{number}.csv" for number in (1, 11, 12, 13)])
    verdicts = {row.key: row.verdict(results.statistics[row.key]) for row in rows}
    assert [verdicts[key] for key in verdicts if key.endswith(".n")] == ["exact"] * 29


def test_ols_is_within_two_errors_of_each_printed_eps_m(results):
    rows = read_published(sorted(PUBLISHED.glob("table*.csv")))
    rows = [row for row in rows if row.key.endswith(".eps_m") and ".iv" not in row.key]
    verdicts = [r.verdict(results.statistics[r.key]) for r in rows if r.key in results.statistics]
    assert len(verdicts) == 13
    assert "differs" not in verdicts


def test_the_notes_disclose_the_search_and_the_short_sample(results):
    for table in (results.table, results.inference, results.table11, results.table13):
        assert "chosen from 24 by its first-stage signs" in table.note
    assert {"iv", "iv_gfgd"} <= set(results.table.data)
    assert "cover 1998-2009" in results.table14.note


def test_the_saved_sets_are_for_the_elasticity_not_the_slope(results):
    key, headline = next(iter(results.sets.sets.items()))
    assert key == "iv_year.plain"
    assert headline.estimate == results.statistics["sectors.table1.iv_year.eps_m"]
    ((low, high),) = headline.confidence.intervals
    assert (low + high) / 2 == pytest.approx(headline.estimate, abs=0.1)


def test_the_readings_start_with_table_1s_and_deflate_real_spending(bea, results, monkeypatch):
    spending = bea[2]["FDEFX"]
    # At this price real spending is the square root of nominal, which halves every instrument.
    accounts = SimpleNamespace(component=lambda *_: SimpleNamespace(price=spending**0.5))
    monkeypatch.setattr(readings, "Accounts", lambda _: accounts)
    monkeypatch.setattr(estimate, "READINGS", {k: v[:1] for k, v in estimate.READINGS.items()})
    products = readings.readings_table(
        *bea, bea[2], CONCORDANCES["atalay30"], SETTINGS.sample, "plain"
    )
    rows = products["table"].data.query("year_effects").set_index("spending")
    assert rows.loc["nominal", "eps_m"] == results.statistics["sectors.table1.iv_year.eps_m"]
    assert rows["expected_signs"].all()
    first_stage = rows["first_m.supplier_shock"]
    assert first_stage["real"] == pytest.approx(2 * first_stage["nominal"], rel=0.01)


def test_readings_differ_by_network_only_where_industries_are_merged(bea):
    files = [CONCORDANCES["atalay30"]]
    (data,) = us_data(*bea, files, SETTINGS.sample)
    codes, table = data.exposure_table.output.index.to_series(), data.exposure_table
    for reading in (Reading(), Reading("gfgd", output="industry")):
        detailed = replace(reading, network="detailed")
        same, other = (
            np.allclose(*(defense_exposure(table, concordance, r) for r in (reading, detailed)))
            for concordance in (codes, data.concordance)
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
        country_accounts(*wiod, "FRA", late)
