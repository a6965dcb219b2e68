"""The pipeline's Bayesian problems: one for each kind of productivity, and their holdouts."""

import re

import pandas as pd

from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.studies.pipeline.data import growth, measured_targets
from cyclework.studies.pipeline.model.equations import (
    GROWTH_PERSISTENCE,
    PERSISTENCE,
    WEDGE,
    WEDGE_ROOTS,
)
from cyclework.studies.pipeline.settings import CASES, Assumed, EstimationSettings


def build_problems(
    series: pd.DataFrame,
    accounts: pd.DataFrame,
    hours: pd.DataFrame,
    land_rent: float,
    assumed: Assumed,
    fixed: dict[str, float],
    settings: EstimationSettings,
) -> dict[str, Problem | Holdout]:
    """Workflow step. `fixed` holds the values of the parameters whose prior is null."""
    held = dict.fromkeys((*GROWTH_PERSISTENCE, *WEDGE_ROOTS), 0.0) | fixed
    ours_alone = [name for name in held | settings.priors if re.search(f"{WEDGE}|^error_", name)]

    def problem(productivity: str, known_to: str | None = None) -> Problem:
        """Means and targets are those of the quarters up to `known_to`, by default of all."""
        ours = productivity == "persistent_growth"
        unused = PERSISTENCE if ours else (*GROWTH_PERSISTENCE, *ours_alone)
        priors = {name: x for name, x in settings.priors.items() if x and name not in unused}
        targets = measured_targets(series.loc[:known_to], accounts, land_rent, settings.left_out)
        rates = growth(series).assign(**{"N_growth": hours["N"].diff()} if ours else {})
        rates = blanked(rates, settings.left_out)
        # Stocks have grown more slowly than sales, which a balanced growth path cannot match.
        rates -= rates.loc[:known_to].mean()
        stated = Problem.on(
            rates,
            model_options={"persistent_growth": True, "labor_wedge": True} if ours else {},
            calibration=dict(assumed)
            | dict(targets)
            | {name: x for name, x in held.items() if name not in (*unused, *priors)},
            priors=priors,
            break_period=settings.break_period,
        )
        return settings.pandemic.applied_to(stated)

    products: dict[str, Problem | Holdout] = {}
    for productivity, case in CASES.items():
        products[case] = problem(productivity)
        products[f"{case}_holdout"] = Holdout(
            problem=problem(productivity, settings.trained_to),
            trained_to=settings.trained_to,
            tested_to=settings.tested_to,
        )
    return products
