"""Run a model's functions on symbols, to get its equations as expressions."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy

from cyclework.dsge.notation import Values
from cyclework.dsge.solution import Structure
from cyclework.errors import ModelError


class Assignment(NamedTuple):
    """One line of the steady state. For an unknown, `value` is the starting guess."""

    symbol: sympy.Symbol
    value: sympy.Expr
    is_unknown: bool = False


class Recorder(Values):
    """Values that can be set. Each one set becomes a new symbol, so expressions stay short."""

    def __init__(self, values: Mapping[str, Any], lines: list[Assignment]) -> None:
        super().__init__(values)
        self.__dict__.update(_lines=lines, _given=frozenset(values))

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self._given:
            raise ModelError(
                f"The steady state sets `{name}`, which is also declared as a parameter. "
                "Leave it out of `parameters`."
            )
        self._values[name] = self._record(value, is_unknown=False)

    __setattr__ = __setitem__

    def unknown(self, guess: Any) -> Any:
        """A value that Newton's method finds, from the residuals that the steady state returns."""
        return self._record(guess, is_unknown=True)

    def _record(self, value: Any, is_unknown: bool) -> sympy.Symbol:
        symbol = sympy.Symbol(f"step{len(self._lines)}")
        self._lines.append(Assignment(symbol, sympy.sympify(value), is_unknown))
        return symbol


@dataclass(frozen=True, eq=False)
class Declaration:
    """A model, written once as its nonlinear equilibrium conditions. See docs/models.md.

    equations(lag, now, lead, p)   residuals by name, one per variable; leads are expectations
    steady_state(s, p)             sets each variable on `s`, and any derived parameter on `p`;
                                   returns one residual for each `s.unknown(guess)` it used
    persistence(p)                 P of the exogenous VAR(1), or its diagonal
    observables(lag, now, p)       measured series by name
    levels                         variables approximated in levels; all others are in logs
    """

    name: str
    variables: Sequence[str]
    exogenous: Sequence[str]
    parameters: Sequence[str]
    equations: Callable[[Any, Any, Any, Any], Mapping[str, Any]]
    steady_state: Callable[[Any, Any], Sequence[Any] | None]
    persistence: Callable[[Any], Sequence[Any]]
    observables: Callable[[Any, Any, Any], Mapping[str, Any]] | None = None
    levels: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Trace:
    """A declaration as expressions. `lag`, `now`, `lead` and `parameters` give the symbols."""

    declaration: Declaration
    lag: dict[str, sympy.Symbol]
    now: dict[str, sympy.Symbol]
    lead: dict[str, sympy.Symbol]
    parameters: dict[str, sympy.Symbol]
    steady_lines: list[Assignment]
    steady_residuals: list[sympy.Expr]
    steady_values: dict[str, sympy.Symbol]  # the line that gives each variable
    derived_values: dict[str, sympy.Symbol]  # and each derived parameter
    equations: dict[str, sympy.Expr]
    persistence: sympy.Matrix
    observables: dict[str, sympy.Expr]

    @cached_property
    def structure(self) -> Structure:
        model, names = self.declaration, list(self.now)
        solved = _symbols_in(self.equations)
        measured = _symbols_in(self.observables)
        backward = [i for i, name in enumerate(names) if self.lag[name] in solved]
        extra = [i for i, name in enumerate(names) if self.lag[name] in measured - solved]
        forward = [i for i, name in enumerate(model.variables) if self.lead[name] in solved]
        return Structure(
            model.name,
            tuple(self.equations),
            tuple(names),
            tuple(model.exogenous),
            tuple(self.observables),
            tuple(self.parameters),
            *(np.array(each, np.int64) for each in (forward, backward, backward + extra)),
        )


def trace(model: Declaration) -> Trace:
    names = [*model.variables, *model.exogenous]
    _check_names(model, names)
    lines: list[Assignment] = []
    s, p = Recorder({}, lines), Recorder(_symbols("p", model.parameters), lines)
    residuals = [sympy.sympify(each) for each in model.steady_state(s, p) or ()]
    derived = {name: step for name, step in p._values.items() if name not in model.parameters}
    parameters = _symbols("p", [*model.parameters, *derived])
    lag, now, lead = (_symbols(timing, names) for timing in ("lag", "now", "lead"))
    equations = model.equations(Values(lag), Values(now), Values(lead), Values(parameters))
    observe = model.observables or (lambda *_: {})
    persistence = sympy.Matrix(model.persistence(Values(parameters)))
    traced = Trace(
        model,
        lag,
        now,
        lead,
        parameters,
        lines,
        residuals,
        {name: s._values[name] for name in names if name in s._values},
        derived,
        _expressions(equations),
        persistence if persistence.is_square else sympy.diag(*persistence),
        _expressions(observe(Values(lag), Values(now), Values(parameters))),
    )
    if fault := _fault(traced):
        raise ModelError(f"The {model.name} model {fault}.")
    return traced


def _check_names(model: Declaration, names: list[str]) -> None:
    for group in (names, list(model.parameters)):
        if bad := {name for name in group if group.count(name) > 1 or not name.isidentifier()}:
            raise ModelError(
                f"In the {model.name} model, {', '.join(sorted(bad))} is declared twice or is no "
                "identifier. Rename it."
            )
    if stray := set(model.levels) - set(names):
        raise ModelError(
            f"`levels` of the {model.name} model names {', '.join(sorted(stray))}, which is no "
            "variable. Check its spelling."
        )


def _fault(traced: Trace) -> str | None:
    model = traced.declaration
    n, unknowns = len(model.variables), sum(line.is_unknown for line in traced.steady_lines)
    used = _symbols_in(traced.equations)
    if len(traced.equations) != n:
        return f"has {len(traced.equations)} equations for {n} variables. Give one for each"
    if unset := [name for name in traced.now if name not in traced.steady_values]:
        return f"has no steady state for {', '.join(unset)}. Set it in `steady_state`"
    if unknowns != len(traced.steady_residuals):
        return f"has {unknowns} steady-state unknowns. Return as many residuals"
    if traced.persistence.rows != len(model.exogenous):
        return "needs one row of `persistence` for each exogenous variable"
    if lagged := [name for name in model.exogenous if traced.lag[name] in used]:
        return f"lags the exogenous {', '.join(lagged)}. Add a variable equal to it, and lag that"
    return None


def _symbols(prefix: str, names: Sequence[str]) -> dict[str, sympy.Symbol]:
    return {name: sympy.Symbol(f"{prefix}_{name}") for name in names}


def _expressions(named: Mapping[str, Any]) -> dict[str, sympy.Expr]:
    return {name: sympy.sympify(value) for name, value in named.items()}


def _symbols_in(named: Mapping[str, sympy.Expr]) -> set[sympy.Symbol]:
    return set().union(*(expression.free_symbols for expression in named.values()))
