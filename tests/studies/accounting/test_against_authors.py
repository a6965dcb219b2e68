"""Checks against the files of Chari, Kehoe and McGrattan's archive."""

import numpy as np
import pytest
from accounting_cases import GROWTH, SETTINGS, economy

from cyclework.dsge.notation import Values
from cyclework.dsge.solution import solve
from cyclework.estimate.classical.maximum_likelihood import local_search
from cyclework.exhibits.scorecard import read_published
from cyclework.project import PACKAGE, ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.financial_accounts import read_financial_accounts
from cyclework.sources.hours import read_cpu_hours
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import FoundFile, Source
from cyclework.studies.accounting import samples
from cyclework.studies.accounting.appendix import given_accounts
from cyclework.studies.accounting.authors_tables import finished_sample
from cyclework.studies.accounting.depression.sample import saved_sample
from cyclework.studies.accounting.economy import OBSERVED
from cyclework.studies.accounting.episodes import Decomposition, indexed
from cyclework.studies.accounting.estimate import authors_estimate, estimate
from cyclework.studies.accounting.exhibits import sample_exhibits
from cyclework.studies.accounting.likelihood import ReducedForm, objective
from cyclework.studies.accounting.linear import Prototype
from cyclework.studies.accounting.model import PROTOTYPE, marginal_utility
from cyclework.studies.accounting.results import Result, keyed
from cyclework.studies.accounting.wedges import Accounting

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
def source(mirror):
    catalog = load_catalog(ROOT / "config/sources.yaml")

    def found(name):
        files = [FoundFile(**dict(f), location=mirror / f.path) for f in catalog[name].files]
        return Source(name=name, credit=catalog[name].credit, files=files)

    return found


@pytest.fixture(scope="module")
def sample(source):
    return samples.authors_sample(source("ckm_quarterly"), SETTINGS.samples.authors)


def theirs(source, sample, file="runmle.mat", **options):
    variant = economy(**options).variant
    return authors_estimate(
        sample, SETTINGS.calibration, variant, GROWTH, source("ckm_estimates"), file
    )


def test_the_rebuilt_sample_is_theirs(source, sample):
    assert len(sample) == 183
    assert samples.gap_to_authors(sample, source("ckm_quarterly"))["data.ckm.quarterly_gap"] < 1e-7


def test_the_right_weight_on_durables_raises_output(source, sample):
    corrected = samples.authors_sample(source("ckm_quarterly"), SETTINGS.samples.corrected)
    rise = (corrected["output"] / corrected["investment"]) / (
        sample["output"] / sample["investment"]
    )
    assert rise.iloc[[0, -1]].tolist() == pytest.approx([1.037, 1.089], abs=5e-4)


def test_the_later_accounts_move_with_the_authors(source):
    z1 = source("financial_accounts")
    tables = [(z1.path(f"{name}.csv"), z1.path(f"{name}.txt")) for name in ("b101", "f6")]
    accounts = [read_nipa(source(f"nipa_section{section}").path()) for section in (1, 3)]
    accounts.append(read_financial_accounts(tables))
    hours = read_cpu_hours(source("hours_cpu").path())
    for table in (*accounts, hours):
        table.attrs["sources"] = ["mirror"]
    ours = samples.nipa_sample(accounts, hours, SETTINGS.samples.nipa).loc[:"2004Q3"]
    corrected = samples.authors_sample(source("ckm_quarterly"), SETTINGS.samples.corrected)
    yearly = [np.log(each[list(OBSERVED)]).diff(4) for each in (ours, corrected)]
    assert yearly[0].corrwith(yearly[1]).min() > 0.9
    assert ours["hours"].mean() == pytest.approx(corrected["hours"].mean(), rel=0.03)


@pytest.mark.parametrize(
    ("file", "cost", "value"),
    [
        ("runmle.mat", 0, -3025.314131),
        ("runmleadj.mat", 3.22, -3020.521931),
        ("runmleadje.mat", 12.88, -3023.509059),
    ],
)
def test_quarterly_objectives(source, file, cost, value):
    saved = finished_sample(source("ckm_quarterly"))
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
    annual = saved_sample(source("ckm_annual")).loc[:"1940"]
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


def test_their_slip_is_the_whole_gap_in_table_a1(source, monkeypatch):
    annual = saved_sample(source("ckm_annual")).loc[:"1940"]
    fit = theirs(source, annual, "runmle1cu.mat", **ANNUAL, variable_utilization=True)
    right = Prototype(fit.economy).solve(fit.process.mean, fit.process.P)
    p, s = Values(right.parameters), Values(right.steady_state)
    linear = PROTOTYPE.linearize({name: p[name] for name in PROTOTYPE.parameters})
    # An elasticity of −1 for θ − 1 adds this much of k' to the Euler equation. The second term
    # takes it back where k' responds to k, for their root on capital is right.
    extra = p.beta_hat * marginal_utility(s, p) * p.theta**2 * s.y / s.k
    euler, (k,) = linear.structure.equations.index("euler"), linear.structure.positions("k")
    linear.jacobian[euler, [k, -9]] += extra * np.array([1, -right.loadings("k")[0, 0]])
    monkeypatch.setattr(Prototype, "solve", lambda *_: solve(linear))
    slipped = objective(fit.economy, fit.process, fit.economy.observed(annual))
    assert slipped == pytest.approx(-337.255318, abs=1e-4)


def test_tables_two_and_three_hold_to_the_printed_digits(source, sample):
    result = Result.of("quarterly_published", sample, theirs(source, sample), [], 0.9)
    ours = keyed(result.prefix, sample_exhibits(result, SETTINGS.moments)[1])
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
