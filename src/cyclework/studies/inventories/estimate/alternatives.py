"""The specifications that were tried, each at its mode: what the conclusions owe to our choices."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from cyclework.dsge import spectra
from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.modes import Mode, find_modes
from cyclework.estimate.bayes.predictive import draw_sample
from cyclework.estimate.bayes.problem import Problem
from cyclework.studies.inventories.data.samples import cycles, detrended
from cyclework.studies.inventories.estimate.claims import inventory_shocks_share
from cyclework.studies.inventories.estimate.problems import Specification, allows
from cyclework.studies.inventories.model.equations import build_model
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
) -> pd.DataFrame:
    """A row for each alternative.

    `evidence` is Laplace's log marginal likelihood less that of the main specification on the
    same quarters, and `training_evidence` the same on the quarters up to `training`. Both are
    missing where a filter makes the data differ.
    """

    def highest(problem: Problem, case: str) -> Mode:
        near = dict.fromkeys([case, MAIN_CASE, *[SUBSTITUTES] * (case != USAGE)])
        peaks = [estimates[each].modes.peak for each in near]
        return _weightiest_mode(problem, peaks, settings.starts, seed)

    def in_training(case: str, changes: Alternative | None = None) -> float:
        whole = specification.problem(case, changes, training)
        return highest(whole.seeing(whole.sample.loc[:training]), case).log_mass

    main = {case: max(x.log_mass for x in estimates[case].modes.relevant) for case in SAMPLES}
    trained = in_training(MAIN_CASE)
    rows = {}
    for each in settings.tried:
        problem = specification.problem(each.case, each)
        unchanged = problem == estimates[each.case].problem
        mode = (
            max(estimates[each.case].modes.relevant, key=lambda mode: mode.log_mass)
            if unchanged
            else highest(problem, each.case)
        )
        sample = each.case if each.case in SAMPLES else MAIN_CASE
        trend = each.filter or specification.sample.trend
        same_data = trend == specification.sample.trend
        has_training = same_data and sample == MAIN_CASE
        stocks = cycles(specification.part(each.case), trend)[["M"]]
        rows[each.name] = {
            "evidence": mode.log_mass - main[sample] if same_data else np.nan,
            "training_evidence": in_training(each.case, each) - trained if has_training else np.nan,
            **_conclusions(problem, mode, stocks, trend, window, seed),
            "sound": mode.converged and mode.positive_definite,
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("specification")


def _weightiest_mode(
    problem: Problem, peaks: Iterable[Mapping[str, float]], starts: int, seed: int
) -> Mode:
    """From the first of `peaks` on each side of nu = 0 that the problem's prior allows."""
    posterior, hints = _likelihood(problem).posterior(), dict[bool, dict[str, float]]()
    for peak in peaks:
        hint = {
            name: peak[name]
            for name, prior in problem.priors.items()
            if name in peak and allows(prior, peak[name])
        }
        if "nu" in hint or "nu" not in problem.priors:
            hints.setdefault(hint.get("nu", 1) > 0, hint)
    searches = [find_modes(posterior, starts, seed, hint) for hint in hints.values() or [{}]]
    return max((mode for x in searches for mode in x.relevant), key=lambda mode: mode.log_mass)


def _conclusions(
    problem: Problem,
    mode: Mode,
    stocks: pd.DataFrame,
    trend: Filter,
    window: spectra.Window,
    seed: int,
) -> dict[str, float]:
    likelihood = _likelihood(problem)
    economy = likelihood.economy(likelihood.posterior().priors.values(np.array(mode.point)))
    return {
        **{name: economy.solution.parameters[name] for name in ("nu", "mu")},
        "inventory_shocks_share": inventory_shocks_share(economy, window),
        "input_stocks_sd": _simulated_sd(economy, stocks, trend, seed),
        "input_stocks_sd_data": 100 * stocks["M"].std(),
    }


def _simulated_sd(economy: SolvedModel, stocks: pd.DataFrame, trend: Filter, seed: int) -> float:
    """The median s.d. of input inventories, in percent, over samples filtered as the data are."""
    space = economy.space._replace(design=economy.solution.loadings("M"), mean=np.zeros(1))
    only_M = SolvedModel(economy.solution, space, economy.noise._replace(measurement=None))
    rng = np.random.default_rng(seed)
    twins = pd.DataFrame({i: draw_sample(only_M, stocks, rng)["M"] for i in range(_TWINS)})
    return float(100 * detrended(twins, trend).std().median())


def _likelihood(problem: Problem) -> ModelLikelihood:
    return ModelLikelihood(build_model(**problem.model_options), problem)
