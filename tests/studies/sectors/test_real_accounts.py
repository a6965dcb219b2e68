"""The study on BEA's files, against the paper and a separate calculation from the same files."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cyclework.measure.consolidation import consolidate
from cyclework.measure.input_output import UseTable, investment_flows
from cyclework.project import PACKAGE, ROOT
from cyclework.settings import load_section
from cyclework.sources.capital_flows import read_capital_flows
from cyclework.sources.concordances import read_bridge, read_concordance
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.use_tables import read_use_tables
from cyclework.studies.sectors.elasticities.data import regression_sample
from cyclework.studies.sectors.elasticities.table1 import table1
from cyclework.studies.sectors.network.calibration import network_data
from cyclework.studies.sectors.network.comparison import compare_with_author
from cyclework.studies.sectors.network.exhibits import network_tables
from cyclework.studies.sectors.settings import Settings

CONCORDANCE = ROOT / "config/concordances/atalay30.csv"
BRIDGE = ROOT / "config/concordances/capital_flows_1997.csv"
USE_FILE = "io/bea_2017/IOUse_Before_Redefinitions_PRO_{}_Summary.xlsx"
STUDY = PACKAGE / "studies/sectors"
SETTINGS = load_section("sectors", Settings)


@pytest.fixture(scope="module")
def bea(mirror):
    tables = {
        "use": read_use_tables(mirror / USE_FILE.format("1997-2016")),
        "indexes": read_industry_indexes((mirror / "io/bea_2017").glob("*.csv")),
        "capital": read_capital_flows(mirror / "io/capital_flows/flow1997.xls"),
        "defense": read_fred_csv(mirror / "io/defense/FDEFX.csv", "FDEFX").to_frame(),
    }
    for name, table in tables.items():
        table.attrs["sources"] = [name]
    return SimpleNamespace(**tables)


@pytest.fixture(scope="module")
def regressions(bea):
    sample = SETTINGS.elasticities.sample
    return table1(
        regression_sample(bea.use, bea.indexes, bea.defense, CONCORDANCE, sample), "plain"
    )


def test_the_network_matches_table_a1_and_the_authors_files(bea, mirror):
    author = SimpleNamespace(path=lambda name: mirror / "io/atalay" / name)
    printed = pd.read_csv(STUDY / "network/printed_shares.csv")
    ours = compare_with_author(
        bea.use, bea.capital, CONCORDANCE, BRIDGE, printed, author, SETTINGS.network
    )
    for row in pd.read_csv(STUDY / "network/published/network.csv").itertuples():
        assert ours[row.key] == pytest.approx(row.published, abs=row.tolerance), row.key


def test_investment_is_conserved_but_for_noncomparable_imports(bea):
    use = UseTable.of_year(bea.use, 1997)
    flows = investment_flows(bea.capital, read_bridge(BRIDGE), use)
    merged = consolidate(flows, read_concordance(CONCORDANCE))
    public = use.final_uses.filter(regex="F(06|07|10)[SEN]").to_numpy().sum()
    assert merged["Government"].sum() == pytest.approx(public)
    imports = bea.capital.loc["S00300"].sum()
    assert merged.to_numpy().sum() - public + imports == pytest.approx(1_324_220)


def test_the_concordance_also_covers_the_1972_table(mirror):
    cells = read_use_tables(mirror / USE_FILE.format("1963-1996"), [1972])
    use = UseTable.of_year(cells, 1972)
    merged = use.consolidated(read_concordance(CONCORDANCE))
    assert merged.intermediate.shape == (30, 30)
    assert merged.output.sum() == use.output.sum()


def test_a_users_own_concordance(bea, tmp_path):
    codes = UseTable.of_year(bea.use, 1997).output.index
    lines = [f"{code},{'Goods' if code[0] in '123' else 'Services'}\n" for code in codes]
    (tmp_path / "two.csv").write_text("".join(["code,industry\n", *lines]))
    network = network_data(bea.use, bea.capital, tmp_path / "two.csv", BRIDGE, SETTINGS.network)
    for name in ("materials", "investment"):
        assert list(network[name]) == list(network[name].index) == ["Goods", "Services"]
        np.testing.assert_allclose(network[name].sum(), 1)
    for table in network_tables(**network, settings=SETTINGS.network).values():
        assert "| Services" in table.to_markdown()


@pytest.mark.parametrize(
    ("key", "expected", "tolerance"),
    [
        ("ols.n", 4800, 0),
        ("iv.n", 4592, 0),
        ("ols.eps_m_se", 0.04, 0.005),
        ("ols.eps_q_se", 0.06, 0.005),
        ("iv.eps_q", 0.84, 0.88),
        ("iv_year.eps_m", -0.11, 0.40),
        ("iv_year.eps_q", 0.88, 0.70),
        # The rest are from the separate calculation.
        ("ols.eps_m", -0.083, 0.002),
        ("ols.eps_q", 1.352, 0.002),
        ("ols_year.eps_m", -0.155, 0.002),
        ("ols_year.eps_q", 1.470, 0.002),
        ("iv.eps_m", -0.40, 0.38),
    ],
)
def test_table_1(regressions, key, expected, tolerance):
    assert regressions["statistics"][f"sectors.table1.{key}"] == pytest.approx(
        expected, abs=tolerance
    )


def test_table_1_has_every_printed_number_and_discloses_the_search(regressions):
    printed = pd.read_csv(STUDY / "elasticities/published/table1.csv")
    assert set(printed["key"]) <= set(regressions["statistics"])
    assert "chosen from 24 by its first-stage signs" in regressions["table"].note
    assert {"iv", "iv_gfgd"} <= set(regressions["table"].data)
