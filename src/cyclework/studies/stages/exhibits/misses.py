"""Statistics with which the scorecard checks the suspected causes of our misses."""

from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.modes import find_modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import Prior
from cyclework.exhibits.scorecard import read_published
from cyclework.measure.accounts import Accounts
from cyclework.measure.input_output import UseTable
from cyclework.studies.stages.data import capital_shares_with_research_expensed
from cyclework.studies.stages.estimate.problems import likelihood_of, with_prior_on_T
from cyclework.studies.stages.exhibits.calibration import table2_statistics
from cyclework.studies.stages.settings import ONE_SECTOR, DataSettings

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
    ours = pd.DataFrame([table2_statistics(likelihood.economy(point)) for point in points])
    ours = ours.add_prefix("stages.")
    printed = pd.Series({row.key: float(row.published) for row in read_published([published])})
    nearest = (ours - printed).filter(like=".correlation.").pow(2).sum(axis=1).idxmin()
    return ours.loc[nearest].add_suffix("_at_nearest_mode").to_dict() | {
        "stages.table2.nearest_mode.lower_by": modes[0].log_density - modes[nearest].log_density
    }
