"""Which of a problem's named parameters goes where in the model and its noise."""

import numpy as np

from cyclework.dsge.model import Model
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problem import Problem


class Places:
    """Positions of named parameters, with a record of the names that were asked for."""

    def __init__(self, problem: Problem, names: list[str]) -> None:
        if both := problem.priors.keys() & problem.calibration.keys():
            raise ConfigError(
                f"{', '.join(sorted(both))} has both a prior and a calibrated value. Remove one."
            )
        self.problem, self.names = problem, names
        self.zero, self.asked = len(self.names), set[str]()

    def of(self, name: str, suffix: str = "", optional: bool = False) -> int:
        name = name + suffix if name + suffix in self.names else name
        self.asked.add(name)
        if name in self.names:
            return self.names.index(name)
        if optional:
            return self.zero
        raise ConfigError(f"Parameter {name}{suffix} needs a prior or a calibrated value. Add one.")

    def of_shocks(self, model: Model, suffix: str) -> np.ndarray:
        own, cross = ("D", "T") if self.problem.covariance == "triangular" else ("sd", "corr")
        places = np.full((len(model.exogenous),) * 2, self.zero)
        for i, shock in enumerate(model.exogenous):
            places[i, i] = self.of(f"{own}_{shock}", suffix)
            for j, later in enumerate(model.exogenous[i + 1 :], i + 1):
                places[i, j] = self.of(f"{cross}_{shock}_{later}", suffix, optional=True)
        given = places[places != self.zero].tolist()
        if twice := [self.names[place] for place in given if given.count(place) > 1]:
            raise ConfigError(f"{twice[0]} could be of two pairs of shocks. Rename a shock.")
        return places

    def refuse_unused(self, model: Model) -> None:
        stray = [name for name in self.names if name not in self.asked]
        stray += [name for name in self.problem.shock_scales if name not in model.exogenous]
        stray += [name for name in self.problem.start if name not in self.problem.priors]
        if stray:
            raise ConfigError(
                f"The {model.name} estimation has no use for {', '.join(stray)}. Remove it or "
                f"check its spelling; the parameters are: {', '.join(sorted(self.asked))}."
            )
