"""The regression sample on simulated economies whose elasticities are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cyclework.errors import DataError
from cyclework.studies.sectors.elasticities.data.accounts import (
    BUNDLE_PRICE,
    BUNDLE_SHARE,
    COST_SHARE,
    OUTPUT_PRICE,
    IndustryAccounts,
    input_panel,
)
from cyclework.studies.sectors.elasticities.data.instruments import defense_shocks, spending_growth
from cyclework.studies.sectors.elasticities.estimate import Estimator, estimate, slope_statistics
from cyclework.studies.sectors.elasticities.exhibits.figures import relations

INDUSTRIES = list("ABCDE")
YEARS = list(range(2000, 2008))


def ces_economy(eps_m, eps_q):
    """Purchases that obey the cost-minimising conditions, equations 6 and 7."""
    rng = np.random.default_rng(0)
    Gamma = rng.dirichlet(np.ones(5), size=5).T
    prices = pd.DataFrame(np.exp(rng.normal(0, 0.03, (8, 5))), YEARS, INDUSTRIES)
    output = pd.DataFrame(rng.uniform(50, 100, (8, 5)), YEARS, INDUSTRIES)
    purchases = {}
    for year in YEARS:
        P = prices.loc[year].to_numpy()
        P_in = (P ** (1 - eps_m) @ Gamma) ** (1 / (1 - eps_m))
        bill = 0.5 * (P_in / P) ** (1 - eps_q) * output.loc[year].to_numpy()
        flows = Gamma * (P[:, None] / P_in) ** (1 - eps_m) * bill
        purchases[year] = pd.DataFrame(flows, INDUSTRIES, INDUSTRIES)
    return IndustryAccounts(purchases, output, prices)


@pytest.mark.parametrize(("eps_m", "eps_q"), [(0.1, 1.0), (1.6, 0.4)])
@pytest.mark.parametrize("year_effects", [False, True])
def test_equation_13_recovers_the_elasticities(eps_m, eps_q, year_effects):
    panel = input_panel(ces_economy(eps_m, eps_q), suppliers=3)
    numbers = estimate(panel, Estimator(year_effects), "plain")
    assert numbers["eps_m"] == pytest.approx(eps_m, abs=1e-3)
    assert numbers["eps_q"] == pytest.approx(eps_q, abs=1e-3)
    assert numbers["n"] == 7 * 5 * 3


def test_the_largest_supplier_may_be_the_buyer():
    accounts = ces_economy(0.5, 1)
    for flows in accounts.purchases.values():
        flows += 100 * np.eye(5)
    pairs = input_panel(accounts, suppliers=1).index.droplevel("year").unique()
    assert list(pairs) == [(name, name) for name in INDUSTRIES]
    with pytest.raises(DataError, match="there are 5 industries"):
        input_panel(accounts, suppliers=6)


def test_a_year_without_purchases_loses_its_two_changes():
    accounts = ces_economy(0.5, 1)
    accounts.purchases[2003].loc["A", "B"] = 0
    panel = input_panel(accounts, suppliers=5)
    assert list(panel.index[panel[COST_SHARE].isna()]) == [(2003, "B", "A"), (2004, "B", "A")]
    assert estimate(panel, Estimator(False), "plain")["n"] == len(panel) - 2


def test_the_instruments_are_equations_14_to_16():
    accounts = ces_economy(0.5, 1)
    exposure = pd.Series([0.1, 0.2, 0.3, 0.4, 0.5], INDUSTRIES)
    growth = pd.Series(np.arange(1, 8) / 100, YEARS[1:])
    shocks = defense_shocks(input_panel(accounts, 5).index, accounts, exposure, growth)
    bundle = np.average(exposure, weights=accounts.purchases[2002]["B"])
    assert shocks.loc[2002, "B", "E"].to_dict() == pytest.approx(
        {"supplier_shock": 0.5 * 0.02, "bundle_shock": bundle * 0.02, "buyer_shock": 0.2 * 0.02}
    )


@pytest.mark.parametrize(("weights", "year"), [("previous", 2002), ("first", 2000)])
def test_two_year_shocks_weigh_suppliers_by_the_chosen_year(weights, year):
    accounts = ces_economy(0.5, 1).only(YEARS[::2])
    exposure = pd.Series([0.5, 0.4, 0.3, 0.2, 0.1], INDUSTRIES[::-1])
    growth = pd.Series([0.01, 0.02, 0.03], [2002, 2004, 2006])
    shocks = defense_shocks(input_panel(accounts, 5).index, accounts, exposure, growth, weights)
    bundle = np.average(exposure[INDUSTRIES], weights=accounts.purchases[year]["B"])
    assert shocks.loc[(2004, "B", "E"), "bundle_shock"] == pytest.approx(bundle * 0.02)


def test_imports_enter_the_buyers_share_and_nothing_else():
    accounts = ces_economy(0.5, 1)  # inputs are half of output in every year
    imports = 0 * accounts.output
    imports.loc[2003, "B"] = accounts.output.loc[2003, "B"]
    change = input_panel(replace(accounts, imports=imports), 3) - input_panel(accounts, 3)
    in_2003 = change.query("year == 2003 and buyer == 'B'")
    assert in_2003[[COST_SHARE, BUNDLE_SHARE]].to_numpy() == pytest.approx(np.log(0.75 / 0.5))
    assert np.allclose(change[[BUNDLE_PRICE, OUTPUT_PRICE]], 0)
    assert np.allclose(change.query("buyer != 'B'"), 0)


def test_inputs_without_a_supplier_take_their_weight_from_the_rest():
    accounts = ces_economy(0.5, 1)
    inputs = pd.DataFrame(1.25 * accounts.total_inputs, YEARS, INDUSTRIES)
    for weighting in ("pooled", "mean"):
        weights = replace(accounts, inputs=inputs, weighting=weighting).supplier_weights
        assert np.allclose(weights.sum(axis=1), 0.8)


@pytest.mark.parametrize(("parts", "weight"), [("mean", (1 / 2 + 3 / 4) / 2), ("pooled", 4 / 6)])
def test_a_merged_price_weighs_its_parts(parts, weight):
    years, codes = [2000, 2001], ["a", "b"]
    accounts = IndustryAccounts(
        {year: pd.DataFrame(0.1, codes, codes) for year in years},
        output=pd.DataFrame([[1.0, 1], [3, 1]], years, codes),
        prices=pd.DataFrame([[1.0, 1], [2, 1]], years, codes),
    )
    merged = accounts.consolidated(pd.Series("both", codes), parts)
    assert merged.inflation.item() == pytest.approx(weight * np.log(2))


def test_suppliers_can_be_ranked_on_other_years():
    accounts = ces_economy(0.5, 1)
    accounts.purchases[2000].loc["E"] = 1e4
    panel = input_panel(accounts.only(YEARS[1:]), 1, ranked_by=accounts.only([2000]))
    assert list(panel.index.unique("supplier")) == ["E"]


def test_the_figures_slopes_are_one_minus_the_elasticities():
    panel = input_panel(ces_economy(0.3, 1.4), 1)
    first, second = (each.points for each in relations(panel).values())
    assert slope_statistics(first)["mean_slope"] == pytest.approx(0.7, abs=1e-3)
    assert slope_statistics(second)["mean_slope"] == pytest.approx(-0.4, abs=1e-3)
    assert slope_statistics(second)["significantly_negative"] == 5


def test_spending_growth_needs_whole_years():
    quarters = pd.period_range("2000Q1", "2002Q1", freq="Q")
    spending = pd.Series([1.0, 1, 1, 1, 1, 2, 2, 3, 9], quarters, name="FDEFX")
    assert spending_growth(spending, [2000, 2001]).to_dict() == pytest.approx({2001: np.log(2)})
    with pytest.raises(DataError, match="does not cover"):
        spending_growth(spending, [2000, 2001, 2002])
