"""A model in scalar equations, differentiated exactly."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dsge.declaring.recording import Recording
from cyclework.dsge.declaring.tracing import Declaration, Trace, trace
from cyclework.dsge.solution import Solution, solve
from cyclework.dsge.solving.linearization import (
    Linearization,
    Structure,
    check_steady_state,
    eigenvalues,
)
from cyclework.dsge.solving.tapes import derivatives_at, steady_state_at
from cyclework.errors import ModelError
from cyclework.inputs.labels import listed, require_unique
from cyclework.inputs.numbers import as_floats, as_number

Parameters: TypeAlias = Mapping[str, float] | pd.Series | np.ndarray | Sequence[float]


class Model(Summarized, Declaration):
    """A model, written once as its nonlinear equilibrium conditions.

    Its functions are run once, on symbols, when it is first used. Values are read as `now.k` or
    `now["k"]`.

    Args:
        name: For messages and summaries.
        variables: Names of the endogenous variables.
        exogenous: Names of the exogenous ones. Each has one innovation, which bears its name.
        parameters: Names of the parameters that `solve` takes.
        equations: `equations(lag, now, lead, p)` returns residuals by name, one per variable.
            Leads are expectations.
        steady_state: `steady_state(s, p)` sets each variable on `s`, and any derived parameter on
            `p`. It returns one residual for each `s.unknown(guess)` that it used.
        persistence: `persistence(p)` returns P of the exogenous variables' VAR(1), or its
            diagonal, as a list or by name.
        observables: `observables(lag, now, p)` returns measured series by name.
        levels: The variables approximated in levels. All others are in logs.
        helpers: Variables that only carry another to a further date, as in `{"x1": ("x", -1)}`.
            Tables leave them out, and call the lag of that one `x(-2)`.
        tolerance: A residual that the steady state may leave in any equation, beyond rounding.

    Raises:
        CycleworkError: On first use, if the model is ill-declared. The message gives the line
            and the form that works.

    Example:
        >>> import cyclework as cw
        >>> def at_rest(s, p):
        ...     s.dividend, s.price = 1, p.beta / (1 - p.beta)
        >>> model = cw.Model(
        ...     name="tree",
        ...     variables=["price"],
        ...     exogenous=["dividend"],
        ...     parameters=["beta"],
        ...     equations=lambda lag, now, lead, p: {
        ...         "pricing": now.price - p.beta * (lead.price + lead.dividend)
        ...     },
        ...     steady_state=at_rest,
        ...     persistence=lambda p: [0.5],
        ... )
        >>> model.solve({"beta": 0.75}).loadings("price").round(3).tolist()
        [[0.2]]
    """

    @cached_property
    def trace(self) -> Trace:
        """The model's functions as expressions."""
        return trace(self)

    @cached_property
    def structure(self) -> Structure:
        """The model's names and timing."""
        return self.trace.structure

    def solve(self, parameters: Parameters) -> Solution:
        """Solve the first-order approximation at the steady state.

        Args:
            parameters: Values by name, or in the declared order, which is quicker.

        Returns:
            The unique stable solution.

        Raises:
            CycleworkError: If a parameter is missing or unknown; if the steady state does not
                exist or fails an equation; or if the model is indeterminate, unstable or singular.
        """
        return solve(self.linearize(parameters))

    def eigenvalues(self, parameters: Parameters) -> pd.DataFrame:
        """The roots behind a solution, or behind the lack of one.

        Args:
            parameters: As for `solve`.

        Returns:
            A row for each root, with columns block, modulus, real, imaginary and stable. A unique
            solution needs as many stable roots in the block "equations" as there are lagged
            variables. The block "exogenous" holds the roots of the persistence.

        Raises:
            CycleworkError: If there is no steady state, or the model is singular.
        """
        return eigenvalues(self.linearize(parameters))

    def linearize(
        self, parameters: Parameters, at: Mapping[str, float] | None = None
    ) -> Linearization:
        """Derivatives at the steady state, which is checked against every equation.

        `at` moves the named variables, at all three dates, to other values; nothing is checked.
        """
        recording, given = self._recording, self.vector(parameters)
        fault, values, every_parameter = steady_state_at(recording.steady_state, given)
        if fault:
            raise ModelError(self._no_steady_state(fault, values))
        for name, value in () if at is None else at.items():
            number = value if isinstance(value, float) else as_number(value, f"the value of {name}")
            values[self.structure.positions(name)[0]] = number
        finite, *derivatives = derivatives_at(recording.derivatives, values, every_parameter)
        if not finite:  # perhaps for a power of zero, whose usual slope divides by it
            tapes = self._recording_for_zero_bases.derivatives
            _, *derivatives = derivatives_at(tapes, values, every_parameter)
        linear = Linearization(self.structure, values, every_parameter, *derivatives)
        if at is None:
            check_steady_state(linear, float(self.tolerance))
        return linear

    def vector(self, parameters: Parameters) -> np.ndarray:
        """The parameters as an array in the declared order."""
        shape = (len(self.parameters),)
        is_array = type(parameters) is np.ndarray  # a masked one is not
        if is_array and parameters.dtype == float and parameters.shape == shape:  # type: ignore[union-attr]
            return np.ascontiguousarray(parameters)
        if isinstance(parameters, Mapping | pd.Series):
            require_unique(list(parameters.keys()), "the parameters")
            if stray := set(parameters.keys()) - set(self.parameters):
                raise self._takes(f"has no parameter {listed(sorted(map(str, stray)))}")
            if absent := set(self.parameters) - set(parameters.keys()):
                raise self._takes(f"lacks a value for {', '.join(sorted(absent))}")
            parameters = [parameters[name] for name in self.parameters]
        values = as_floats(parameters, "the parameters", missing=True, infinite=True)
        if values.shape != shape:
            raise self._takes(f"got an array of shape {values.shape}")
        if missing := [name for name, x in zip(self.parameters, values, strict=True) if x != x]:
            raise self._takes(f"lacks a value for {', '.join(missing)}")
        return values

    def _summary(self) -> Parts:
        try:
            s, equations = self.structure, self.trace.equations
        except ModelError as fault:
            return [f"The {self.name} model, which is ill-declared", str(fault)]
        in_levels = [name for name in s.levels if name not in s.helpers]
        groups = {
            "Variables": s.shown,
            "Exogenous": s.exogenous,
            "In levels, not logs": ["all"] if s.levels == s.variables else in_levels,
            "Parameters": self.parameters,
            "Set by the steady state": s.parameters[len(self.parameters) :],
            "Observables": s.observables,
        }
        return [
            f"The {self.name} model",
            *(f"{group}: {listed(names, 60)}" for group, names in groups.items() if len(names)),
            "Equations:",
            *(f"  [{x}] 0 = {_written(equations[x], s)}" for x in equations if x not in s.helpers),
        ]

    @cached_property
    def _recording(self) -> Recording:
        return Recording(self.trace)

    @cached_property
    def _recording_for_zero_bases(self) -> Recording:
        return Recording(self.trace, zero_bases=True)

    def _takes(self, fault: str) -> ModelError:
        names = ", ".join(self.parameters) or "none"
        return ModelError(f"The {self.name} model {fault}. It takes: {names}.")

    def _no_steady_state(self, fault: int, values: np.ndarray) -> str:
        cause, remedy = "Newton's method found none", ""
        if fault > 0:
            name, value = self.structure.variables[fault - 1], values[fault - 1]
            cause = f"{name} would be {value:.4g}"
            if np.isfinite(value):
                remedy = f" If {name} may be zero or negative, it has no log: name it in `levels`."
        return (
            f"At these parameters the {self.name} model has no steady state: {cause}. "
            f"Change the parameters.{remedy}"
        )


def _written(formula: object, structure: Structure) -> str:
    """With dates as papers write them, and cut short if it is long."""

    def dated(symbol: re.Match[str]) -> str:
        shifts = {"lag": -1, "now": 0, "lead": 1}
        return symbol[2] if symbol[1] == "p" else structure.dated(symbol[2], shifts[symbol[1]])

    text = re.sub(r"\b(p|lag|now|lead)_(\w+)", dated, str(formula))
    return textwrap.shorten(text, 240, placeholder=" ...")
