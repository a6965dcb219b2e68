"""How the studies pass through the pandemic: with larger shocks (Lenza and Primiceri 2022)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Self

import pydantic

from cyclework.estimate.bayes.settings import Prior
from cyclework.settings import Quarter, Section

if TYPE_CHECKING:
    import pandas as pd

    from cyclework.estimate.bayes.problems.problem import Problem


class Pandemic(Section):
    """Each of the `scaled` quarters has its own factor on all shocks. The last then decays."""

    scaled: tuple[Quarter, ...]
    decay_until: Quarter | None
    scale: Prior
    decay: Prior

    @pydantic.model_validator(mode="after")
    def _check(self) -> Self:
        if list(self.scaled) != sorted(set(self.scaled)):
            raise ValueError("name each of the scaled quarters once, and in order")
        if self.scaled and self.decay_until and self.decay_until <= self.scaled[-1]:
            raise ValueError("decay_until must come after the scaled quarters, or be null")
        if self.scale.bounds[0] < 0 or self.decay.bounds[0] < 0 or self.decay.bounds[1] > 1:
            raise ValueError("the prior of scale must be positive, and that of decay within 0 to 1")
        return self

    def applied_to(self, problem: Problem) -> Problem:
        """With a scale for each such quarter that has data, and a decay if any follow the last."""
        observed = list(problem.sample.dropna(how="all").index.astype(str))
        scaled = [quarter for quarter in self.scaled if quarter in observed]
        if not scaled:
            return problem
        until = min(self.decay_until or scaled[-1], observed[-1])
        decays = until > scaled[-1]
        priors = {f"scale_{quarter}": self.scale for quarter in scaled}
        return problem.seeing(
            problem.sample,
            priors=problem.priors | priors | ({"scale_decay": self.decay} if decays else {}),
            scaled_periods=scaled,
            decay_until=until if decays else None,
        )


def usual(sample: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    """A table by quarter, with nothing in those in which the problem scales the shocks."""
    return sample.drop(problem.unusual_periods, errors="ignore").reindex(sample.index)


def scaled_note(problem: Problem, words: str = "The shocks are scaled in") -> str:
    """A sentence to add to a note, with its leading space; nothing if no quarter is scaled."""
    scaled = problem.unusual_periods
    return f" {words} the pandemic, {scaled[0]} to {scaled[-1]}." if scaled else ""


def scale_label(name: str) -> str:
    when = name.removeprefix("scale_")
    return "Decay of the scale" if when == "decay" else f"Scale, {when}"


def scale_labels(problem: Problem) -> dict[str, str]:
    return {name: scale_label(name) for name in problem.priors if name.startswith("scale_")}
