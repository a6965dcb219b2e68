"""The Bayesian problems: the model on each sample, and the usage-only model on the whole."""

import pandas as pd

from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import Prior
from cyclework.studies.inventories.data.samples import cycles, data_ratios, split
from cyclework.studies.inventories.model.equations import USAGE_PARAMETERS, build_model
from cyclework.studies.inventories.settings import MAIN_CASE, USAGE, SampleSettings


def problems(
    series: pd.DataFrame,
    capital: pd.DataFrame | None,
    sample: SampleSettings,
    calibration: dict[str, float],
    priors: dict[str, Prior],
) -> dict[str, Problem]:
    """Workflow step."""
    parts, stated = split(series, sample), {}
    for case, part in (parts | {USAGE: parts[MAIN_CASE]}).items():
        unused = () if case == USAGE else USAGE_PARAMETERS
        fixed = data_ratios(part, calibration, capital) | calibration
        stated[case] = Problem.on(
            cycles(part, sample.trend)[sample.observables],
            model_options={"usage": case == USAGE, "target": True},
            calibration={name: value for name, value in fixed.items() if name not in unused},
            priors={name: each for name, each in priors.items() if name not in (*fixed, *unused)},
            shock_scales=dict.fromkeys(build_model(target=True).exogenous, 0.01),  # percent
        )
    return stated
