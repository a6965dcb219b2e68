"""An estimate's model at its draws, for the bands around responses."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.dsge.arguments import chosen_names
from cyclework.dsge.model import Model
from cyclework.dsge.responses import impulse_responses
from cyclework.dsge.state_space import responses
from cyclework.errors import ModelError
from cyclework.estimate.bayes.bands import band_summary
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.modes import Modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.problem_checks import checked_likelihood


def estimated_likelihood(model: Model, problem: Problem, modes: Modes) -> ModelLikelihood:
    """An estimate holds no model, so the one given must find the density that it recorded."""
    likelihood, mode = checked_likelihood(model, problem), modes.modes[0]
    density = likelihood.posterior().log_density(np.array(mode.point))
    if not abs(density - mode.log_density) < 1e-3:
        raise ModelError(
            f"This is not the model that was estimated: the log density at the mode is "
            f"{density:.3f}, and was {mode.log_density:.3f}. Pass that model or estimate again. "
            "For a counterfactual, use `estimate.problem.at(model, estimate.mode)`."
        )
    return likelihood


def responses_with_bands(
    economies: Sequence[SolvedModel], variables: Sequence[str], horizon: int, regime: int
) -> pd.DataFrame:
    first = impulse_responses(economies[0].solution, variables, horizon)  # checks, and labels
    names = chosen_names(economies[0].solution.structure, variables)
    paths = [
        responses(x.space, x.solution.loadings(*names), int(horizon)).T
        * np.sqrt(np.diag(x.covariance(regime)))[:, None, None]
        for x in economies
    ]
    index = pd.MultiIndex.from_frame(first.drop(columns="response"))
    return band_summary(paths, index, "response").reset_index()
