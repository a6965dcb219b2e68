"""Posterior modes under other choices: of observables, of specification, and of subsample."""

from collections.abc import Mapping

import pandas as pd
import pydantic

from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.results.alternatives import Peak
from cyclework.estimate.bayes.sampler.modes import Modes
from cyclework.studies.stages.estimate.problems import (
    model_of,
    observing,
    respecified,
    side_problem,
    within,
)
from cyclework.studies.stages.settings import (
    CalibrationSettings,
    ObservedVariant,
    PriorSettings,
    TriedVariant,
)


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
