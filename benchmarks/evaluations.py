"""Our likelihood of a New Keynesian model, timed with and without its gradient."""

import itertools

import numpy as np

from benchmarks.medium_model import MEDIUM
from benchmarks.simulated import SimulatedCase
from benchmarks.small_model import SMALL
from benchmarks.timing import seconds_a_call
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood

CASES = {"small": SMALL, "medium": MEDIUM}


class Evaluations:
    def __init__(self, case: SimulatedCase) -> None:
        self.case, self.problem = case, case.problem()
        self.likelihood = ModelLikelihood(case.model, self.problem)
        self.points = points_near(self.problem.vector(case.values))
        self._stream = itertools.cycle(self.points)

    def likelihood_seconds(self) -> float:
        return seconds_a_call(lambda: self.likelihood.value(next(self._stream)))

    def gradient_seconds(self) -> float:
        return seconds_a_call(lambda: self.likelihood.value_and_gradient(next(self._stream)))


def points_near(centre: np.ndarray) -> np.ndarray:
    """Rows that differ in every parameter, so that nothing can be kept from one to the next."""
    return centre * (1 + 1e-6 * np.random.default_rng(0).standard_normal((50, len(centre))))
