"""Checks against the files of Chari, Kehoe and McGrattan's archive."""

import numpy as np
import pandas as pd
import pytest
from accounting_cases import GROWTH, SETTINGS, economy

from cyclework.estimate.maximum_likelihood import local_search
from cyclework.exhibits.scorecard import read_published
from cyclework.project import PACKAGE, ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.financial_accounts import read_financial_accounts
from cyclework.sources.hours import read_cpu_hours
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import FoundFile, Source
from cyclework.studies.accounting import samples
from cyclework.studies.accounting.authors_tables import finished_sample
from cyclework.studies.accounting.economy import OBSERVED
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.estimate import authors_estimate, estimate
from cyclework.studies.accounting.exhibits import sample_exhibits
from cyclework.studies.accounting.likelihood import ReducedForm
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
        # From a separate calculation: the authors' program has a slip in this variant.
        ("runmle1cu.mat", {"variable_utilization": True}, -336.451220),
    ],
)
def test_annual_objectives(source, file, options, value):
    values = np.loadtxt(source("ckm_annual").path("uszvar1.dat"))[:40, 1:5]
    annual = pd.DataFrame(values, pd.period_range("1901", "1940", freq="Y"), OBSERVED)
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


def test_tables_two_and_three_hold_to_the_printed_digits(source, sample):
    ours = sample_exhibits(sample, theirs(source, sample), SETTINGS.moments, "accounting")
    rows = read_published(sorted(PACKAGE.glob("studies/accounting/published/table[23].csv")))
    assert [row.verdict(ours["statistics"][row.key]) for row in rows] == ["exact"] * 108


def test_their_estimate_is_no_optimum(source, sample):
    fit = theirs(source, sample)
    form = ReducedForm(fit.economy, fit.economy.observed(sample))
    search = local_search(form.problem, form.point(fit.process))
    assert search.converged
    assert search.objective < -3029
    ours = estimate(sample, SETTINGS.calibration, fit.economy.variant, GROWTH, starts=4, seed=0)
    assert ours.objective < -3029
