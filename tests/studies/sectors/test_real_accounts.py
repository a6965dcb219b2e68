"""The study on BEA's files, against the paper and a separate calculation from the same files."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from made_up_economies import gdp_of

from cyclework.cli import main
from cyclework.measure.consolidation import consolidate
from cyclework.measure.input_output import UseTable, investment_flows
from cyclework.project import PACKAGE, ROOT
from cyclework.settings import load_section
from cyclework.sources.capital_flows import read_capital_flows
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.klems import klems, read_euklems
from cyclework.sources.production_account import production_account
from cyclework.sources.use_tables import read_use_tables
from cyclework.sources.wiod import read_flows
from cyclework.studies.sectors.data.observed import industry_measures
from cyclework.studies.sectors.data.united_states import UsSources, economy_data
from cyclework.studies.sectors.data.variants import country_economy
from cyclework.studies.sectors.estimate.importance import importance
from cyclework.studies.sectors.estimate.readings import Readings
from cyclework.studies.sectors.exhibits.episodes import recession_table
from cyclework.studies.sectors.exhibits.network import compare_with_author, network_tables
from cyclework.studies.sectors.exhibits.notes import key_part
from cyclework.studies.sectors.exhibits.observed import observed_exhibits
from cyclework.studies.sectors.model.as_in_paper import solve_as_in_paper
from cyclework.studies.sectors.settings import BRIDGES, Settings

FILES = ROOT / "config/concordances"
CONCORDANCE = FILES / "atalay30.csv"
BRIDGE = FILES / "capital_flows_1997.csv"
WIOD_FILE = "klems/wiod2013/wiot_1997.RData"
USE_FILE = "io/bea_2017/IOUse_Before_Redefinitions_PRO_{}_Summary.xlsx"
STUDY = PACKAGE / "studies/sectors"
SETTINGS = load_section("sectors", Settings)


@pytest.fixture(scope="module")
def bea(mirror):
    tables = {
        "use": read_use_tables(mirror / USE_FILE.format("1997-2016")),
        "indexes": read_industry_indexes((mirror / "io/bea_2017").glob("*.csv")),
        "capital": read_capital_flows(mirror / "io/capital_flows/flow1997.xls"),
    }
    for name, table in tables.items():
        table.attrs["sources"] = [name]
    return SimpleNamespace(**tables)


@pytest.fixture(scope="module")
def accounts(bea, mirror):
    def source(folder):
        return SimpleNamespace(path=lambda name: mirror / folder / name, credit=folder)

    table = klems(source("io/atalay"), source("klems/jorgenson88"), source("klems/bea_bls"))
    bridges = {name: FILES / f"{name}.csv" for name in BRIDGES}
    return UsSources(bea.use, bea.capital, bea.indexes, table, bridges)


@pytest.fixture(scope="module")
def economy(accounts):
    return accounts.economy(CONCORDANCE, SETTINGS.network, SETTINGS.output)


@pytest.fixture(scope="module")
def account(mirror):
    folder = mirror / "klems/bea_bls"
    return production_account(SimpleNamespace(path=folder.joinpath, credit="BEA and BLS"))


def measured(account, bea, concordance=CONCORDANCE):
    return industry_measures(account, bea.use, FILES / "klems_bea_bls.csv", concordance)


def headlines(economy, measures):
    """Every statistic of what is observed, and each recession's parts, ranges and verdict."""
    model, gdp = SETTINGS.model, gdp_of(economy)
    few = SETTINGS.uncertainty.model_copy(update={"draws": 40})
    statistics = observed_exhibits(economy, measures, gdp, model, [1], few, 1)["statistics"]
    readings = Readings.of(economy, economy, measures, model, [1])
    causes = recession_table(economy, economy, measures, gdp, model, readings).data
    return statistics, causes[["recession", "contribution", "low", "high", "verdict"]]


@pytest.mark.slow
def test_our_indexes_follow_those_that_the_later_release_publishes(account):
    earlier, later = (
        np.log(panel.pivot(index="year", columns="sector", values=["value_added", "productivity"]))
        .diff()
        .loc[1998:2016]
        for _, panel in account.groupby("panel")
    )
    for name in ("value_added", "productivity"):
        assert earlier[name].corrwith(later[name]).median() > 0.8
        assert (earlier[name].std() / later[name].std()).median() == pytest.approx(1, abs=0.15)


@pytest.mark.slow
def test_value_added_against_the_separate_calculation(economy, account, bea):
    statistics, causes = headlines(economy, measured(account, bea))
    expected = {
        "value_added.r2": 0.195,
        "value_added.r2_unit": 0.136,
        "productivity.r2": 0.30,
        "value_added.productivity_correlation": 0.88,
        "gross_output.productivity_correlation": 0.21,
        "gross_output.own_leads": 7,
        "value_added.own_leads": 0,
    }
    assert {key: statistics[f"sectors.{key}"] for key in expected} == pytest.approx(
        expected, abs=0.02
    )
    assert set(causes["verdict"]) == {"no firm leader"}


@pytest.mark.slow
def test_no_headline_moves_with_a_unit_a_base_year_or_the_order_of_industries(
    accounts, economy, account, bea, tmp_path
):
    lines = pd.read_csv(CONCORDANCE, comment="#", dtype=str)
    lines.sample(frac=1, random_state=3).to_csv(shuffled := tmp_path / "shuffled.csv", index=False)
    klems, rebased = accounts.klems.copy(), account.copy()
    klems["quantity"] /= klems.groupby(["account", "panel", "sector"])["quantity"].transform("last")
    klems[["output", "intermediate", "labor"]] /= 1000
    for name in ("value_added", "productivity"):
        rebased[name] /= account.groupby(["panel", "sector"])[name].transform("last")
    rebased[["nominal_output", "nominal_value_added"]] /= 1000
    use = bea.use.assign(value=bea.use["value"] / 1000)
    changed = replace(accounts, klems=klems, use_tables=use, capital_flows=bea.capital / 1000)
    other = changed.economy(shuffled, SETTINGS.network, SETTINGS.output)
    assert other.industries != economy.industries

    statistics, causes = headlines(economy, measured(account, bea))
    again, same = headlines(other, measured(rebased, bea, shuffled))
    assert again == pytest.approx(statistics, abs=1e-4)
    pd.testing.assert_frame_equal(same, causes, atol=1e-3)


@pytest.mark.slow
def test_industries_that_the_account_cannot_tell_apart_cost_only_its_readings(
    account, bea, tmp_path
):
    lines = (
        CONCORDANCE.read_text()
        .replace("HS,F.I.R.E.", "HS,Homes")
        .replace("ORE,F.I.R.E.", "ORE,Land")
    )
    (tmp_path / "mine.csv").write_text(lines)
    measured(account, bea, tmp_path / "mine.csv").to_parquet(tmp_path / "measures.parquet")
    measures = pd.read_parquet(tmp_path / "measures.parquet")
    assert measures.empty and "apart: Homes; Land." in measures.attrs["fault"]


@pytest.mark.slow
def test_the_network_matches_table_a1_and_the_authors_files(bea, mirror):
    author = SimpleNamespace(path=lambda name: mirror / "io/atalay" / name)
    printed = pd.read_csv(STUDY / "published/table_a1/shares.csv")
    ours = compare_with_author(
        bea.use, bea.capital, CONCORDANCE, BRIDGE, printed, author, SETTINGS.network
    )
    for row in pd.read_csv(STUDY / "published/network.csv").itertuples():
        assert ours[row.key] == pytest.approx(row.published, abs=row.tolerance), row.key


@pytest.mark.slow
def test_investment_is_conserved_but_for_noncomparable_imports(bea):
    use = UseTable.of_year(bea.use, 1997)
    flows = investment_flows(bea.capital, read_bridge(BRIDGE), use)
    merged = consolidate(flows, read_concordance(CONCORDANCE))
    public = use.final_uses.filter(regex="F(06|07|10)[SEN]").to_numpy().sum()
    assert merged["Government"].sum() == pytest.approx(public)
    imports = bea.capital.loc["S00300"].sum()
    assert merged.to_numpy().sum() - public + imports == pytest.approx(1_324_220)


@pytest.mark.slow
def test_the_concordance_also_covers_the_1972_table(mirror):
    cells = read_use_tables(mirror / USE_FILE.format("1963-1996"), [1972])
    use = UseTable.of_year(cells, 1972)
    merged = use.consolidated(read_concordance(CONCORDANCE))
    assert merged.intermediate.shape == (30, 30)
    assert merged.output.sum() == use.output.sum()


@pytest.mark.slow
def test_a_users_own_concordance(bea, accounts, tmp_path):
    codes = UseTable.of_year(bea.use, 1997).output.index
    lines = [f"{code},{'Goods' if code[0] in '123' else 'Services'}\n" for code in codes]
    (tmp_path / "two.csv").write_text("".join(["code,industry\n", *lines]))
    settings = SETTINGS.network, SETTINGS.output
    made = economy_data(*vars(accounts).values(), tmp_path / "two.csv", *settings)
    network = {name: made[name] for name in ("shares", "materials", "investment")}
    for name in ("materials", "investment"):
        assert list(network[name]) == list(network[name].index) == ["Goods", "Services"]
        np.testing.assert_allclose(network[name].sum(), 1)
    for table in network_tables(**network, settings=SETTINGS.network).values():
        assert "| Services" in table.to_markdown()


def statistic(table, key):
    return pd.read_csv(STUDY / f"published/{table}.csv", index_col="key").loc[key]


@pytest.mark.parametrize(
    ("changes", "r2", "correlation"),
    [
        ({"eps_m": 1}, 0.209, 0.199),
        ({}, 0.836, 0.047),
        ({"eps_q": 0.8}, 0.804, None),
        ({"eps_d": 2 / 3}, 0.998, None),
        ({"eps_d": 4 / 3}, 0.584, None),
        ({"eps_d": 1.8}, 0.398, None),
        ({"eps_m": 1, "eps_ls": 0.5}, 0.176, None),
    ],
)
@pytest.mark.slow
def test_the_model_against_the_separate_calculation(economy, changes, r2, correlation):
    found = importance(economy, SETTINGS.model.changed(**changes))
    assert found.r2 == pytest.approx(r2, abs=0.005)
    assert correlation is None or found.mean_correlation == pytest.approx(correlation, abs=0.002)


@pytest.mark.slow
def test_the_main_cases_other_maxima(economy):
    found = importance(economy, SETTINGS.model)
    assert found.r2_at(found.highest) > 0.98
    assert any(found.r2_at(fit) == pytest.approx(0.86, abs=0.005) for fit in found.maxima)


@pytest.mark.slow
def test_the_papers_steady_state_gives_table_2_to_its_digits(economy):
    for eps_d in (0.8, 1.2, 1.4, 1.6):
        found = importance(economy, SETTINGS.model.changed(eps_d=eps_d), solve_as_in_paper)
        printed = statistic("table2", f"sectors.table2.benchmark.m0.1_d{eps_d}_q1.r2")
        assert found.r2 == pytest.approx(printed["published"], abs=0.015)


@pytest.mark.slow
def test_output_is_jorgensons_up_to_the_splice_and_beas_after(economy, bea, mirror):
    sums = np.loadtxt(mirror / "io/atalay/data_output_klems.csv", delimiter=",")[:38]
    np.testing.assert_allclose(economy.output.loc[:1997], 100 * sums / sums[0])
    # BEA's own total is a Fisher index, which a Törnqvist one follows closely.
    rows = bea.indexes.query("measure == 'quantity' and name == 'Government'")
    published = np.log(rows.set_index("year")["value"].loc[1997:2013]).diff()
    ours = np.log(economy.output["Government"].loc[1997:]).diff()
    np.testing.assert_allclose(ours, published, atol=2e-4)


@pytest.mark.parametrize("account", ["jorgenson88", "bea_bls"])
@pytest.mark.slow
def test_the_klems_accounts_tell_one_story(accounts, economy, account):
    sample = SETTINGS.output.model_copy(update={"klems": account})
    other = accounts.economy(CONCORDANCE, SETTINGS.network, sample)
    growth = [np.log(each.output.loc[:1997]).diff() for each in (economy, other)]
    assert growth[0].corrwith(growth[1]).median() > 0.85


@pytest.mark.slow
def test_consumption_abroad_is_table_10(economy, mirror):
    euklems = read_euklems(mirror / "klems/euklems/jpn_output_09I.xls").reset_index()
    euklems, wiod = euklems.assign(country="JPN"), read_flows(mirror / WIOD_FILE, ["JPN"])
    euklems.attrs["sources"] = wiod.attrs["sources"] = []
    isic, to_us = read_concordance(FILES / "wiod28.csv"), read_bridge(FILES / "euklems_us.csv")
    japan = country_economy("JPN", euklems, wiod, isic, economy.investment, to_us, SETTINGS.network)
    assert list(japan.output.index[[0, -1]]) == [1973, 2006]
    printed = statistic("table10", [f"sectors.table10.jpn.{key_part(i)}" for i in japan.industries])
    np.testing.assert_allclose(japan.shares["consumption"], printed["published"], atol=0.0005)


@pytest.fixture
def built(accounts, account, tmp_path, monkeypatch):
    folder = tmp_path / "data/processed/pinned"
    folder.mkdir(parents=True)
    for name in ("use_tables", "capital_flows", "klems"):
        getattr(accounts, name).to_parquet(folder / f"{name}.parquet")
    accounts.indexes.to_parquet(folder / "industry_indexes.parquet")
    account.to_parquet(folder / "production_account.parquet")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_the_command_gives_either_reading_with_the_other_beside_it(built, capsys):
    assert main(["sectors"]) == 0
    out, notes = capsys.readouterr()
    assert "\n0.83" in out and "value added, R2 is 0.19" in notes and "one industry: Agri" in notes
    assert main(["sectors", "--observed", "value_added"]) == 0
    out, notes = capsys.readouterr()
    assert "\n0.19" in out and "gross output, R2 is 0.83" in notes and "one industry" not in notes


@pytest.mark.slow
def test_the_command_prints_one_row(built, economy, capsys):
    assert main(["sectors", "--set", "eps_m=0.3", "eps_d=11/10", "eps_q=1"]) == 0
    found = importance(economy, SETTINGS.model.changed(eps_m=0.3, eps_d=1.1))
    row = f"{found.r2:.6f},{found.mean_correlation:.6f},recursion"
    assert capsys.readouterr().out == f"r2,mean_correlation,filter\n{row}\n"


@pytest.mark.slow
def test_the_command_names_what_the_working_folder_changes(built, tmp_path, capsys):
    (tmp_path / "config/concordances").mkdir(parents=True)
    lines = CONCORDANCE.read_text().replace("Warehousing", "Transport")
    (tmp_path / "config/concordances" / CONCORDANCE.name).write_text(lines)
    (tmp_path / "config/config.yaml").write_text(
        "sectors:\n  model: {parameters: {eps_m: 0.4, eps_d: 0.9}}\n"
        "  elasticities: {plants: {file: census.csv}}\n"
    )
    assert main(["sectors", "--set", "eps_d=1.1"]) == 0
    notes = capsys.readouterr().err
    assert "eps_m is 0.4 (shipped: 0.1)" in notes and f"Your own {CONCORDANCE.name}" in notes
    assert "eps_d" not in notes and "plants" not in notes


@pytest.mark.slow
def test_industries_finer_than_the_klems_account_need_a_finer_one(built, tmp_path, capsys):
    lines = CONCORDANCE.read_text().replace("481,Warehousing", "481,Airlines")
    (tmp_path / "mine.csv").write_text(lines)
    mine = ["sectors", "--concordance", "mine.csv"]
    assert main(mine) == 1
    assert "does not tell these industries apart: Airlines; Warehousing" in capsys.readouterr().err
    assert main([*mine, "--klems", "bea_bls", "--first-year", "1963"]) == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "is not built. Run `./run data"),
        (["--set", "eps_m=-0.1"], "greater than 0"),
        (["--set", "epsm=1"], "no parameter epsm. It takes: eps_m"),
        (["--concordance", "none.csv"], "no file none.csv"),
        (["--vintage", "bundled"], "no input-output table"),
    ],
)
def test_the_command_says_what_to_do(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["sectors", *arguments]) == 1
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out
