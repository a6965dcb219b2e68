"""A model in scalar equations, differentiated symbolically and compiled."""

from collections.abc import Mapping
from functools import cached_property
from types import ModuleType

import numpy as np

from cyclework.dsge.codegen import compiled_model
from cyclework.dsge.solution import Linearization, Solution, Structure, check_steady_state, solve
from cyclework.dsge.tracing import Declaration, Trace, trace
from cyclework.errors import ModelError

Parameters = Mapping[str, float] | np.ndarray


class Model(Declaration):
    """A declared model (see `Declaration`), ready to solve.

    Parameters are given by name, or as an array in the declared order, which is quicker.
    The first call compiles the model; later ones, in any process, find it in a cache.
    """

    @cached_property
    def trace(self) -> Trace:
        return trace(self)

    @cached_property
    def structure(self) -> Structure:
        return self.trace.structure

    def solve(self, parameters: Parameters) -> Solution:
        """The unique stable first-order solution, or a ModelError that says why there is none."""
        return solve(self.linearize(parameters))

    def linearize(
        self, parameters: Parameters, at: Mapping[str, float] | None = None
    ) -> Linearization:
        """Derivatives at the steady state, which is checked against every equation.

        `at` moves the named variables, at all three dates, to other values; nothing is checked.
        """
        fault, values, every_parameter = self._code.steady_state(self.vector(parameters))
        if fault:
            raise ModelError(self._no_steady_state(fault, values))
        if at is not None:
            values[self.structure.positions(*at)] = list(at.values())
        derivatives = self._code.derivatives(values, every_parameter)
        linear = Linearization(self.structure, values, every_parameter, *derivatives)
        if at is None:
            check_steady_state(linear)
        return linear

    def vector(self, parameters: Parameters) -> np.ndarray:
        """The parameters as an array in the declared order."""
        if isinstance(parameters, np.ndarray):
            if parameters.shape == (len(self.parameters),):
                return np.ascontiguousarray(parameters, dtype=float)
            fault = f"got an array of shape {parameters.shape}"
        elif parameters.keys() == self._names:
            return np.array([parameters[name] for name in self.parameters], dtype=float)
        elif stray := parameters.keys() - self._names:
            fault = f"has no parameter {', '.join(sorted(stray))}"
        else:
            fault = f"lacks a value for {', '.join(sorted(self._names - parameters.keys()))}"
        raise ModelError(f"The {self.name} model {fault}. It takes: {', '.join(self.parameters)}.")

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(self.parameters)

    @cached_property
    def _code(self) -> ModuleType:
        return compiled_model(self.trace)

    def _no_steady_state(self, fault: int, values: np.ndarray) -> str:
        cause = (
            "Newton's method found none"
            if fault < 0
            else f"{self.structure.variables[fault - 1]} would be {values[fault - 1]:.4g}"
        )
        return (
            f"At these parameters the {self.name} model has no steady state: {cause}. "
            "Change the parameters."
        )
