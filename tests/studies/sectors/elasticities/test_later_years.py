"""The samples after the paper's, and the tables that carry elasticities into the model."""

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS
from made_up_economies import MAIN, driven_by, random_economy

from cyclework.errors import ConfigError, DataError
from cyclework.measure.accounts import Accounts
from cyclework.project import ROOT
from cyclework.settings import load_section
from cyclework.sources import useeior
from cyclework.sources.nipa import read_nipa
from cyclework.studies.sectors.elasticities.data.accounts import (
    BUNDLE_PRICE,
    COST_SHARE,
    OUTPUT_PRICE,
)
from cyclework.studies.sectors.elasticities.data.instruments import shock_columns
from cyclework.studies.sectors.elasticities.data.samples import (
    RECIPES,
    TwoReleases,
    regression_sample,
)
from cyclework.studies.sectors.elasticities.exhibits.comparison import Comparison
from cyclework.studies.sectors.estimate.importance import importance
from cyclework.studies.sectors.settings import Axis, ElasticitySettings, LaterSettings

pytestmark = pytest.mark.slow

THIRTY = ROOT / "config/concordances/atalay30.csv"
SETTINGS = load_section("sectors.elasticities", ElasticitySettings)


@pytest.fixture(scope="module")
def releases(bea, mirror):
    folder = mirror / "io/bea_2025"
    names = useeior.read_names(folder / useeior.NAMES)
    use_tables = pd.concat(
        useeior.read_use_table(next(folder.glob(f"Summary_Use_{year}_*")), year, names)
        for year in range(2013, 2025)
    )
    indexes = useeior.read_indexes(folder / useeior.OUTPUT, folder / useeior.PRICES, names)
    nipa = Accounts(read_nipa(mirror / "nipa/bea_later/Section1All_xls.xlsx"))
    return (*bea[:2], bea[2]["FDEFX"]), (use_tables, indexes, nipa.series("1.1.5", "A824RC"))


def samples(releases, **changes):
    later = load_section("sectors.elasticities.later", LaterSettings, changes)
    both = TwoReleases.of(*releases, later, exposure_year=1997)
    return both.panels(THIRTY, RECIPES["inferred"], 10, later.left_out)


@pytest.fixture(scope="module")
def panels(releases):
    return samples(releases, last_year=None)


def test_the_samples_keep_the_papers_rows_and_pairs(bea, panels):
    years = {name: set(panel.index.unique("year")) for name, panel in panels.items()}
    assert years["all"] == {*range(1998, 2024)} and years["after"] == {*range(2014, 2024)}
    assert years["all"] - years["all_without"] == {2020, 2021}
    assert years["after"] - years["after_without"] == {2020, 2021}
    papers = regression_sample(*bea, THIRTY, SETTINGS.sample)
    assert panels["all"].query("year <= 2013").equals(papers)
    assert {*panels["after"].index.droplevel("year")} == {*papers.index.droplevel("year")}


def test_the_first_later_change_is_within_the_later_release(releases, panels):
    use_tables, _, spending = releases[1]
    cells = use_tables.set_index(["row", "column", "year"])["value"].sort_index()
    flow, inputs, output = (cells[row, "337"] for row in ("321", "T005", "T008"))
    imports = -cells["337", "F050"]
    share = np.log(flow / inputs * (inputs + imports) / (output + imports))
    pair = panels["all"].query("buyer == 'Furniture and fixtures' and supplier == 'Lumber'")
    pair = pair.droplevel(["buyer", "supplier"])
    assert pair.loc[2014, COST_SHARE] == pytest.approx(share[2014] - share[2013])
    growth = np.log(spending.groupby(spending.index.year).sum()).diff()
    exposure = (pair["buyer_shock_final_uses"] / growth).loc[2014:2023]
    assert exposure.to_numpy() == pytest.approx(exposure[2014])


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"last_year": 2024}, DataError, "to 2023. Set the years of `sectors.elasticities.later`"),
        ({"split_year": 2005}, DataError, "sectors.elasticities.later"),
        ({"last_year": 2016}, DataError, "Only 3 annual changes"),
        ({"split_year": 2030}, ConfigError, "split_year must lie between"),
    ],
)
def test_years_that_the_data_lack_name_their_setting(releases, changes, error, words):
    with pytest.raises(error, match=words):
        samples(releases, **changes)


def test_a_comparison_agrees_with_linearmodels_and_with_the_model(panels):
    rng = np.random.default_rng(0)
    shocks = rng.normal(0, 0.004, (50, 8)) + rng.normal(0, 0.004, (50, 1))
    economy = driven_by(random_economy(8), MAIN, shocks)
    span, panel = Axis(first=0.05, last=2, points=3), panels["all"]
    made = Comparison(economy, MAIN, span, 0.9).products("x", "", "", {"all": ("", panel)}, "")
    row = made["iv"].data.loc["all", "buyer"]
    sample = panel.query("private").reset_index().assign(one=1)
    prices, shocks = sample[[BUNDLE_PRICE, OUTPUT_PRICE]], sample[shock_columns("final_uses")]
    fit = IV2SLS(sample[COST_SHARE], sample["one"], prices, shocks).fit(
        cov_type="clustered", clusters=pd.factorize(sample["buyer"])[0], debiased=True
    )
    assert list(row[["eps_m", "eps_q"]]) == pytest.approx(list(1 + fit.params[1:]))
    assert list(row[["eps_m_se", "eps_q_se"]]) == pytest.approx(list(fit.std_errors[1:]))

    assert row["eps_m"] < 0 and row["r2_at_bound"]
    at_bound = importance(economy, MAIN.changed(eps_m=0.05, eps_q=row["eps_q"]))
    assert made["statistics"]["sectors.x.iv.all.buyer.r2"] == pytest.approx(at_bound.r2)
