"""The claims of the paper's abstract about the investment wedge, and the results to cite.

The wedge is said to move with measures of credit frictions, and to explain why productivity, hours,
output and inventories have moved together differently since the break.
"""

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.estimate.bayes.pandemic import usual
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_sample, paths_by_cause
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.bands import band_summary
from cyclework.estimate.bayes.results.estimates import Fitted
from cyclework.estimate.filtering.kalman import Smoothed, kalman_smoother
from cyclework.measure.inventory_facts import SHORTEST, correlation
from cyclework.measure.left_out import blank_periods
from cyclework.measure.recessions import TOTAL, Recession
from cyclework.studies.stages.estimate.dynamics import CAUSE_OF, CAUSES, output
from cyclework.studies.stages.estimate.moderation import variance_of
from cyclework.studies.stages.estimate.moments import cycle_facts, cycles
from cyclework.studies.stages.model.series import aggregates, available, wedges
from cyclework.studies.stages.settings import COMOVEMENT, REGIMES

_SERIES = ["gdp", "hours", "sales", "inventories"]
_FORMS = ("cycle", "level")


def aligned_spread(spread: pd.Series, problem: Problem) -> pd.Series:
    """The spread on the sample's dates, missing in the quarters that are left out or scaled."""
    sample = usual(problem.sample, problem)
    aligned = spread.drop(blank_periods(sample), errors="ignore").reindex(sample.index)
    if aligned.count() < SHORTEST:
        raise DataError(
            f"The credit spread covers {aligned.count()} quarters of the sample, and the test "
            f"needs {SHORTEST}. Move `stages.data.first` or `stages.data.last`."
        )
    return aligned


def spread_correlation(
    solved: SolvedModel, smoothed: Smoothed, spread: pd.Series, form: str = "cycle"
) -> float:
    """Of the smoothed investment wedge with an `aligned_spread`."""
    wedge = wedges(solved.solution)["investment"].along(smoothed.states)
    both = np.column_stack([wedge, spread])[spread.notna()]
    return correlation(*(cycles(both) if form == "cycle" else both).T)


def credit_test(fit: Fitted, spread: pd.Series, seed: int) -> pd.DataFrame:
    """By span and form: the correlation's median and band, and its one-sided p-value.

    Two persistent series are often correlated by chance. So each draw also gives the wedge of a
    simulated sample, which has nothing to do with the spread, and the p-value is how often that
    wedge does as well as the draw's own.
    """
    sample, rng = fit.problem.sample, np.random.default_rng(seed)
    full = aligned_spread(spread, fit.problem)
    spans = {"full": full, "post": full.where(full.index >= fit.sides[1].start)}
    index = pd.MultiIndex.from_product([spans, _FORMS], names=["span", "form"])

    def measured(solved: SolvedModel, smoothed: Smoothed) -> list[float]:
        return [spread_correlation(solved, smoothed, spans[span], form) for span, form in index]

    def unrelated(solved: SolvedModel) -> Smoothed:
        simulated = draw_sample(solved, sample, rng).to_numpy()
        return kalman_smoother(solved.space, simulated, solved.noise)

    actual = np.array([measured(*each) for each in fit.histories])
    by_chance = np.array([measured(solved, unrelated(solved)) for solved in fit.draws])
    as_high = (by_chance >= actual).sum(axis=0)
    return band_summary(actual, index).assign(p_value=(as_high + 1) / (len(by_chance) + 1))


def comovement_in_data(sample: pd.DataFrame, break_period: str) -> pd.DataFrame:
    """COMOVEMENT on each side of the break, and its `change`."""
    growth = sample[_SERIES].assign(hours=sample["hours"].diff()).dropna()
    after = growth.index >= pd.Period(break_period)
    sides = pd.DataFrame(_by_side(growth.to_numpy(), after), REGIMES).T.loc[list(COMOVEMENT)]
    return sides.assign(change=sides["post"] - sides["pre"]).rename_axis("fact")


def comovement_test(fit: Fitted, judged: pd.DataFrame) -> pd.DataFrame:
    """By history and fact: the change at the break, as a median and band.

    The histories are the smoothed one (TOTAL), and the same without the innovations of each cause.
    They are measured over the quarters that `judged`, the data that they are held against, has.
    """
    sample = fit.problem.sample
    known = judged["hours"].diff().reindex(sample.index).notna().to_numpy()
    after = np.asarray(sample.index >= fit.sides[1].start)[known]

    def changes(solved: SolvedModel, smoothed: Smoothed) -> pd.Series:
        names = available(solved.solution, _SERIES)
        series = aggregates(solved.solution, names if "inventories" in names else names[:2])
        parts = paths_by_cause(solved, smoothed, series, slice(None), CAUSE_OF)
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


def cited_results(
    solved: SolvedModel, sample: pd.DataFrame, recession: Recession, spread: pd.Series | None = None
) -> dict[str, float]:
    """`sample` is the one estimated on, and `spread` an `aligned_spread`."""
    solution = solved.solution
    smoothed = kalman_smoother(solved.space, sample.to_numpy(), solved.noise)
    pre, post = (variance_of(solution, solved.covariance(i), "gdp", None) for i in (0, -1))
    found = {"varrho": solution.parameters["varrho"]} if "phi_1" in solution.parameters else {}
    found["volatility_change"] = 50 * np.log(post / pre)
    rows = sample.index.slice_indexer(*recession)
    paths = paths_by_cause(solved, smoothed, output(solution), rows, CAUSE_OF)
    found |= {cause: 100 * (paths[cause][-1] - paths[cause][0]).item() for cause in CAUSES}
    if spread is not None:
        found["credit"] = spread_correlation(solved, smoothed, spread)
    return found
