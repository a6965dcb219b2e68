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
    ObservedVariant,
    PriorSettings,
    TriedVariant,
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


def observed_peak(
    problem: Problem,
    modes: Modes,
    sample: pd.DataFrame,
    priors: PriorSettings,
    variant: ObservedVariant,
    starts: int,
    seed: int,
) -> Peak:
    """Workflow step, as are the rest. `problem` and `modes` are the main case's."""
    return _search(observing(problem, sample, variant, priors), modes.peak, starts, seed)


def tried_peak(
    problem: Problem,
    modes: Modes,
    sample: pd.DataFrame,
    priors: PriorSettings,
    variant: TriedVariant,
    starts: int,
    seed: int,
) -> Peak:
    return _search(respecified(problem, sample, variant, priors), modes.peak, starts, seed)


def subsample_peak(
    regime: str,
    problem: Problem,
    modes: Modes,
    calibration: CalibrationSettings,
    starts: int,
    seed: int,
) -> Peak:
    side = side_likelihoods(problem, calibration)[REGIMES.index(regime)]
    return _search(side.problem, within(modes.peak, regime), starts, seed)


def gather_peaks(
    observables: dict[str, Peak], subsamples: list[Peak], tried: dict[str, Peak]
) -> VariantModes:
    return VariantModes(observables=observables, subsamples=subsamples, tried=tried)


def _search(variant: Problem, main: Mapping[str, float], starts: int, seed: int) -> Peak:
    """Half of the searches begin around the main case's mode, the rest at high persistence."""
    persistent = {name: 0.9 for name in variant.priors if name.startswith("rho_")}
    persistent["varrho"] = 100  # some choices have their highest mode in the hundreds
    posterior, near = likelihood_of(variant).posterior(), (starts + 1) // 2
    hints = ({k: x[k] for k in variant.priors if k in x} for x in (main, persistent))
    found = [
        find_modes(posterior, count, seed, hint, highest_only=True)
        for count, hint in zip((near, starts - near), hints, strict=True)
        if count
    ]
    return Peak.of(variant, max(found, key=lambda each: each.modes[0].log_density))
