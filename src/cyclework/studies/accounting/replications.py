"""The bootstrap: the process of the wedges, estimated again on samples that it generates."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from cyclework.dsge.responses import simulate
from cyclework.errors import EstimationError, ModelError
from cyclework.estimate.classical.bootstrap import replication_stream, resampled
from cyclework.estimate.classical.maximum_likelihood import local_search
from cyclework.studies.accounting.economy import ENTRIES, Fit, counted
from cyclework.studies.accounting.estimate import checked_process
from cyclework.studies.accounting.likelihood import ReducedForm
from cyclework.studies.accounting.linear import Prototype, measured_states

_RECORD = ("replication", "converged", "searches", "optimality")
_RESTARTS = 5  # random starts, tried in turn when the search from the estimate fails


def replicate(
    sample: pd.DataFrame, fit: Fit, replications: Iterable[int], seed: int, name: str = ""
) -> pd.DataFrame:
    """A row for each replication: how its search ended and, if it converged, its `ENTRIES`.

    A replication starts at the steady state, draws the estimate's innovations with replacement,
    and is as long as the sample. Its search starts at the estimate. Trend growth is held fixed.
    """
    sample, process = sample.loc[: fit.last], fit.process
    space = Prototype(fit.economy).solve(process.mean, process.P).space
    used = counted(sample, fit.left_out)
    s = np.vstack([np.zeros(4), measured_states(space, fit.economy.observed(sample)[1:])[:, 1:]])
    innovations = (s[1:] - s[:-1] @ np.array(process.P).T)[used]
    rows = []
    for replication in replications:
        random = replication_stream(seed, name, replication)
        shocks = np.vstack([np.zeros(4), resampled(innovations, len(used), random)])
        observed = space.mean + simulate(space, shocks) @ space.design.T
        form = ReducedForm(fit.economy, observed, used)
        rows.append({"replication": replication} | _estimate(form, _starts(form, fit, random)))
    return pd.DataFrame(rows, columns=[*_RECORD, *ENTRIES])


def replicate_cases(
    samples: dict[str, pd.DataFrame],
    fits: dict[str, Fit],
    sample_of: dict[str, str],
    job: int,
    per_job: int,
    replications: int,
    seed: int,
) -> pd.DataFrame:
    """One job's share of the replications of every case."""
    numbers = range(replications)[job * per_job : (job + 1) * per_job]
    parts = {
        case: replicate(samples[sample_of[case]], fit, numbers, seed, case)
        for case, fit in fits.items()
    }
    return pd.concat(parts, names=["case", None]).reset_index("case").reset_index(drop=True)


def _starts(form: ReducedForm, fit: Fit, random: np.random.Generator) -> Iterator[np.ndarray]:
    yield form.point(fit.process)
    for _ in range(_RESTARTS):
        yield form.draw(random)


def _estimate(form: ReducedForm, starts: Iterator[np.ndarray]) -> dict[str, float]:
    for searches, start in enumerate(starts, 1):
        search = local_search(form.problem, start)
        record = {"searches": searches, "optimality": search.optimality}
        if search.converged:
            try:
                return record | {"converged": True} | checked_process(form, search)[0].entries
            except (EstimationError, ModelError, np.linalg.LinAlgError):
                continue
    return record | {"converged": False}
