"""How far results rest on the prior, by power-scaling (Kallioinen and others, 2024).

With the prior raised to a power α, a posterior mean moves at α = 1 by its covariance with the log
prior. So the draws at hand suffice.
"""

import numpy as np
import pandas as pd
from scipy import special

from cyclework.estimate.bayes.problems.priors import Priors
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.verdicts import ERRORS

MAX_SHIFT, MAX_NARROWING = 0.5, 0.2
_BATCHES = 40


def log_priors(priors: Priors, draws: np.ndarray) -> np.ndarray:
    """In free coordinates, where a higher power narrows a prior around its centre."""
    return np.array([priors.evaluate(point)[2] for point in priors.free(draws)])


def prior_sensitivity(quantities: pd.DataFrame, log_prior: np.ndarray) -> pd.DataFrame:
    """What doubling the prior's weight does to each column of draws, to first order in log α.

    `shift` is the move of its centre, in posterior standard deviations, and `narrowing` the fall
    in the log of its spread. Both are taken on normal scores, so that long tails do not decide.
    Their Monte Carlo errors come from the means of batches, since neighbouring draws are alike.
    """
    scores = special.ndtri((quantities.rank() - 0.5) / len(quantities))
    scores = (scores / scores.std(ddof=0)).fillna(0.0)  # a constant does not move
    pull = np.log(2) * (log_prior - log_prior.mean())
    batch = np.arange(len(pull)) * _BATCHES // len(pull)
    moves, narrows = scores.mul(pull, axis=0), ((1 - scores**2) / 2).mul(pull, axis=0)
    table = band_summary(quantities, quantities.columns)
    table["shift"], table["narrowing"] = moves.mean(), narrows.mean()

    def beyond(errors: float) -> pd.Series:
        shift, narrowing = (
            errors * x.groupby(batch).mean().sem().fillna(0) for x in (moves, narrows)
        )
        shifted = table["shift"].abs() > MAX_SHIFT + shift
        return shifted | (table["narrowing"] > MAX_NARROWING + narrowing)

    table["sensitive"], table["borderline"] = beyond(0), beyond(-ERRORS) & ~beyond(ERRORS)
    return table.rename_axis("quantity")


def most_sensitive(table: pd.DataFrame) -> str:
    """A sentence on the row of `prior_sensitivity` that is furthest towards or past a limit."""
    firm = table[table["sensitive"] & ~table["borderline"]]
    rows = table if firm.empty else firm
    shift, narrowing = rows["shift"].abs() / MAX_SHIFT, rows["narrowing"] / MAX_NARROWING
    at = np.maximum(shift, narrowing).argmax()
    effect = f"moves it by {abs(rows['shift'].iloc[at]):.2f} standard deviations"
    if narrowing.iloc[at] > shift.iloc[at]:
        effect = f"narrows its range by {-np.expm1(-rows['narrowing'].iloc[at]):.0%}"
    return f"The priors matter most for “{rows.index[at]}”: doubling their weight {effect}."
