"""The same work done by cyclework and by a peer, one after the other, on one thread."""

import itertools
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.io import savemat
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from benchmarks import smets_wouters
from benchmarks.evaluations import CASES, Evaluations, points_near
from benchmarks.geconpy_race import geconpy_timer
from benchmarks.large_file import large_file_seconds
from benchmarks.octave import OBJECTIVE, ask_dynare, has_dynare, run_dynare
from benchmarks.random_walk import tuned_proposal
from benchmarks.study_cases import without_break
from benchmarks.timing import BATCH_SECONDS, BATCHES, in_turns, seconds_a_call
from cyclework.dsge.analysis.responses import simulate
from cyclework.dsge.analysis.state_space import StateSpace
from cyclework.dynare.mod_file import Export
from cyclework.dynare.reading.reader import read_dynare
from cyclework.errors import CycleworkError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.sampler.chains import run_chain
from cyclework.estimate.bayes.sampler.diagnostics import effective_size
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.settings import SamplerSettings
from cyclework.estimate.filtering.kalman import Noise, kalman_filter
from cyclework.examples.smets_wouters import authors_sample
from cyclework.settings import load_section

DYNARE_DRAWS = 10_000  # a chain of 3,000 understates its effective draws by nearly half

# Dynare keeps nothing from one evaluation to the next, so one point costs it as much as many.
_TIME_OBJECTIVE = f"""{OBJECTIVE}
answer.value = -objective(x);
for batch = 1:{BATCHES}
  calls = 0; tic;
  while toc < {BATCH_SECONDS}, objective(x); calls = calls + 1; end
  times(batch) = toc / calls;
end
answer.seconds = min(times);
"""
_TIME_SAMPLER = """
set_dynare_seed(1);
options_.mh_replic = {draws}; options_.mh_nblck = 1; options_.mh_jscale = {scale};
xparam1 = get_all_parameters(estim_params_, M_); parameter_names = bayestopt_.name;
hh = inv(load('proposal.mat').jumping_covariance); hh = (hh + hh') / 2;
save('-v6', 'start.mat', 'xparam1', 'hh', 'parameter_names');
options_.mode_file = 'start.mat'; options_.console_mode = true; options_.mh_init_scale = {scale};
tic; dynare_estimation({{}}); answer.seconds = toc;
answer.draws = load('{name}/metropolis/{name}_mh1_blck1.mat').x2;
"""


class Race(NamedTuple):
    case: str
    peer: str
    ours_seconds: float
    peer_seconds: float | None
    ratio: float | None


def races(built: Path, geconpy_folder: Path | None) -> Iterator[Race]:
    """`built` is the folder of a build that has the estimates. The longest race comes last."""
    if not has_dynare():
        print(
            "Dynare was not found, so its times are empty. See docs/benchmark.md.",
            file=sys.stderr,
        )
    export = partial(without_break, built=built)
    yield _evaluation("accounting_likelihood", export("accounting"))
    yield _evaluation("stages_posterior", export("stages"))
    yield _evaluation("inventories_posterior", export("inventories"))
    yield from _smets_wouters()
    yield _filter_alone()
    yield _race("linear_450_from_file", "dynare", *large_file_seconds())
    for name in CASES:
        yield from _new_keynesian(name, geconpy_folder)
    yield _effective_draws("stages_ess", export("stages"))


def _race(case: str, peer: str, ours: float, theirs: float | None = None) -> Race:
    return Race(case, peer, ours, theirs, None if theirs is None else theirs / ours)


def _new_keynesian(name: str, folder: Path | None) -> Iterator[Race]:
    """The likelihood without and with its gradient. With no `folder`, gEconpy's times are empty."""
    ours = Evaluations(CASES[name])
    timings = {"likelihood": ours.likelihood_seconds, "gradient": ours.gradient_seconds}
    with geconpy_timer(folder, ours) if folder else nullcontext() as theirs:
        for what, timing in timings.items():
            sides = (timing, partial(theirs, what)) if theirs else (timing,)
            yield _race(f"{name}_{what}", "geconpy", *in_turns(*sides))


def _smets_wouters() -> Iterator[Race]:
    """Each program reads one and the same file, with the authors' data."""
    case = "smets_wouters_posterior"
    with tempfile.TemporaryDirectory() as folder:
        file = smets_wouters.write_file(Path(folder), authors_sample())
        read = read_dynare(file)
        ours = _our_timing(case, Export(case, read.model, read.problem, read.problem.start))
        ask = partial(run_dynare, smets_wouters.NAME, file.parent, _TIME_OBJECTIVE)
        dynare = [lambda: ask()["seconds"]] * has_dynare()
        yield _race(case, "dynare", *in_turns(ours, *dynare))
        if theirs := smets_wouters.dsgelab_posterior(file):
            yield _race(case, "dsgelab", *in_turns(ours, partial(seconds_a_call, theirs)))


def _our_timing(case: str, export: Export) -> Callable[[], float]:
    """Steady state, derivatives, solution, filter and priors, with every parameter changed."""
    evaluate: Callable[[np.ndarray], float]
    if export.problem.priors:
        posterior = ModelLikelihood(export.model, export.problem).posterior()
        evaluate = posterior.log_density
        centre = posterior.priors.free(export.problem.vector(export.values))
    else:
        evaluate = ModelLikelihood(export.model, export.problem, free=list(export.values)).value
        centre = np.array(list(export.values.values()))
    points = points_near(centre)
    if not all(np.isfinite(evaluate(point)) for point in points):
        raise CycleworkError(f"{case}: the estimate lies at the edge of the parameter space.")
    stream = itertools.cycle(points)
    return partial(seconds_a_call, lambda: evaluate(next(stream)))


def _evaluation(case: str, export: Export) -> Race:
    ours = _our_timing(case, export)
    if not has_dynare():
        return _race(case, "dynare", ours())

    def theirs() -> float:
        with tempfile.TemporaryDirectory() as folder:
            return ask_dynare(export, Path(folder), _TIME_OBJECTIVE)["seconds"]

    return _race(case, "dynare", *in_turns(ours, theirs))


def _effective_draws(case: str, export: Export) -> Race:
    """Seconds per effective draw of the worst parameter, with one chain at a time.

    Our time includes the warm-up. Dynare's random walk needs none: it is handed the posterior's
    covariance and a tuned step.
    """
    posterior = ModelLikelihood(export.model, export.problem).posterior()
    modes = find_modes(posterior, 1, 0, export.values)
    settings = load_section(f"{export.name}.sampler", SamplerSettings)
    started = time.perf_counter()
    names = list(export.problem.priors)
    chains = [run_chain(posterior, modes, settings, 0, i)[names] for i in range(settings.chains)]
    ours, theirs = (time.perf_counter() - started) / _worst(np.array(chains)), None
    if has_dynare():
        covariance, scale = tuned_proposal(posterior, export.problem.priors, pd.concat(chains))
        # Dynare puts measurement errors before all other parameters.
        order = sorted(names, key=lambda name: not name.startswith("error_"))
        proposal = {"jumping_covariance": covariance.loc[order, order].to_numpy()}
        commands = _TIME_SAMPLER.format(draws=DYNARE_DRAWS, scale=scale, name=export.name)
        with tempfile.TemporaryDirectory() as folder:
            savemat(Path(folder, "proposal.mat"), proposal)
            at_mode = Export(export.name, export.model, export.problem, modes.peak)
            answer = ask_dynare(at_mode, Path(folder), commands)
        theirs = answer["seconds"] / _worst(np.array([answer["draws"]]))
    return _race(case, "dynare", ours, theirs)


def _worst(chains: np.ndarray) -> float:
    """The least effective sample size in chains by draws by parameters."""
    if np.diff(chains, axis=1).any(axis=2).mean() < 0.02:  # ArviZ would count every draw
        raise CycleworkError("A chain of the benchmark hardly moved, so its speed means nothing.")
    return min(map(effective_size, np.moveaxis(chains, 2, 0)))


def _filter_alone() -> Race:
    """A random stable system: 30 states, 5 shocks, 5 noisy series, 240 simulated periods."""
    random, n, p = np.random.default_rng(0), 30, 5
    transition = random.standard_normal((n, n))
    transition *= 0.95 / np.abs(np.linalg.eigvals(transition)).max()
    space = StateSpace(
        transition, random.normal(size=(n, p)), random.normal(size=(p, n)), np.zeros(p)
    )
    data = simulate(space, random.normal(size=(240, p))) @ space.design.T
    data += random.normal(size=data.shape)
    noise = Noise(np.eye(p), measurement=np.ones(p), initial_covariance=np.eye(n))

    peer = KalmanFilter(p, n, p, obs_cov=np.eye(p), state_cov=np.eye(p))
    peer.bind(data)
    peer["transition"], peer["selection"], peer["design"], _ = space
    peer.initialize_known(np.zeros(n), np.eye(n))
    if not abs(peer.loglike() - kalman_filter(space, data, noise).log_likelihood) < 1e-6:
        raise CycleworkError("kalman_30: the two filters disagree, so their times mean nothing.")
    ours = partial(seconds_a_call, partial(kalman_filter, space, data, noise))
    return _race("kalman_30", "statsmodels", *in_turns(ours, partial(seconds_a_call, peer.loglike)))
