"""The Bayesian problems: the model on each sample, and its two rivals on the whole."""

from dataclasses import dataclass
from typing import cast

import pandas as pd

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.checks.forecasts import Holdout
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.measure.left_out import blanked
from cyclework.studies.inventories.data.samples import cycles, data_ratios, split
from cyclework.studies.inventories.model.equations import USAGE_PARAMETERS, build_model
from cyclework.studies.inventories.settings import (
    CASES,
    CHECKED,
    MAIN_CASE,
    SUBSTITUTES,
    USAGE,
    Alternative,
    Case,
    ProblemSettings,
)

_NO_CHANGES = Alternative(name="none", label="None", case="full")


@dataclass(frozen=True)
class Specification:
    """The data and the settings from which every problem of the study is stated."""

    series: pd.DataFrame
    capital: pd.DataFrame | None
    stated: ProblemSettings

    def part(self, case: str) -> pd.DataFrame:
        """The series over the case's quarters."""
        parts = split(self.series, self.stated.sample)
        return parts.get(case, parts[MAIN_CASE])

    def last_training(self, share: float) -> pd.Period:
        quarters = self.part(MAIN_CASE).index
        return quarters[round(share * len(quarters)) - 1]

    def problem(
        self, case: str, changes: Alternative | None = None, until: pd.Period | None = None
    ) -> Problem:
        """With `until`, trends and ratios are those of the quarters up to that one, and the
        sample runs on to the end of the data."""
        changes, stated = changes or _NO_CHANGES, self.stated
        part = self.part(case)
        if until:
            part = blanked(self.series, stated.sample.left_out).loc[part.index[0] :]

        freed = {*changes.priors, *["nu"] * (case == SUBSTITUTES)}
        given = {name: x for name, x in stated.calibration.items() if name not in freed}
        given |= changes.calibration
        measured = (changes.capital or stated.sample.capital) == "stocks"
        ratios = data_ratios(
            part.loc[:until], stated.calibration | given, self.capital if measured else None
        )
        fixed, unused = ratios | given, () if case == USAGE else USAGE_PARAMETERS
        priors = stated.priors | stated.case_priors.get(cast(Case, case), {}) | changes.priors
        # A start that one case rules out may suit another.
        ruled_out = [
            x for x in stated.start.keys() & priors if not priors[x].allows(stated.start[x])
        ]
        skipped = {*fixed, *unused, *ruled_out}
        return Problem.on(
            cycles(part, changes.filter or stated.sample.trend, until)[stated.sample.observables],
            model_options={"usage": case == USAGE, "target": True},
            calibration={name: value for name, value in fixed.items() if name not in unused},
            priors={name: each for name, each in priors.items() if name not in (*fixed, *unused)},
            start={name: value for name, value in stated.start.items() if name not in skipped},
            shock_scales=dict.fromkeys(build_model(target=True).exogenous, 0.01),  # percent
        )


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
    last = specification.part(MAIN_CASE).index[-1]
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
