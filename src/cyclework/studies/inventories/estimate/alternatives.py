"""What the main case is held against: other specifications, and a forecaster with no trend.

The shared rivals forecast the detrended series, as the model does. A quadratic trend carried on
for years goes far astray and misleads all three, so beating those rivals may say little.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import stats

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.checks.forecasts import own_lags
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.paths import draw_sample
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.alternatives import Peak
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.studies.inventories.data.samples import cycles, detrended
from cyclework.studies.inventories.estimate.implications import inventory_shocks_share
from cyclework.studies.inventories.estimate.problems import Specification, model_of
from cyclework.studies.inventories.settings import (
    MAIN_CASE,
    SAMPLES,
    SUBSTITUTES,
    USAGE,
    Alternative,
    Filter,
    SensitivitySettings,
)

_TWINS = 100  # simulated samples behind the s.d. of input inventories


def alternative_results(
    specification: Specification,
    estimates: Mapping[str, Estimate],
    settings: SensitivitySettings,
    training: pd.Period,
    window: spectra.Window,
    seed: int,
) -> tuple[pd.DataFrame, dict[str, Peak]]:
    """A row for each alternative, and the mode behind it.

    `evidence` is Laplace's log marginal likelihood less that of the main specification on the
    same quarters, and `training_evidence` the same on the quarters up to `training`. Both are
    missing where a filter makes the data differ.
    """

    def highest(problem: Problem, case: str) -> Peak:
        if problem == estimates[case].problem:
            return Peak.of(problem, estimates[case].modes)
        near = dict.fromkeys([case, MAIN_CASE, *[SUBSTITUTES] * (case != USAGE)])
        hints = _one_for_each_sign(problem, [estimates[each].modes.peak for each in near])
        return Peak.search(model_of(problem), problem, hints, settings.starts * len(hints), seed)

    def in_training(case: str, changes: Alternative | None = None) -> float:
        whole = specification.problem(case, changes, training)
        return _evidence(highest(whole.seeing(whole.sample.loc[:training]), case))

    main = {case: _evidence(highest(estimates[case].problem, case)) for case in SAMPLES}
    trained, rows, peaks = in_training(MAIN_CASE), {}, {}
    for each in settings.tried:
        peaks[each.name] = peak = highest(specification.problem(each.case, each), each.case)
        sample = each.case if each.case in SAMPLES else MAIN_CASE
        trend = each.filter or specification.stated.sample.trend
        same_data = trend == specification.stated.sample.trend
        has_training = same_data and sample == MAIN_CASE
        stocks = cycles(specification.part(each.case), trend)[["M"]]
        solved = peak.solve(model_of(peak.problem))
        rows[each.name] = {
            "evidence": _evidence(peak) - main[sample] if same_data else np.nan,
            "training_evidence": in_training(each.case, each) - trained if has_training else np.nan,
            **{name: solved.solution.parameters[name] for name in ("nu", "mu")},
            "inventory_shocks_share": inventory_shocks_share(solved, window),
            "input_stocks_sd": _simulated_sd(solved, stocks, trend, seed),
            "input_stocks_sd_data": 100 * stocks["M"].std(),
            "sound": peak.converged and peak.log_evidence is not None,
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("specification"), peaks


def _evidence(peak: Peak) -> float:
    return np.nan if peak.log_evidence is None else peak.log_evidence


def _one_for_each_sign(problem: Problem, peaks: list[dict[str, float]]) -> list[dict[str, float]]:
    """The first of `peaks` on each side of nu = 0 that the problem's prior allows."""
    if "nu" not in problem.priors:
        return peaks[:1]
    by_sign: dict[bool, dict[str, float]] = {}
    for peak in peaks:
        if "nu" in peak and problem.priors["nu"].allows(peak["nu"]):
            by_sign.setdefault(peak["nu"] > 0, peak)
    return list(by_sign.values()) or [{}]


def _simulated_sd(solved: SolvedModel, stocks: pd.DataFrame, trend: Filter, seed: int) -> float:
    """The median s.d. of input inventories, in percent, over samples filtered as the data are."""
    space = solved.space._replace(design=solved.solution.loadings("M"), mean=np.zeros(1))
    only_M = SolvedModel(solved.solution, space, solved.noise._replace(measurement=None))
    rng = np.random.default_rng(seed)
    twins = pd.DataFrame({i: draw_sample(only_M, stocks, rng)["M"] for i in range(_TWINS)})
    return float(100 * detrended(twins, trend).std().median())


def growth_rival_scores(logs: pd.DataFrame, trained_to: pd.Period) -> pd.Series:
    """The one-step log density of each quarter under an AR(2) for each series' growth.

    Given the past, growth, level and detrended level differ by known amounts, so these scores are
    on the scale of the model's.
    """
    growth = logs.diff()
    fit = own_lags(growth.loc[:trained_to].to_numpy())
    errors = pd.DataFrame(fit.errors(growth.to_numpy()), logs.index).dropna()
    past = errors.loc[:trained_to].to_numpy()
    density = stats.multivariate_normal(np.zeros(logs.shape[1]), past.T @ past / len(past))
    return pd.Series(density.logpdf(errors), errors.index)
