"""The Bayesian problems: ours in growth rates, and the paper's models in detrended levels."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TypeVar, cast

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.studies.inventories.data.samples import cycles, data_ratios, log_levels, split
from cyclework.studies.inventories.model.equations import USAGE_PARAMETERS, build_model
from cyclework.studies.inventories.settings import (
    CASES,
    CHECKED,
    FULL,
    MAIN_CASE,
    USAGE,
    Alternative,
    Case,
    ProblemSettings,
)

T = TypeVar("T")
_NO_CHANGES = Alternative(name="none", label="None", case="full")
_ALMOST_ONE = 0.9999  # a unit root, in a model that keeps its steady state


@dataclass(frozen=True)
class Specification:
    """The data and the settings from which every problem of the study is stated."""

    series: pd.DataFrame
    capital: pd.DataFrame | None
    stated: ProblemSettings

    def part(self, case: str) -> pd.DataFrame:
        """The series over the case's quarters."""
        parts = split(self.series, self.stated.sample)
        return parts.get(case, parts[FULL])

    def last_training(self, share: float) -> pd.Period:
        quarters = self.part(FULL).index
        return quarters[round(share * len(quarters)) - 1]

    def problem(
        self, case: str, changes: Alternative | None = None, until: pd.Period | None = None
    ) -> Problem:
        """With `until`, means, trends and ratios are those of the quarters up to that one, and
        the sample runs on to the end of the data."""
        changes, stated, in_growth = changes or _NO_CHANGES, self.stated, case == MAIN_CASE
        part, names = self.part(case), stated.sample.observables
        if until:
            part = blanked(self.series, stated.sample.left_out).loc[part.index[0] :]

        roots = {f"rho_{shock}": _ALMOST_ONE for shock in stated.unit_roots if in_growth}
        given = {k: x for k, x in (roots | stated.calibration).items() if k not in changes.priors}
        given |= changes.calibration
        measured = (changes.capital or stated.sample.capital) == "stocks"
        ratios = data_ratios(
            part.loc[:until], stated.calibration | given, self.capital if measured else None
        )
        priors = stated.priors | stated.case_priors.get(cast(Case, case), {}) | changes.priors
        fixed = ratios | given
        priors = {name: each for name, each in priors.items() if name not in fixed}
        # A start that one case rules out may suit another.
        start = {
            name: x
            for name, x in stated.start.items()
            if name not in fixed and (name not in priors or priors[name].allows(x))
        }
        options: dict[str, object] = {"usage": case == USAGE, "target": True}
        if in_growth:
            rates = log_levels(self.series)[names].diff().loc[part.index]
            rates = blanked(rates, stated.sample.left_out).add_suffix("_growth")
            sample, options["growth"] = rates - rates.loc[:until].mean(), list(names)
        else:
            sample = cycles(part, changes.filter or stated.sample.trend, until)[names]
        problem = Problem.on(
            sample,
            model_options=options,
            calibration=_for_case(fixed, case, names),
            priors=_for_case(priors, case, names),
            start=_for_case(start, case, names),
            shock_scales=dict.fromkeys(build_model(target=True).exogenous, 0.01),  # percent
            break_period=stated.sample.break_period if in_growth else None,
        )
        return stated.pandemic.applied_to(problem)


def _for_case(named: Mapping[str, T], case: str, observed: Collection[str]) -> dict[str, T]:
    """Those that the case has. In growth rates, each s.d. breaks and errors are in growth."""
    unused = () if case == USAGE else USAGE_PARAMETERS
    kept = {name: x for name, x in named.items() if name not in unused}
    if case != MAIN_CASE:
        return {name: x for name, x in kept.items() if not name.startswith("growth_rho_")}
    renamed: dict[str, T] = {}
    for name, x in kept.items():
        kind, _, of = name.partition("_")
        if kind == "error":
            renamed |= {f"{name}_growth": x} if of in observed else {}
        elif kind == "sd" and not name.endswith(("_pre", "_post")):
            renamed |= {f"{name}_pre": x, f"{name}_post": x}
        else:
            renamed[name] = x
    return renamed


def problems(
    series: pd.DataFrame, capital: pd.DataFrame | None, stated: ProblemSettings
) -> dict[str, Problem]:
    """Workflow step."""
    specification = Specification(series, capital, stated)
    return {case: specification.problem(case) for case in CASES}


def holdouts(
    series: pd.DataFrame,
    capital: pd.DataFrame | None,
    stated: ProblemSettings,
    training_share: float,
) -> dict[str, Holdout]:
    """Workflow step."""
    specification = Specification(series, capital, stated)
    until = specification.last_training(training_share)
    last = specification.part(FULL).index[-1]
    return {
        case: Holdout(
            problem=specification.problem(case, until=until),
            trained_to=str(until),
            tested_to=str(last),
        )
        for case in CHECKED
    }


def model_of(problem: Problem) -> Model:
    return build_model(**problem.model_options)


def sign_of_nu(problem: Problem) -> int:
    """1 if the problem allows only complements, -1 if only substitutes, and 0 if either."""
    if "nu" not in problem.priors:
        return 1 if problem.calibration["nu"] > 0 else -1
    lower, upper = problem.priors["nu"].bounds
    return (lower >= 0) - (upper <= 0)
