"""The prototype economy at a saved estimate, for `cyclework export`."""

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.errors import DataError
from cyclework.estimate.bayes.problem import Problem
from cyclework.settings import configured_values
from cyclework.storage import SavedBuild
from cyclework.studies.accounting import model as prototype
from cyclework.studies.accounting.economy import OBSERVED, Fit

Exported = tuple[Model, Problem, dict[str, float]]


def saved_estimate(case: str, build: SavedBuild) -> Exported:
    cases, name = configured_values()["accounting"]["cases"], case.removesuffix("_published")
    if name not in cases:
        raise DataError(f"accounting has no case {case}. Choose from {', '.join(cases)}.")
    sample = build.data(f"accounting_{cases[name]['sample']}", pd.DataFrame)
    return as_problem(build.estimate(f"{case}.json", Fit), sample)


def as_problem(fit: Fit, sample: pd.DataFrame) -> Exported:
    """The likelihood here starts from the stationary distribution, unlike the paper's objective."""
    economy, process, names = fit.economy, fit.process, prototype.EXOGENOUS
    sample = sample.loc[: fit.last]
    observed = np.log(economy.detrended(sample) + np.array([0, 0, 0, economy.government_shift]))
    observed[observed.index.astype(str).isin(fit.left_out)] = np.nan
    covariance = np.array(process.Q) @ np.array(process.Q).T
    sd = np.sqrt(np.diag(covariance))
    values = dict(zip(prototype.MEANS, process.mean, strict=True))
    values |= {f"sd_{name}": size for name, size in zip(names, sd, strict=True)}
    fixed = dict(economy.rates)
    for i, j in np.ndindex(4, 4):
        linked = any({i, j} <= set(range(4)[block]) for block in economy.blocks)
        (values if linked else fixed)[prototype.P_ENTRIES[i][j]] = process.P[i][j]
        if linked and i < j:
            values[f"corr_{names[i]}_{names[j]}"] = covariance[i, j] / (sd[i] * sd[j])
    problem = Problem.on(observed[list(OBSERVED)], calibration=fixed | values, priors={})
    return prototype.PROTOTYPE, problem, values
