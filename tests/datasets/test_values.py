"""The data sets against their publishers' own totals, in BEA's industries and in others."""

import numpy as np
import pandas as pd
import pytest
from builds import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclework.datasets import industry
from cyclework.datasets.schema import DATA_SETS
from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.sources.concordances import read_concordance

CONCORDANCES = ROOT / "config/concordances"
CODES = read_concordance(CONCORDANCES / "atalay67.csv").index


@pytest.fixture(scope="module")
def sets(quick_build, mirror):
    folder = quick_build.results / "datasets"
    return {name: pd.read_csv(folder / f"{name}.csv", parse_dates=["date"]) for name in DATA_SETS}


@pytest.fixture(scope="module")
def parsed(quick_build, mirror):
    return lambda name: pd.read_parquet(
        quick_build.folder / f"data/processed/pinned/{name}.parquet"
    )


def by_quarter(table):
    return table.set_index(table["date"].dt.to_period("Q"))


def annual(parsed, table, code):
    series = Accounts(parsed("nipa_section1_2024")).series(table, code, "A")
    return series.set_axis(series.index.year)


def test_each_set_runs_as_late_as_its_sources_and_is_in_the_codebook(sets, quick_build):
    last = [str(table["date"].max().to_period("Q")) for table in sets.values()]
    assert last == ["2024Q2", "2019Q2", "2023Q1", "2024Q1", "1997Q1", "2024Q2", "2024Q1"]
    book = pd.read_csv(quick_build.results / "datasets/codebook.csv")
    listed = book.groupby("dataset")["column"].agg(list).to_dict()
    assert listed == {name: list(table) for name, table in sets.items()}
    assert book.notna().all(axis=None)
    units = book.set_index(["dataset", "column"])["unit"]
    assert "2017" in units["us_quarterly", "real_gdp"]
    assert "2012" in units["inventories", "total_real"]


def test_the_quarterly_series_are_beas(sets, parsed):
    us, nipa = by_quarter(sets["us_quarterly"]), Accounts(parsed("nipa_section1_2024"))
    spent = us[["consumption", "investment", "government", "exports"]].sum(axis=1) - us["imports"]
    assert (spent - us["gdp"]).abs().max() <= 3
    assert np.allclose(us["real_gdp"], nipa.series("1.1.6", "A191RX"), rtol=1e-4)
    assert np.allclose(us["gdp_deflator"], nipa.series("1.1.9", "A191RD"), rtol=1e-4)
    printed = nipa.series("1.1.1", "A191RL")["1949":]  # percent a year, to one decimal
    growth = us["output_growth"] / 100 + np.log(us["population"]).diff()
    assert np.allclose(100 * np.expm1(4 * growth["1949":]), printed, atol=0.1)
    assert us.loc["1981Q2", "policy_rate"] == pytest.approx(17.78, abs=0.01)
    assert us.loc["1959":].notna().all(axis=None)
    assert 1000 < (1e3 * us["hours"] / us["population"]).mean() < 1600


def test_stocks_since_the_join_are_beas(sets, parsed):
    stocks, nipa = by_quarter(sets["inventories"]), Accounts(parsed("nipa_section5"))
    for column, line in {
        "total_nominal": ("5.8.5B", "A371RC"),
        "retail_real": ("5.8.6B", "N382RX"),
    }.items():
        assert np.allclose(stocks.loc["1997Q4":, column], nipa.series(*line)["1997Q4":], rtol=1e-11)


def test_industries_add_up_and_their_inputs_give_the_published_indexes(sets, mirror):
    wide = sets["industries"].pivot(index="year", columns="industry")
    assert np.allclose(wide["output"] - wide["intermediate"], wide["value_added"], rtol=0.002)
    inputs = ("capital", "labor", "intermediate")
    assert np.allclose(sum(wide[x] for x in inputs), wide["output"], rtol=0.002)

    def growth(table):
        return np.log(table.astype(float)).diff().loc[1998:]

    book = mirror / "klems/bea_bls/industry-production-account-capital.xlsx"
    labor = pd.read_excel(book, "Labor Input_Quantity", header=1, index_col=0, engine="calamine")
    labor = labor.dropna().T.rename(index=int, columns=str.strip)
    assert (growth(wide["labor_quantity"]) - growth(labor)).abs().max(axis=None) < 0.002
    shares = {x: (wide[x] / wide["output"]).astype(float).rolling(2).mean() for x in inputs}
    used = sum(shares[x].loc[1998:] * growth(wide[f"{x}_quantity"]) for x in inputs)
    residual = growth(wide["output_quantity"]) - used
    assert (residual - growth(wide["productivity"])).abs().mean(axis=None) < 0.0005


def test_the_use_tables_add_up_to_beas_output(sets, parsed):
    flows, output = (
        sets["input_output"],
        parsed("industry_indexes_2025").query("measure == 'nominal'"),
    )
    bought = flows.query("buyer_kind == 'industry'").groupby(["buyer_code", "year"])["value"].sum()
    gap = bought - output.set_index(["code", "year"])["value"].rename_axis(bought.index.names)
    assert gap.loc[:, 2012:].abs().max(skipna=False) < 50
    final = flows.query("buyer_kind == 'final_use'").groupby("year")["value"].sum()
    assert np.allclose(final.loc[:2023], annual(parsed, "1.1.5", "A191RC").loc[1997:], rtol=0.02)
    assert (flows["buyer"] != flows["buyer_code"]).all()


def test_private_investment_is_the_capital_flow_tables_total(sets):
    flows = sets["investment_flows"]
    private = flows.loc[~flows["buyer_code"].isin(["GFGD", "GFGN", "GSLG"]), "value"].sum()
    assert private == pytest.approx(1_324_220, rel=0.01)


def test_the_labor_wedge_and_the_shocks_mark_their_recessions(sets):
    wedges = by_quarter(sets["wedges"])
    assert str(np.log(wedges["labor_wedge"]).diff().idxmin()) == "2020Q2"
    assert (wedges.iloc[0].drop("date") == 100).all()
    shocks = sets["industry_shocks"].query("in_sample == 1")
    assert shocks["shock_from_value_added"].corr(shocks["measured_productivity"]) > 0.8


def regrouped(parsed, groups, folder):
    pd.Series(groups, name="industry").rename_axis("code").to_csv(file := folder / "mine.csv")
    bridge, tables = CONCORDANCES / "klems_bea_bls.csv", parsed("use_tables")
    return industry.industries(parsed("production_account"), bridge, tables, file), file


def test_one_industry_grows_as_real_gdp_does(parsed, tmp_path):
    table, _ = regrouped(parsed, dict.fromkeys(CODES, "All"), tmp_path)
    ours = np.log(table.set_index("year")["value_added_quantity"]).diff()
    gap = 100 * (ours - np.log(annual(parsed, "1.1.3", "A191RA")).diff())
    assert gap.loc[1998:].abs().mean() < 0.3 and gap.loc[:1997].abs().mean() < 1


def test_the_sets_own_codes_serve_as_a_concordance(sets, parsed, tmp_path):
    own = sets["industries"]
    table, file = regrouped(
        parsed, own.groupby("industry_code", sort=False)["industry"].first(), tmp_path
    )
    table, own = (each.sort_values(["industry", "year"]) for each in (table, own))
    numbers = own.select_dtypes("number").columns
    assert np.allclose(table[numbers], own[numbers], rtol=1e-9, equal_nan=True)
    flows = industry.input_output([parsed("use_tables").query("year == 1997")], file)
    assert set(flows.query("buyer_kind == 'industry'")["buyer"]) == set(own["industry"])


@settings(max_examples=3)
@given(seed=st.integers(0, 999))
def test_any_concordance_keeps_the_totals(sets, parsed, tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    groups = dict(zip(rng.permutation(CODES), rng.choice(list("abcd"), len(CODES)), strict=True))
    table, file = regrouped(parsed, groups, tmp_path_factory.mktemp("mine"))
    for column in ("output", "labor", "energy"):
        totals = (each.groupby("year")[column].sum() for each in (table, sets["industries"]))
        assert np.allclose(*totals)
    flows = industry.input_output([parsed("use_tables").query("year == 2000")], file)
    assert flows["value"].sum() == sets["input_output"].query("year == 2000")["value"].sum()


def test_a_sector_that_a_concordance_parts_is_named(parsed, tmp_path):
    groups = {code: "Dwellings" if code in ("HS", "23") else "Other" for code in CODES}
    table, _ = regrouped(parsed, groups, tmp_path)
    assert table.attrs["sources"][-1].endswith("by gross output in 1997: Real estate")


def test_a_concordance_that_lacks_a_code_or_is_too_fine_is_refused(parsed, tmp_path):
    with pytest.raises(DataError, match="no industry for 111CA"):
        regrouped(parsed, dict.fromkeys(CODES[1:], "All"), tmp_path)
    with pytest.raises(DataError, match=r"does not tell these industries apart: .*4A0"):
        regrouped(parsed, {code: code for code in CODES}, tmp_path)
