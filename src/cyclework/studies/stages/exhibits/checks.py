"""Checks of the three cases, and the causes of our misses."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.checks.predictive import sample_facts
from cyclework.estimate.bayes.checks.summary import check_estimate
from cyclework.estimate.bayes.pandemic import usual
from cyclework.estimate.bayes.problems.likelihood import SolvedModel
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.estimate.bayes.sampler.modes import find_modes
from cyclework.estimate.bayes.settings import Prior
from cyclework.exhibits.checks import CheckedCase, check_exhibits
from cyclework.exhibits.scorecard import read_published
from cyclework.measure.accounts import Accounts
from cyclework.measure.input_output import UseTable
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.data import capital_shares_with_research_expensed
from cyclework.studies.stages.estimate.claims import aligned_spread, cited_results
from cyclework.studies.stages.estimate.moments import observed_facts
from cyclework.studies.stages.estimate.problems import likelihood_of, model_of, with_prior_on_T
from cyclework.studies.stages.exhibits import labels
from cyclework.studies.stages.exhibits.calibration import table2_statistics
from cyclework.studies.stages.settings import CASES, MAIN_CASE, ONE_SECTOR, PREFIXES, DataSettings


def case_exhibits(
    estimates: dict[str, Estimate],
    forecasts: dict[str, pd.DataFrame],
    spread: pd.DataFrame | None,
    draws: int,
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    main = estimates[MAIN_CASE]
    steady = likelihood_of(main.problem).solve(main.mode).solution.steady_state
    recession = observed_recessions(main.problem.sample)[-1]
    words = labels.result_labels(recession.label)
    credit = None if spread is None else spread["spread"][: main.problem.sample.index[-1]]

    def checked(case: str) -> CheckedCase:
        problem = estimates[case].problem
        sample = problem.sample
        aligned = None if credit is None else aligned_spread(credit, problem)

        def results(solved: SolvedModel) -> dict[str, float]:
            return {
                words[k]: x for k, x in cited_results(solved, sample, recession, aligned).items()
            }

        checks = check_estimate(
            model_of(problem),
            estimates[case],
            forecasts=forecasts[case],
            facts=partial(_named_facts, problem, steady["N"] / steady["GDP"]),
            results=results,
            draws=draws,
            seed=seed,
        )
        return CheckedCase(
            labels.MODELS[case], f"stages.{PREFIXES[case]}".removesuffix("."), checks
        )

    names = {x: labels.parameter_label(x) for case in CASES for x in estimates[case].problem.priors}
    return check_exhibits(list(map(checked, CASES)), "Stages of production", names | labels.SERIES)


def _named_facts(problem: Problem, stocks_over_gdp: float, sample: pd.DataFrame) -> dict:
    sample = usual(sample, problem)
    if not {"gdp", "hours"} <= set(sample):  # the paper's facts need both
        return sample_facts(sample)
    found = observed_facts(sample, str(problem.break_period), stocks_over_gdp)
    return {
        f"{labels.MOMENTS[fact]}, {labels.REGIME_WORDS[regime]}": value
        for (regime, fact), value in found.items()
    }


_PAPERS_T = Prior(distribution="normal", mean=0, sd=20)  # section 9.2


def share_checks(
    accounts: list[pd.DataFrame],
    use_tables: pd.DataFrame,
    concordance: Path,
    settings: DataSettings,
) -> dict[str, float]:
    """Workflow step: Table 1's capital shares, by the accounting of the paper's day."""
    use = UseTable.of_year(use_tables, settings.shares_year)
    durables, whole = capital_shares_with_research_expensed(
        Accounts(*accounts), use, concordance, settings.durables_return
    )
    return {
        "stages.calibration.alpha_1_research_expensed": durables,
        f"stages.calibration.{ONE_SECTOR}.alpha_research_expensed": whole,
    }


def table2_checks(problem: Problem, published: Path, starts: int, seed: int) -> dict[str, float]:
    """Workflow step: Table 2 under the paper's prior, at the one mode that is nearest to it.

    The printed correlations choose among the modes, so this shows only that such a mode exists.
    """
    likelihood = likelihood_of(with_prior_on_T(problem, _PAPERS_T))
    posterior = likelihood.posterior()
    modes = find_modes(posterior, starts, seed, problem.start).modes
    points = (posterior.priors.values(np.array(mode.point)) for mode in modes)
    ours = pd.DataFrame([table2_statistics(likelihood.solve(point)) for point in points])
    ours = ours.add_prefix("stages.")
    printed = pd.Series({row.key: float(row.published) for row in read_published([published])})
    nearest = (ours - printed).filter(like=".correlation.").pow(2).sum(axis=1).idxmin()
    return ours.loc[nearest].add_suffix("_at_nearest_mode").to_dict() | {
        "stages.table2.nearest_mode.lower_by": modes[0].log_density - modes[nearest].log_density
    }
