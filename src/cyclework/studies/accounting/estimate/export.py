"""The prototype economy at a saved estimate, for `cyclework export`."""

import numpy as np
import pandas as pd

from cyclework.dsge.model import Model
from cyclework.errors import DataError
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.settings import configured_values
from cyclework.storage import SavedBuild
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.model.equations import EXOGENOUS, MEANS, MODEL, P_ENTRIES
from cyclework.studies.accounting.settings import PUBLISHED


def saved_estimate(case: str, build: SavedBuild) -> tuple[Model, Problem, dict[str, float]]:
    """The likelihood here starts from the stationary distribution, unlike the paper's objective."""
    cases, name = configured_values()["accounting"]["cases"], case.removesuffix(PUBLISHED)
    if name not in cases:
        raise DataError(f"accounting has no case {case}. Choose from {', '.join(cases)}.")
    sample = build.data(f"accounting_{cases[name]['sample']}", pd.DataFrame)
    fit = build.estimate(f"{case}.json", WedgeFit)
    economy, process, names = fit.economy, fit.process, EXOGENOUS
    logs = np.log(economy.detrended(sample.loc[: fit.last]) + economy.shifts)
    sd = np.sqrt(np.diag(process.covariance))
    values = dict(zip(MEANS, process.mean, strict=True))
    values |= {f"sd_{name}": size for name, size in zip(names, sd, strict=True)}
    fixed = dict(economy.rates)
    for i, j in np.ndindex(4, 4):
        linked = any({i, j} <= set(range(4)[block]) for block in economy.blocks)
        (values if linked else fixed)[P_ENTRIES[i][j]] = process.P[i][j]
        if linked and i < j:
            values[f"corr_{names[i]}_{names[j]}"] = process.covariance[i, j] / (sd[i] * sd[j])
    problem = Problem.on(blanked(logs, fit.left_out), calibration=fixed | values, priors={})
    return MODEL, problem, values
