"""One case at one size, on simulated data: `python -m benchmarks.growth CASE SIZE`."""

import sys
import time

import numpy as np
import pandas as pd

from benchmarks.processes import PROCESSED, RESULTS
from benchmarks.study_cases import without_break
from benchmarks.timing import seconds_a_call
from cyclework.dsge.analysis.responses import simulate
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.storage import read_input
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.search import replicate
from cyclework.studies.sectors.model.equations import CalibratedModel
from cyclework.studies.sectors.model.filter import GrowthModel


def sample_length(periods: int) -> float:
    """One solution, likelihood and gradient of the two-sector stages model."""
    export = without_break("stages")
    likelihood = ModelLikelihood(export.model, export.problem)
    point = export.problem.vector(export.values)
    _, space, noise = likelihood.solve(point)
    random = np.random.default_rng(0)
    shocks = random.multivariate_normal(0 * space.impact[0], noise.shocks[0], periods)
    data = space.mean + simulate(space, shocks) @ space.design.T
    observations = dict(zip(export.problem.observations, data.T.tolist(), strict=True))
    longer = ModelLikelihood(
        export.model, export.problem.model_copy(update={"observations": observations})
    )
    return seconds_a_call(lambda: longer.value_and_gradient(point))


def bootstrap(replications: int) -> float:
    """Replications of the quarterly accounting model, in one process."""
    fit = read_input(f"{RESULTS}/accounting/estimates/quarterly.json", WedgeFit)
    sample = pd.read_parquet(PROCESSED / "accounting_authors.parquet")
    replicate(sample, fit, range(1), seed=0)
    started = time.perf_counter()
    replicate(sample, fit, range(replications), seed=0)
    return time.perf_counter() - started


def industries(n: int) -> float:
    """Solve a random network economy, and read 53 years of shocks from it by the Kalman filter."""
    random, none = np.random.default_rng(0), np.zeros(n)
    calibration = CalibratedModel(
        alpha=random.uniform(0.2, 0.6, n),
        mu=random.uniform(0.3, 0.7, n),
        purchases=random.dirichlet(none + 2),
        gamma_m=random.dirichlet(none + 0.2, n).T,
        gamma_x=0.65 * random.dirichlet(none + 0.2, n).T + 0.35 * np.eye(n),
        delta_c=none + 1,
        delta_k=0.1,
        beta=0.96,
        eps_m=0.1,
        eps_d=1,
        eps_q=1,
        eps_x=1,
        eps_ls=2,
        to_neutral=none + 1,
        to_labor=none,
        to_demand=none,
    )
    started = time.perf_counter()
    model = GrowthModel.solve(calibration)
    growth = simulate(model.space, random.standard_normal((53, n))) @ model.space.design.T
    model.recover(growth, singular_below=np.inf)
    return time.perf_counter() - started


if __name__ == "__main__":
    cases = {case.__name__: case for case in (sample_length, bootstrap, industries)}
    print(cases[sys.argv[1]](int(sys.argv[2])))
