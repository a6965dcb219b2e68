"""The Bayesian problems of sections 9.2 and 11, and of our extension."""

from collections.abc import Container, Mapping
from itertools import combinations

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.pandemic import usual
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.bayes.settings import Prior
from cyclework.studies.stages.estimate.calibration import (
    main_options,
    main_parameters,
    one_sector_parameters,
    targets,
)
from cyclework.studies.stages.model.equations import build_model
from cyclework.studies.stages.model.steady_state import Dimensions
from cyclework.studies.stages.settings import (
    EXTENDED,
    MAIN_CASE,
    ONE_SECTOR,
    REGIMES,
    CalibrationSettings,
    EstimationSettings,
)

_OURS = {"adjustment_costs": True, "ar2_labor": True}


def state_problems(
    sample: pd.DataFrame,
    longest: pd.DataFrame,
    shares: pd.DataFrame,
    calibration: CalibrationSettings,
    settings: EstimationSettings,
) -> dict[str, Problem | Holdout]:
    """Workflow step: each case's problem, and its holdout. The extension takes the `longest`."""
    main = main_parameters(calibration) | shares[MAIN_CASE].to_dict()
    one_sector = one_sector_parameters(calibration, shares.loc["alpha_1", ONE_SECTOR])
    models = {
        MAIN_CASE: (main_options(calibration), main),
        EXTENDED: (main_options(calibration) | _OURS, main),
        ONE_SECTOR: ({"sectors": 1, "stages": 0}, one_sector),
    }
    products: dict[str, Problem | Holdout] = {}
    for case, model in models.items():
        problem = _problem(case, longest if case == EXTENDED else sample, *model, settings)
        products[case] = problem = settings.pandemic.applied_to(problem)
        data = problem.sample
        products[f"{case}_holdout"] = Holdout(
            problem=problem.seeing(data - data.loc[: settings.trained_to].mean()),
            trained_to=settings.trained_to,
            tested_to=settings.tested_to,
        )
    return products


def model_of(problem: Problem) -> Model:
    return build_model(**problem.model_options)


def likelihood_of(problem: Problem) -> ModelLikelihood:
    return ModelLikelihood(model_of(problem), problem)


def fitted(estimates: Mapping[str, Estimate], draws: int) -> dict[str, Fitted]:
    return {case: each.at_draws(model_of(each.problem), draws) for case, each in estimates.items()}


def with_prior_on_T(problem: Problem, prior: Prior) -> Problem:
    priors = {name: prior if name.startswith("T_") else x for name, x in problem.priors.items()}
    return problem.model_copy(update={"priors": priors})


def side_likelihoods(problem: Problem, calibration: CalibrationSettings) -> list[ModelLikelihood]:
    """Each side of the break alone, with its own covariance and inventory-sales targets."""
    return [likelihood_of(side_problem(problem, regime, calibration)) for regime in REGIMES]


def within(values: Mapping[str, float], regime: str) -> dict[str, float]:
    """Full-sample parameters under the names that they have on one side of the break."""
    return {name.removesuffix(f"_{regime}"): value for name, value in values.items()}


def side_problem(problem: Problem, regime: str, calibration: CalibrationSettings) -> Problem:
    dropped = "_post" if regime == "pre" else "_pre"
    after = problem.sample.index >= pd.Period(problem.break_period)
    sample = usual(problem.sample, problem)[after == (regime == "post")]
    return problem.seeing(
        sample,
        calibration=problem.calibration | targets(calibration, regime),
        priors={
            name.removesuffix(f"_{regime}"): prior
            for name, prior in problem.priors.items()
            if not name.endswith(dropped) and not name.startswith("scale_")
        },
        start={},
        break_period=None,
        scaled_periods=[],
        decay_until=None,
    )


def _problem(
    case: str,
    sample: pd.DataFrame,
    options: dict[str, int],
    calibration: dict[str, float],
    settings: EstimationSettings,
) -> Problem:
    chosen, priors = getattr(settings, case), settings.priors
    dimensions = Dimensions(
        options["sectors"], options["stages"], **_OURS if case == EXTENDED else {}
    )
    named = {"varrho": priors.varrho} if dimensions.S else {}
    named |= {f"rho_{shock}": priors.persistence for shock in dimensions.shocks}
    named |= {"growth_rho_labor": priors.second_root} if dimensions.ar2_labor else {}
    named |= dict.fromkeys(dimensions.costs, priors.adjustment_cost)
    correlated = [shock for shock in dimensions.shocks if shock not in chosen.uncorrelated]
    for regime in REGIMES:
        named |= {f"D_{shock}_{regime}": priors.D for shock in dimensions.shocks}
        named |= {f"T_{a}_{b}_{regime}": priors.T for a, b in combinations(correlated, 2)}
    named |= {f"error_{name}": priors.measurement_error for name in chosen.measurement_errors}
    data = sample[chosen.observables]
    return Problem.on(
        data - data.mean(),  # the model has one trend, and the data have several
        model_options=options,
        calibration=calibration,
        priors=named,
        start=_in_both_regimes(chosen.start, named),
        covariance="triangular",
        shock_scales=chosen.shock_scales,
        break_period=settings.break_period,
    )


def _in_both_regimes(values: Mapping[str, float], names: Container[str]) -> dict[str, float]:
    shared = {name: value for name, value in values.items() if f"{name}_pre" in names}
    doubled = {f"{name}_{regime}": shared[name] for name in shared for regime in REGIMES}
    return doubled | {name: value for name, value in values.items() if name not in shared}
