"""The names and timing of a model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclework.errors import ModelError


@dataclass(frozen=True, eq=False)
class Structure:
    """Names and timing: all about a model that its parameters do not change."""

    name: str
    equations: tuple[str, ...]
    variables: tuple[str, ...]  # the endogenous ones, then the exogenous
    exogenous: tuple[str, ...]
    observables: tuple[str, ...]
    parameters: tuple[str, ...]  # those given, then those that the steady state sets
    forward: np.ndarray  # positions of the variables with a lead
    backward: np.ndarray  # positions of those with a lag
    carried: np.ndarray  # `backward`, then those lagged only in the observables
    levels: tuple[str, ...] = ()  # the variables that are not approximated in logs

    @cached_property
    def in_levels(self) -> np.ndarray:
        """For each column of the Jacobian, its variable's position, or -1 if that is in logs."""
        n, every = len(self.equations), np.arange(len(self.variables))
        columns = np.concatenate([every[:n], self.forward, self.backward, every[n:], every[n:]])
        return np.where(np.isin(columns, self.positions(*self.levels)), columns, -1)

    @cached_property
    def states(self) -> tuple[str, ...]:
        return (*(f"{self.variables[i]}(-1)" for i in self.carried), *self.exogenous)

    def positions(self, *names: str) -> list[int]:
        """Where these variables stand among `variables`."""
        if unknown := [name for name in names if name not in self._position]:
            raise ModelError(
                f"The {self.name} model has no variable {', '.join(map(str, unknown))}. "
                f"It has: {', '.join(self.variables)}."
            )
        return [self._position[name] for name in names]

    @cached_property
    def _position(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.variables)}
