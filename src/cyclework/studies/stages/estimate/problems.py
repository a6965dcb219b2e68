"""The Bayesian problems of sections 9.2 and 11, our extension, and the modes of their variants."""

from collections.abc import Container, Mapping
from itertools import combinations

import pandas as pd
import pydantic

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.alternatives import Peak
from cyclework.estimate.bayes.results.estimates import Estimate, Fitted
from cyclework.estimate.bayes.sampler.modes import Modes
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
    Observed,
    ObservedVariant,
    PriorSettings,
    TriedVariant,
)

_WITH_COSTS = {"adjustment_costs": True}


def state_problems(
    sample: pd.DataFrame,
    shares: pd.DataFrame,
    calibration: CalibrationSettings,
    settings: EstimationSettings,
) -> dict[str, Problem | Holdout]:
    """Workflow step: each case's problem, and its holdout."""
    main = main_parameters(calibration) | shares[MAIN_CASE].to_dict()
    one_sector = one_sector_parameters(calibration, shares.loc["alpha_1", ONE_SECTOR])
    models = {
        MAIN_CASE: (main_options(calibration), main),
        EXTENDED: (main_options(calibration) | _WITH_COSTS, main),
        ONE_SECTOR: ({"sectors": 1, "stages": 0}, one_sector),
    }
    products: dict[str, Problem | Holdout] = {}
    for case, model in models.items():
        products[case] = problem = _problem(case, sample, *model, settings)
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


def observing(
    problem: Problem, sample: pd.DataFrame, seen: Observed, priors: PriorSettings
) -> Problem:
    """The same model and priors on other series.

    The model has one trend and the data have several, so each series loses its own mean.
    """
    data = sample[seen.observables]
    kept = {name: p for name, p in problem.priors.items() if not name.startswith("error_")}
    errors = {f"error_{name}": priors.measurement_error for name in seen.measurement_errors}
    return problem.seeing(data - data.mean(), priors=kept | errors)


def respecified(problem: Problem, tried: TriedVariant, priors: PriorSettings) -> Problem:
    """The main case, perhaps with adjustment costs or another prior on T."""
    if tried.adjustment_cost:
        options = problem.model_options | _WITH_COSTS
        named = problem.priors | dict.fromkeys(_dimensions(options).costs, tried.adjustment_cost)
        problem = problem.model_copy(update={"model_options": options, "priors": named})
    return with_prior_on_T(problem, tried.T or priors.T)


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
    other = "_post" if regime == "pre" else "_pre"
    after = problem.sample.index >= pd.Period(problem.break_period)
    return problem.seeing(
        problem.sample[after == (regime == "post")],
        calibration=problem.calibration | targets(calibration, regime),
        priors={
            name.removesuffix(f"_{regime}"): prior
            for name, prior in problem.priors.items()
            if not name.endswith(other)
        },
        start={},
        break_period=None,
    )


def _problem(
    case: str,
    sample: pd.DataFrame,
    options: dict[str, int],
    calibration: dict[str, float],
    settings: EstimationSettings,
) -> Problem:
    chosen, priors = getattr(settings, case), settings.priors
    dimensions = _dimensions(options)
    named = {"varrho": priors.varrho} if dimensions.S else {}
    named |= {f"rho_{shock}": priors.persistence for shock in dimensions.shocks}
    named |= dict.fromkeys(dimensions.costs, priors.adjustment_cost)
    correlated = [shock for shock in dimensions.shocks if shock not in chosen.uncorrelated]
    for regime in REGIMES:
        named |= {f"D_{shock}_{regime}": priors.D for shock in dimensions.shocks}
        named |= {f"T_{a}_{b}_{regime}": priors.T for a, b in combinations(correlated, 2)}
    unobserved = Problem.on(
        sample[[]],
        model_options=options,
        calibration=calibration,
        priors=named,
        start=_in_both_regimes(chosen.start, named),
        covariance="triangular",
        shock_scales=chosen.shock_scales,
        break_period=settings.break_period,
    )
    return observing(unobserved, sample, chosen, priors)


def _dimensions(options: Mapping[str, int]) -> Dimensions:
    costly = bool(options.get("adjustment_costs"))
    return Dimensions(options["sectors"], options["stages"], adjustment_costs=costly)


def _in_both_regimes(values: Mapping[str, float], names: Container[str]) -> dict[str, float]:
    shared = {name: value for name, value in values.items() if f"{name}_pre" in names}
    doubled = {f"{name}_{regime}": shared[name] for name in shared for regime in REGIMES}
    return doubled | {name: value for name, value in values.items() if name not in shared}


class VariantModes(pydantic.BaseModel, frozen=True, extra="forbid"):
    observables: dict[str, Peak]
    subsamples: list[Peak]  # before the break, and after
    tried: dict[str, Peak]


def variant_peak(
    problem: Problem,
    modes: Modes,
    sample: pd.DataFrame,
    priors: PriorSettings,
    variant: TriedVariant | ObservedVariant,
    starts: int,
    seed: int,
) -> Peak:
    """Workflow step, as are the next two. `problem` and `modes` are the main case's."""
    if isinstance(variant, TriedVariant):
        problem = respecified(problem, variant, priors)
    return _search(observing(problem, sample, variant, priors), modes.peak, starts, seed)


def subsample_peak(
    regime: str,
    problem: Problem,
    modes: Modes,
    calibration: CalibrationSettings,
    starts: int,
    seed: int,
) -> Peak:
    return _search(
        side_problem(problem, regime, calibration), within(modes.peak, regime), starts, seed
    )


def gather_peaks(
    observables: dict[str, Peak], subsamples: list[Peak], tried: dict[str, Peak]
) -> VariantModes:
    return VariantModes(observables=observables, subsamples=subsamples, tried=tried)


def _search(variant: Problem, main: Mapping[str, float], starts: int, seed: int) -> Peak:
    """Half of the searches begin around the main case's mode, the rest at high persistence."""
    persistent = {name: 0.9 for name in variant.priors if name.startswith("rho_")}
    persistent["varrho"] = 100  # some choices have their highest mode in the hundreds
    return Peak.search(model_of(variant), variant, [main, persistent], starts, seed)
