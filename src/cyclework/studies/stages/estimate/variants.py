"""Posterior modes under other choices: of observables, of specification, and of subsample."""

from collections.abc import Mapping

import pandas as pd
import pydantic

from cyclework.estimate.bayes.model_likelihood import SolvedModel
from cyclework.estimate.bayes.modes import Modes, find_modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.studies.stages.estimate.problems import (
    likelihood_of,
    observing,
    respecified,
    side_likelihoods,
    within,
)
from cyclework.studies.stages.settings import (
    REGIMES,
    CalibrationSettings,
    PriorSettings,
    VariantSettings,
)


class Peak(pydantic.BaseModel, frozen=True, extra="forbid"):
    problem: Problem
    values: dict[str, float]
    converged: bool
    log_evidence: float | None = None  # by Laplace's method, at this mode alone

    @classmethod
    def of(cls, problem: Problem, modes: Modes) -> "Peak":
        best = modes.modes[0]
        evidence = best.log_mass if best.positive_definite else None
        return cls(
            problem=problem, values=modes.peak, converged=best.converged, log_evidence=evidence
        )

    def economy(self) -> SolvedModel:
        return likelihood_of(self.problem).economy(self.problem.vector(self.values))


class VariantModes(pydantic.BaseModel, frozen=True, extra="forbid"):
    observables: dict[str, Peak]
    subsamples: list[Peak]  # before the break, and after
    tried: dict[str, Peak] = {}


def find_peaks(
    problem: Problem,
    modes: Modes,
    sample: pd.DataFrame,
    calibration: CalibrationSettings,
    priors: PriorSettings,
    settings: VariantSettings,
    seed: int,
) -> VariantModes:
    """Workflow step. `problem` and `modes` are the main case's."""
    persistent = {name: 0.9 for name in problem.priors if name.startswith("rho_")}
    persistent["varrho"] = 100  # some choices have their highest mode in the hundreds

    def search(variant: Problem, main: Mapping[str, float]) -> Peak:
        posterior, near = likelihood_of(variant).posterior(), (settings.starts + 1) // 2
        hints = ({k: x[k] for k in variant.priors if k in x} for x in (main, persistent))
        found = [
            find_modes(posterior, starts, seed, hint, highest_only=True)
            for starts, hint in zip((near, settings.starts - near), hints, strict=True)
            if starts
        ]
        return Peak.of(variant, max(found, key=lambda each: each.modes[0].log_density))

    return VariantModes(
        observables={
            case.name: search(observing(problem, sample, case, priors), modes.peak)
            for case in settings.cases
        },
        subsamples=[
            search(side.problem, within(modes.peak, regime))
            for side, regime in zip(side_likelihoods(problem, calibration), REGIMES, strict=True)
        ],
        tried={
            each.name: search(respecified(problem, sample, each, priors), modes.peak)
            for each in settings.tried
        },
    )
