"""An estimate together with the model at a selection of its draws."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.model_likelihood import ModelLikelihood, SolvedModel
from cyclework.estimate.bayes.problem import Problem
from cyclework.studies.inventories.model import build_model

# A side of nu = 0 with fewer of the draws than this gets no band of its own.
_LEAST_SHARE = 0.05


@dataclass(frozen=True)
class Fitted:
    estimate: Estimate
    likelihood: ModelLikelihood
    economies: list[SolvedModel]

    @classmethod
    def of(cls, estimate: Estimate, draws: int, observing: pd.DataFrame | None = None) -> Self:
        """`observing` replaces the sample, to simulate series that the estimation did not see."""
        problem = estimate.problem
        if observing is not None:
            fields = problem.model_dump(exclude={"first_period", "observations"})
            problem = Problem.on(observing, **fields)
        likelihood = ModelLikelihood(build_model(**problem.model_options), problem)
        return cls(estimate, likelihood, [likelihood.economy(x) for x in estimate.thinned(draws)])

    @property
    def span(self) -> str:
        return f"{self.likelihood.periods[0]}-{self.likelihood.periods[-1]}"

    @property
    def share_of_complements(self) -> float:
        """The posterior probability that nu is positive."""
        nu = self.estimate.draws.get("nu", pd.Series([self.estimate.problem.calibration.get("nu")]))
        return float((nu > 0).mean())

    def by_sign_of_nu(self) -> dict[str, list[SolvedModel]]:
        """The draws on each side of nu = 0, across which eM moves M in opposite directions."""
        share = self.share_of_complements
        sides = {
            f"{name} ({probability:.0%} of draws)": [
                each for each in self.economies if (each.solution.parameters["nu"] > 0) == positive
            ]
            for name, positive, probability in (
                ("Complements, ν > 0", True, share),
                ("Substitutes, ν < 0", False, 1 - share),
            )
        }
        least = _LEAST_SHARE * len(self.economies)
        return {label: draws for label, draws in sides.items() if len(draws) >= least}
