"""Checks against the files of Chari, Kehoe and McGrattan's archive."""

import numpy as np
import pytest
from accounting_cases import GROWTH, SETTINGS, economy

from cyclework.estimate.classical.maximum_likelihood import local_search
from cyclework.exhibits.scorecard import read_published
from cyclework.project import PACKAGE
from cyclework.studies.accounting.data import (
    authors_sample,
    gap_to_authors,
    saved_quarterly_sample,
)
from cyclework.studies.accounting.depression.data import saved_annual_sample
from cyclework.studies.accounting.estimate.authors import given_accounts, saved_sample_objectives
from cyclework.studies.accounting.estimate.likelihood import ReducedForm
from cyclework.studies.accounting.estimate.parameters import Prototype
from cyclework.studies.accounting.estimate.results import Result
from cyclework.studies.accounting.estimate.search import authors_fit, estimate
from cyclework.studies.accounting.estimate.wedges import Accounting, Decomposition, indexed
from cyclework.studies.accounting.exhibits.fits import sample_exhibits

pytestmark = pytest.mark.slow

ANNUAL = {"independent_government": True, "root_penalty": 5e4}
FIGURE_FILES = {
    "2_4d": "data",
    "2mz": "efficiency",
    "2ml": "labor",
    "3mx": "investment",
    "3mg": "government",
    "4mnox": "no_investment",
    "4mnoz": "no_efficiency",
}


@pytest.fixture(scope="module")
def sample(source):
    return authors_sample(source("ckm_quarterly"), SETTINGS.samples.authors)


def theirs(source, sample, file="runmle.mat", **options):
    model = Prototype.of(sample, SETTINGS.calibration, economy(**options).variant, GROWTH)
    return authors_fit(sample, model, source("ckm_estimates"), file)


def test_the_rebuilt_sample_is_theirs(source, sample):
    assert len(sample) == 183
    assert gap_to_authors(sample, source("ckm_quarterly"))["data.ckm.quarterly_gap"] < 1e-7


def test_the_right_weight_on_durables_raises_output(source, sample):
    corrected = authors_sample(source("ckm_quarterly"), SETTINGS.samples.corrected)
    rise = (corrected["output"] / corrected["investment"]) / (
        sample["output"] / sample["investment"]
    )
    assert rise.iloc[[0, -1]].tolist() == pytest.approx([1.037, 1.089], abs=5e-4)


def test_one_price_leaves_the_labor_wedge_little_of_1982(source, sample):
    one = authors_sample(source("ckm_quarterly"), SETTINGS.samples.one_price)
    np.testing.assert_allclose(one["output"], sample["output"], rtol=0.01)
    fit = estimate(one, SETTINGS.calibration, economy().variant, GROWTH, starts=4, seed=0)
    parts = Decomposition.of(Accounting(one, fit.economy, fit.process), SETTINGS.episodes["1982"])
    assert parts.at_trough.loc["labor", "output"] == pytest.approx(99.3, abs=0.2)
    assert parts.phi.loc["output"].idxmax() == "efficiency"


@pytest.mark.parametrize(
    ("file", "cost", "value"),
    [
        ("runmle.mat", 0, -3025.314131),
        ("runmleadj.mat", 3.22, -3020.521931),
        ("runmleadje.mat", 12.88, -3023.509059),
    ],
)
def test_quarterly_objectives(source, file, cost, value):
    saved = saved_quarterly_sample(source("ckm_quarterly"))
    fit = theirs(source, saved, file, adjustment_cost=cost)
    assert fit.objective == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(
    ("file", "options", "value"),
    [
        ("runmle1.mat", {}, -336.897143),
        ("runmle1adj.mat", {"adjustment_cost": 3.22}, -335.307343),
        ("runmle1adje.mat", {"adjustment_cost": 12.88}, -334.056497),
        # From a separate calculation: the authors' program has a slip in this variant.
        ("runmle1cu.mat", {"variable_utilization": True}, -336.451220),
    ],
)
def test_annual_objectives(source, file, options, value):
    annual = saved_annual_sample(source("ckm_annual")).loc[:"1940"]
    fit = theirs(source, annual, file, **ANNUAL, **options)
    assert fit.objective == pytest.approx(value, abs=1e-4)
    ours = estimate(annual, SETTINGS.calibration, fit.economy.variant, GROWTH, starts=3, seed=0)
    assert ours.objective < fit.objective + 1e-3


@pytest.mark.parametrize(("suffix", "cost"), [("", 0), ("adj", 3.22), ("adje", 12.88)])
def test_the_figures_of_1982(source, sample, suffix, cost):
    fit = theirs(source, sample, f"runmle{suffix}.mat", adjustment_cost=cost)
    accounts = Accounting(sample, fit.economy, fit.process)
    ours = Decomposition.of(accounts, SETTINGS.episodes["1982"])

    def plotted(name):
        ending = f"_{suffix}" if suffix and name != "2_4d" else ""
        return np.loadtxt(source("ckm_figures").path(f"pwfig{name}{ending}.dat"))[:, 1:]

    np.testing.assert_allclose(ours.wedges.iloc[:, :3], plotted("1")[:, 1:4], atol=0.006)
    scale = [1, 1, accounts.data.loc["1979Q1", "investment"]]  # theirs is in levels
    for name, experiment in FIGURE_FILES.items():
        np.testing.assert_allclose(ours.paths[experiment] * scale, plotted(name), atol=0.006)


def test_figures_a7_and_a8(source, sample):
    episode = SETTINGS.episodes["1982"]
    accounts = given_accounts(sample, economy(), SETTINGS.appendix.gross_return)
    scale = [1, 1, accounts.data.loc["1979Q1", "investment"]]
    for name, path in {
        "taukfig3mx.dat": accounts.paths(episode.first)["investment"],
        "taukfig3mx_cd.dat": accounts.with_frozen_states("investment", episode.first),
    }.items():
        plotted = np.loadtxt(source("ckm_figures").path(name))[:, 1:4]
        np.testing.assert_allclose(indexed(path, episode) * scale, plotted, atol=0.006)


def test_their_slip_is_the_whole_gap_in_table_a1(source):
    annual = saved_annual_sample(source("ckm_annual")).loc[:"1940"]
    fit = theirs(source, annual, "runmle1cu.mat", **ANNUAL, variable_utilization=True)
    ours = estimate(annual, SETTINGS.calibration, fit.economy.variant, GROWTH, starts=3, seed=0)
    fits = {"annual_utilization_published": fit, "annual_utilization": ours}
    values = saved_sample_objectives(fits, source("ckm_quarterly"), source("ckm_annual"))
    key = "accounting.variants.annual_utilization"
    assert values[f"{key}.objective_at_published"] == pytest.approx(-336.451220, abs=1e-4)
    assert values[f"{key}.objective_at_published_with_slip"] == pytest.approx(-337.255318, abs=1e-4)
    assert values[f"{key}.best_objective_with_slip"] == pytest.approx(-337.255318, abs=1e-4)
    # The printed entry of P that lies furthest from our own estimate.
    entry = "accounting.annual_utilization.process.p.investment.labor_with_slip"
    assert values[entry] == pytest.approx(0.0391, abs=2e-3)


def test_tables_two_and_three_hold_to_the_printed_digits(source, sample):
    result = Result.of("quarterly_published", sample, theirs(source, sample), [], 0.9)
    ours = sample_exhibits(result, SETTINGS.moments)[1]
    rows = read_published(sorted(PACKAGE.glob("studies/accounting/published/table[23].csv")))
    assert [row.verdict(ours[row.key]) for row in rows] == ["exact"] * 108


def test_their_estimate_is_no_optimum(source, sample):
    fit = theirs(source, sample)
    form = ReducedForm(fit.economy, fit.economy.observed(sample))
    search = local_search(form.problem, form.point(fit.process))
    assert search.converged
    assert search.objective < -3029
    ours = estimate(sample, SETTINGS.calibration, fit.economy.variant, GROWTH, starts=4, seed=0)
    assert ours.objective < -3029
