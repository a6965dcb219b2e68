"""The nonlinear model against a closed form and the model's equations, and the authors' files."""

from types import SimpleNamespace

import numpy as np
import pytest
from accounting_cases import GROWTH, SETTINGS, VARIANTS, economy
from scipy.io import loadmat

from cyclework.errors import ConfigError, DataError
from cyclework.project import ROOT
from cyclework.settings import load_section
from cyclework.sources.catalog import load_catalog
from cyclework.sources.receipts import FoundFile, Source
from cyclework.studies.accounting.depression.data import annual_gaps, annual_sample
from cyclework.studies.accounting.depression.estimate import (
    ChainEpisode,
    SolvedRun,
    century_wedges,
    solve_run,
)
from cyclework.studies.accounting.depression.model.equations import Conditions, parameters
from cyclework.studies.accounting.depression.model.finite_elements import Mesh, solve_rule
from cyclework.studies.accounting.depression.model.markov import Chain
from cyclework.studies.accounting.depression.settings import DepressionSettings
from cyclework.studies.accounting.estimate.parameters import Process, Prototype, WedgeFit
from cyclework.studies.accounting.model import equations
from cyclework.studies.accounting.settings import WEDGES

DEPRESSION = SETTINGS.depression
METHOD, GRIDS = DEPRESSION.method, DEPRESSION.grids
STATES = np.array([[0.5, 0.1, 0.2, -2.8], [0.7, 0.3, 0.3, -2.6]])


@pytest.mark.parametrize("variant", ["benchmark", "adjustment costs", "utilization"])
def test_allocations_satisfy_the_models_static_equations(variant):
    p, k = parameters(economy(1, **VARIANTS[variant]).rates), np.array([2.5, 3.5])
    now = Conditions(p, STATES).allocation(k, np.array([[0.5, 0.6], [0.55, 0.7]]))
    now.k = equations.next_capital(k, now.x, p)
    errors = equations.equations(SimpleNamespace(k=k), now, now, p)
    for name in ("production", "resources", "labor"):
        assert np.abs(errors[name]).max() < 1e-12


def test_with_log_utility_and_full_depreciation_a_constant_share_is_saved():
    """The test case of A.2.2.1, with leisure valued and a labor wedge that moves."""
    p = parameters(economy(1).rates | {"delta": 1.0, "sigma": 1.0, "gn": 0.0, "gz": 0.0})
    states = np.array([[0.0, 0.0, 0, -50], [0.1, 0.2, 0, -50]])
    prototype, mesh = Conditions(p, states), Mesh(0.03, 0.08, 60)
    rule = solve_rule(prototype.guess(mesh), np.array([[0.8, 0.2], [0.4, 0.6]]))
    at = prototype.allocation(mesh.nodes, rule.coefficients)
    assert at.x / at.y == pytest.approx(p.beta * p.theta, abs=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"runs": {"bgg": {"grid": "missing"}}}, "names the grid `missing`"),
        ({"runs": {"benchmark": {"experiments": ["labor"]}}}, "every experiment"),
        ({"runs": {"utilization": None}}, "need a run `utilization`"),
        ({"grids": {"wide": {"labor": [0.1, 0.0]}}}, "rising order"),
        ({"method": {"trough": 1950}}, "`trough` must come"),
    ],
)
def test_bad_settings_are_named(change, message):
    with pytest.raises(ConfigError, match=message):
        load_section("accounting.depression", DepressionSettings, change)


@pytest.fixture(scope="module")
def archive(mirror):
    return mirror / "bca" / "ckm2007"


@pytest.fixture(scope="module")
def annual(mirror):
    entry = load_catalog(ROOT / "config/sources.yaml")["ckm_annual"]
    files = [FoundFile(**dict(file), location=mirror / file.path) for file in entry.files]
    source = Source(name="ckm_annual", credit=entry.credit, files=files)
    return annual_sample(source, DEPRESSION.sample), source


def authors_fit(archive, sample, suffix="", variant="annual"):
    saved = loadmat(archive / "depression" / f"mleout{suffix}.mat")
    mean = np.linalg.solve(np.eye(4) - saved["P"], saved["P0"].ravel())
    fixed = Prototype.of(sample, SETTINGS.calibration, SETTINGS.variants[variant], GROWTH)
    process = Process.of(mean, saved["P"], saved["Q"])
    return WedgeFit(economy=fixed, process=process, objective=0, searches=())


@pytest.mark.slow
def test_the_annual_sample_is_the_authors_to_their_rounding(annual):
    assert max(annual_gaps(*annual).values()) < 1e-4


@pytest.mark.slow
def test_the_century_of_wedges_is_the_authors(archive, annual):
    ours = century_wedges(annual[0], authors_fit(archive, annual[0]).economy)
    _, log_efficiency, labor = np.loadtxt(archive / "figures" / "long.dat").T
    assert np.ptp(ours["log_efficiency"] - log_efficiency) < 0.005  # their level is arbitrary
    assert ours["labor"].to_numpy() == pytest.approx(labor, abs=0.005)


@pytest.mark.slow
def test_the_chain_is_the_authors(archive, annual):
    chain = ChainEpisode(annual[0], authors_fit(archive, annual[0]), GRIDS["authors"], METHOD).chain
    theirs = loadmat(archive / "depression" / "tauchen.mat")
    assert np.abs(chain.states - chain.mean - theirs["yd"]).max() < 1e-12
    assert np.abs(chain.transitions(chain.states[::9]) - theirs["Py"][::9]).max() < 1e-8


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "variant", "file", "active"),
    [
        ("", "annual", "bench.dat.case1", WEDGES),
        ("", "annual", "bench.dat.case5", ("efficiency", "labor", "government")),
        ("", "annual", "bench.dat.case10", ("investment",)),
        ("cu", "annual_utilization", "caputil.dat.case3c", ("labor",)),
        ("adje", "annual_4bgg", "adjcost.dat.case4e", ("investment",)),
    ],
)
def test_their_wedge_and_rounded_probabilities_give_their_paths(
    archive, annual, monkeypatch, suffix, variant, file, active
):
    exact = Chain.transitions
    monkeypatch.setattr(Chain, "transitions", lambda *arguments: exact(*arguments).round(4))
    grid = GRIDS["authors_utilization" if suffix == "cu" else "authors"]
    episode = ChainEpisode(
        annual[0], authors_fit(archive, annual[0], suffix, variant), grid, METHOD
    )
    theirs = np.loadtxt(archive / "depression" / file)[:11]
    all_on = file.split("case")[0] + ("case1e" if suffix == "adje" else "case1")
    g, tl, tx, z = np.loadtxt(archive / "depression" / all_on)[:11, [8, 9, 12, 13]].T
    episode.states = np.column_stack([np.log(z), tl, tx, np.log(g)])
    states = np.column_stack([np.log(z), tl, theirs[:, 12], np.log(g)])
    path = episode.path(episode.equilibrium(active, states))
    ours = path[["consumption", "hours", "investment", "output"]].to_numpy()
    assert np.abs(ours - theirs[:, 2:6]).max() < 1e-3


@pytest.mark.slow
def test_all_wedges_give_back_the_data_and_efficiency_alone_is_the_papers(archive, annual):
    fit = authors_fit(archive, annual[0])
    wanted = ("efficiency", "maximum_investment")
    run = SolvedRun.of(fit, **solve_run(annual[0], fit, GRIDS["authors"], METHOD, wanted))
    data = run.simulated["data"]
    series = ["output", "investment", "hours", "government", "capital"]
    assert np.abs(run.simulated["all"][series] - data[series]).to_numpy().max() < 1e-6
    matched = run.simulated["maximum_investment"]["investment"]
    assert np.abs(matched - data["investment"]).max() < 1e-6
    assert run.accuracy["euler_path_max"].max() < 1e-4
    theirs = np.loadtxt(archive / "figures" / "gdfig2mz.dat")[:11, 1:3]
    assert np.abs(run.indexes["efficiency"][["output", "hours"]].to_numpy() - theirs).max() < 0.5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variant", "change", "error", "message"),
    [
        ("benchmark", {}, ConfigError, "independent_government"),
        ("annual", {"capital_range": (3.0, 4.0)}, ConfigError, "capital_range"),
        ("annual", {"last": 2005}, DataError, "does not cover"),
    ],
)
def test_what_cannot_be_solved_says_why(archive, annual, variant, change, error, message):
    fit = authors_fit(archive, annual[0], variant=variant)
    with pytest.raises(error, match=message):
        ChainEpisode(annual[0], fit, GRIDS["authors"], METHOD.model_copy(update=change))
