"""The Bayesian problems of sections 9.2 and 11."""

from collections.abc import Container, Mapping
from itertools import combinations

import pandas as pd

from cyclework.estimate.bayes.model_likelihood import ModelLikelihood
from cyclework.estimate.bayes.problem import Problem
from cyclework.studies.stages.layout import Layout
from cyclework.studies.stages.model import build_model
from cyclework.studies.stages.parameters import (
    Period,
    one_sector_parameters,
    targets,
    two_sector_options,
    two_sector_parameters,
)
from cyclework.studies.stages.settings import Calibration, Estimation, Fit, Observed, Priors

REGIMES: tuple[Period, ...] = ("pre", "post")


def state_problems(
    sample: pd.DataFrame, shares: pd.DataFrame, calibration: Calibration, settings: Estimation
) -> dict[str, Problem]:
    """The model with sectors and stages, and the one without."""
    two_sector = two_sector_parameters(calibration, shares["benchmark"].to_dict())
    one_sector = one_sector_parameters(calibration, shares.loc["alpha_1", "one_sector"])
    return {
        "benchmark": _problem(
            sample, two_sector_options(calibration), two_sector, settings.benchmark, settings
        ),
        "one_sector": _problem(
            sample, {"sectors": 1, "stages": 0}, one_sector, settings.one_sector, settings
        ),
    }


def likelihood_of(problem: Problem) -> ModelLikelihood:
    return ModelLikelihood(build_model(**problem.model_options), problem)


def observing(problem: Problem, sample: pd.DataFrame, seen: Observed, priors: Priors) -> Problem:
    """The same model and priors on other series.

    The model has one trend and the data have several, so each series loses its own mean.
    """
    data = sample[seen.observables]
    kept = {name: p for name, p in problem.priors.items() if not name.startswith("error_")}
    errors = {f"error_{name}": priors.measurement_error for name in seen.measurement_errors}
    return _on(data - data.mean(), problem, priors=kept | errors)


def subsample(problem: Problem, regime: Period, calibration: Calibration) -> Problem:
    """One side of the break alone, with that side's covariance and inventory-sales targets."""
    other = "_post" if regime == "pre" else "_pre"
    after = problem.sample.index >= pd.Period(problem.break_period)
    return _on(
        problem.sample[after == (regime == "post")],
        problem,
        calibration=problem.calibration | targets(calibration, regime),
        priors={
            name.removesuffix(f"_{regime}"): prior
            for name, prior in problem.priors.items()
            if not name.endswith(other)
        },
        start={},
        break_period=None,
    )


def within(values: Mapping[str, float], regime: Period) -> dict[str, float]:
    """Full-sample parameters under the names that they have in `subsample`."""
    return {name.removesuffix(f"_{regime}"): value for name, value in values.items()}


def _problem(
    sample: pd.DataFrame,
    options: dict[str, int],
    calibration: dict[str, float],
    fit: Fit,
    settings: Estimation,
) -> Problem:
    layout, priors = Layout(options["sectors"], options["stages"]), settings.priors
    named = {"varrho": priors.varrho} if layout.S else {}
    named |= {f"rho_{shock}": priors.persistence for shock in layout.shocks}
    correlated = [shock for shock in layout.shocks if shock not in fit.uncorrelated]
    for regime in REGIMES:
        named |= {f"D_{shock}_{regime}": priors.D for shock in layout.shocks}
        named |= {f"T_{a}_{b}_{regime}": priors.T for a, b in combinations(correlated, 2)}
    unobserved = Problem.on(
        sample[[]],
        model_options=options,
        calibration=calibration,
        priors=named,
        start=_in_both_regimes(fit.start, named),
        covariance="triangular",
        shock_scales=fit.shock_scales,
        break_period=settings.break_period,
    )
    return observing(unobserved, sample, fit, priors)


def _in_both_regimes(values: Mapping[str, float], names: Container[str]) -> dict[str, float]:
    shared = {name: value for name, value in values.items() if f"{name}_pre" in names}
    doubled = {f"{name}_{regime}": shared[name] for name in shared for regime in REGIMES}
    return doubled | {name: value for name, value in values.items() if name not in shared}


def _on(data: pd.DataFrame, problem: Problem, **changes: object) -> Problem:
    fields = problem.model_dump(exclude={"first_period", "observations"})
    return Problem.on(data, **fields | changes)
