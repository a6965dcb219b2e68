"""The authors' bootstrap, searched again on the simulated samples that they saved."""

import numpy as np
import pandas as pd
from scipy.io import loadmat

from cyclework.estimate.classical.bootstrap import replication_stream
from cyclework.sources.receipts import Source
from cyclework.studies.accounting.estimate.authors import SlippedPrototype
from cyclework.studies.accounting.estimate.likelihood import ReducedForm
from cyclework.studies.accounting.estimate.parameters import ENTRIES, Process, WedgeFit
from cyclework.studies.accounting.estimate.search import refit
from cyclework.studies.accounting.settings import OBSERVED, PUBLISHED

_LIMITS = (-0.999, 1.1)  # of P's entries in their annual programs
_NEAR = 0.01
_QUARTERLY_SEARCHES = 50  # no quarterly band rests on ours: they only test the authors' ends


def searched_again(
    fits: dict[str, WedgeFit], files: dict[str, str], source: Source, replications: int, seed: int
) -> pd.DataFrame:
    """Workflow step: a row for each `case` and replication, with the authors' `ENTRIES`.

    Where we searched too, `gain` is the fall in the objective from their end to ours, whose
    entries start with `our_`. Our search starts where theirs did, and copies their slip.
    """
    rows = []
    for case, file in files.items():
        fit, saved = fits[case + PUBLISHED], loadmat(source.path(file))
        annual = fit.economy.periods_a_year == 1
        searches = replications if annual else min(replications, _QUARTERLY_SEARCHES)
        for number, estimated in enumerate(saved["Theta"].real):
            values = np.zeros(len(ENTRIES))
            values[saved["ind"].ravel().astype(int) - 1] = estimated
            theirs = Process.of_authors(values)
            limited = annual and np.abs(np.subtract.outer(theirs.P, _LIMITS)).min() < _NEAR
            rows.append({"case": case, "annual": annual, "at_limit": limited, **theirs.entries})
            if number < searches:
                random = replication_stream(seed, case, number)
                rows[-1] |= _ours(fit, saved["Data"][:, number].real, theirs, random)
    return pd.DataFrame(rows)


def _ours(
    fit: WedgeFit, series: np.ndarray, theirs: Process, random: np.random.Generator
) -> dict[str, float]:
    """`series` holds one simulated sample, a series after another."""
    economy, columns = fit.economy, series.reshape(len(OBSERVED), -1).T
    if economy.variant.variable_utilization:
        economy = SlippedPrototype(**dict(economy))
    periods = pd.period_range(end=fit.last, periods=len(columns), freq=pd.Period(fit.last).freq)
    form = ReducedForm(economy, economy.observed(pd.DataFrame(columns, periods, list(OBSERVED))))
    found = refit(form, fit.process, random)
    if not found["converged"]:
        return {}
    ours = Process.of_entries(np.array([found[name] for name in ENTRIES]))
    gain = form.filtered_objective(theirs) - form.filtered_objective(ours)
    return {"gain": gain, **{f"our_{name}": found[name] for name in ENTRIES}}
