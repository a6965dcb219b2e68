"""What is exported for each study: its model and data, at the estimate that a build saved."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from cyclework.dynare.mod_file import Export
from cyclework.errors import DataError
from cyclework.estimate.modes import Modes
from cyclework.estimate.problem import Problem
from cyclework.settings import configured_values
from cyclework.studies.accounting import model as prototype
from cyclework.studies.accounting.economy import OBSERVED, Fit
from cyclework.workflow.storage import read_input

T = TypeVar("T")


def study_export(study: str, case: str, results: Path, processed: Path) -> Export:
    """`results` and `processed` are a build's folders."""
    estimates = results / study / "estimates"
    if study == "accounting":
        sample = _built(processed / f"accounting_{_sample_of(case)}.parquet", pd.DataFrame, study)
        return accounting_export(_built(estimates / f"{case}.json", Fit, study), sample)
    problem = _built(estimates / "problems" / f"{case}.json", Problem, study)
    modes = _built(estimates / "modes" / f"{case}.json", Modes, study)
    model = import_module(f"cyclework.studies.{study}.model").build_model(**problem.model_options)
    return Export(study, model, without_break(problem), _first_regime(modes.peak))


def _sample_of(case: str) -> str:
    cases = configured_values()["accounting"]["cases"]
    name = case.removesuffix("_published")
    if name not in cases:
        raise DataError(f"accounting has no case {case}. Choose from {', '.join(cases)}.")
    return cases[name]["sample"]


def without_break(problem: Problem) -> Problem:
    """Dynare has one covariance for the whole sample. It gets the one before the break."""
    parts = {
        name: _first_regime(getattr(problem, name)) for name in ("priors", "calibration", "start")
    }
    return problem.model_copy(update={**parts, "break_period": None})


def accounting_export(fit: Fit, sample: pd.DataFrame) -> Export:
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
    return Export("accounting", prototype.PROTOTYPE, problem, values)


def _first_regime(named: Mapping[str, T]) -> dict[str, T]:
    return {name.removesuffix("_pre"): x for name, x in named.items() if not name.endswith("_post")}


def _built(path: Path, kind: type[T], study: str) -> T:
    if not path.is_file():
        raise DataError(
            f"{path} has not been built. Run `./run {study}` first, or choose another build with "
            "--vintage, --quick and --case."
        )
    return read_input(str(path), kind)
