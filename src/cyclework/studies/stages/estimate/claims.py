"""The two claims of the paper's abstract about the investment wedge.

It is said to move with measures of credit frictions, and to explain why productivity, hours, output
and inventories have moved together differently since the break.
"""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.estimates import Fitted
from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.estimate.bayes.paths import draw_sample, paths_by_cause
from cyclework.estimate.filtering.kalman import Smoothed, kalman_smoother
from cyclework.measure.attribution import TOTAL
from cyclework.measure.inventory_facts import SHORTEST
from cyclework.measure.left_out import blank_periods
from cyclework.studies.stages.estimate.dynamics import CAUSE_OF, CAUSES
from cyclework.studies.stages.estimate.moments import correlation, cycle_facts, cycles
from cyclework.studies.stages.model.series import aggregates, available, wedges
from cyclework.studies.stages.settings import COMOVEMENT, REGIMES

_SERIES = ["gdp", "hours", "sales", "inventories"]
_FORMS = ("cycle", "level")


def aligned_spread(spread: pd.Series, sample: pd.DataFrame) -> pd.Series:
    """The spread on the sample's dates, missing in the quarters that the sample leaves out."""
    aligned = spread.drop(blank_periods(sample), errors="ignore").reindex(sample.index)
    if aligned.count() < SHORTEST:
        raise DataError(
            f"The credit spread covers {aligned.count()} quarters of the sample, and the test "
            f"needs {SHORTEST}. Move `stages.data.first` or `stages.data.last`."
        )
    return aligned


def spread_correlation(
    economy: SolvedModel, smoothed: Smoothed, spread: pd.Series, form: str = "cycle"
) -> float:
    """Of the smoothed investment wedge with an `aligned_spread`."""
    wedge = wedges(economy.solution)["investment"].along(smoothed.states)
    both = np.column_stack([wedge, spread])[spread.notna()]
    return correlation(*(cycles(both) if form == "cycle" else both).T)


def credit_test(fit: Fitted, spread: pd.Series, seed: int) -> pd.DataFrame:
    """By span and form: the correlation's median and band, and its one-sided p-value.

    Two persistent series are often correlated by chance. So each draw also gives the wedge of a
    simulated sample, which has nothing to do with the spread, and the p-value is how often that
    wedge does as well as the draw's own.
    """
    sample, rng = fit.problem.sample, np.random.default_rng(seed)
    full = aligned_spread(spread, sample)
    spans = {"full": full, "post": full.where(full.index >= fit.sides[1].start)}
    index = pd.MultiIndex.from_product([spans, _FORMS], names=["span", "form"])

    def measured(economy: SolvedModel, smoothed: Smoothed) -> list[float]:
        return [spread_correlation(economy, smoothed, spans[span], form) for span, form in index]

    def unrelated(economy: SolvedModel) -> Smoothed:
        simulated = draw_sample(economy, sample, rng).to_numpy()
        return kalman_smoother(economy.space, simulated, economy.noise)

    actual = np.array([measured(*each) for each in fit.histories])
    by_chance = np.array([measured(economy, unrelated(economy)) for economy in fit.draws])
    as_high = (by_chance >= actual).sum(axis=0)
    return band_summary(actual, index).assign(p_value=(as_high + 1) / (len(by_chance) + 1))


def comovement_in_data(sample: pd.DataFrame, break_period: str) -> pd.DataFrame:
    """COMOVEMENT on each side of the break, and its `change`."""
    growth = sample[_SERIES].assign(hours=sample["hours"].diff()).dropna()
    after = growth.index >= pd.Period(break_period)
    sides = pd.DataFrame(_by_side(growth.to_numpy(), after), REGIMES).T.loc[list(COMOVEMENT)]
    return sides.assign(change=sides["post"] - sides["pre"]).rename_axis("fact")


def comovement_test(fit: Fitted) -> pd.DataFrame:
    """By history and fact: the change at the break, as a median and band.

    The histories are the smoothed one (TOTAL), and the same without the innovations of each cause.
    """
    sample = fit.problem.sample
    known = sample["hours"].diff().notna().to_numpy()
    after = np.asarray(sample.index >= fit.sides[1].start)[known]

    def changes(economy: SolvedModel, smoothed: Smoothed) -> pd.Series:
        names = available(economy.solution, _SERIES)
        series = aggregates(economy.solution, names if "inventories" in names else names[:2])
        parts = paths_by_cause(economy, smoothed, series, slice(None), CAUSE_OF)
        histories = {TOTAL: parts[TOTAL]} | {x: parts[TOTAL] - parts[x] for x in CAUSES}
        found: dict[tuple[str, str], float] = {}
        for name, logs in histories.items():
            pre, post = _by_side(np.diff(logs, axis=0, prepend=np.nan)[known], after)
            found |= {(name, fact): post[fact] - pre[fact] for fact in COMOVEMENT if fact in pre}
        return pd.Series(found).rename_axis(["history", "fact"])

    draws = [changes(*each) for each in fit.histories]
    return band_summary(draws, draws[0].index)


def _by_side(growth: np.ndarray, after: np.ndarray) -> list[dict[str, float]]:
    return [cycle_facts(growth[rows].cumsum(axis=0)) for rows in (~after, after)]
