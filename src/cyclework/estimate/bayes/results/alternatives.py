"""A specification that was tried, at its posterior mode alone. One rule serves every study."""

from collections.abc import Mapping, Sequence
from typing import Self

import pydantic

from cyclework.dsge.model import Model
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.sampler.modes import Modes, find_modes


class Peak(pydantic.BaseModel, frozen=True, extra="forbid"):
    """A problem's highest mode, with the values that a posterior table would report for it."""

    problem: Problem
    values: dict[str, float]
    converged: bool
    log_evidence: float | None = None  # by Laplace's method, if the Hessian there allows it
    on_bounds: tuple[str, ...] = ()

    @classmethod
    def of(cls, problem: Problem, modes: Modes) -> Self:
        best = modes.modes[0]
        return cls(
            problem=problem,
            values=modes.peak,
            converged=best.converged,
            log_evidence=best.log_mass if best.positive_definite else None,
            on_bounds=tuple(modes.on_bounds(problem.priors)),
        )

    @classmethod
    def search(
        cls,
        model: Model,
        problem: Problem,
        hints: Sequence[Mapping[str, float]],
        starts: int,
        seed: int,
    ) -> Self:
        """The hints share the starts. Of each, only values that the priors allow are used."""
        posterior, found = ModelLikelihood(model, problem).posterior(), []
        for index, hint in enumerate(hints[:starts]):
            around = {
                k: hint[k] for k, x in problem.priors.items() if k in hint and x.allows(hint[k])
            }
            count = len(range(index, starts, len(hints)))
            found.append(find_modes(posterior, count, seed, around, highest_only=True))
        return cls.of(problem, max(found, key=lambda each: each.modes[0].log_density))

    def solve(self, model: Model) -> SolvedModel:
        return ModelLikelihood(model, self.problem).solve(self.problem.vector(self.values))


def peak_cautions(peaks: Mapping[str, Peak]) -> str:
    """Sentences to add to a table's note, each with its leading space. Keys name the rows."""
    faults = {
        "The search stopped short of a mode": [x for x in peaks if not peaks[x].converged],
        "The mode lies on a bound of a prior": [x for x in peaks if peaks[x].on_bounds],
    }
    return "".join(f" {fault} for: {'; '.join(rows)}." for fault, rows in faults.items() if rows)
