"""A file's equations and steady state as an ordinary `Model`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from cyclework.dsge.declaring.notation import log
from cyclework.dsge.declaring.symbols import expression
from cyclework.dsge.model import Model
from cyclework.dynare.reading.equations import Equations
from cyclework.dynare.reading.formulas import Formula, Name, symbolic
from cyclework.dynare.reading.program import Program
from cyclework.dynare.reading.steady_state import SteadyState, Step


@dataclass(frozen=True)
class _Functions:
    """`given` and `derived` lead from a parameter's name in the file to its name in the model."""

    formulas: dict[str, Formula]
    steps: list[Step]
    residuals: list[Formula]
    given: Mapping[str, str]
    derived: Mapping[str, str]
    shocks: list[str]
    observed: list[str]
    in_logs: bool

    def equations(self, lag: Any, now: Any, lead: Any, p: Any) -> dict[str, Any]:
        parameters = {**self.given, **self.derived}

        @cache
        def symbol(x: Name) -> Any:
            holder = p if x.name in parameters else (now, lead, lag)[x.shift]
            return expression(holder[parameters.get(x.name, x.name)])

        return {name: symbolic(formula, symbol) for name, formula in self.formulas.items()}

    def steady_state(self, s: Any, p: Any) -> list[Any]:
        known = {name: expression(p[own]) for name, own in self.given.items()}
        for name, formula, is_guess in self.steps:
            value = symbolic(formula, lambda x: known[x.name])
            s[name] = s.unknown(value) if is_guess else value
            known[name] = expression(s[name])
        for name, own in self.derived.items():
            p[own] = known[name]
        return [symbolic(formula, lambda x: known[x.name]) for formula in self.residuals]

    def persistence(self, _: Any) -> list[int]:
        return [0] * len(self.shocks)

    def observables(self, _: Any, now: Any, __: Any) -> dict[str, Any]:
        return {name: log(now[name]) if self.in_logs else now[name] for name in self.observed}


def declared_model(
    program: Program, equations: Equations, rest: SteadyState, renamed: Mapping[str, str]
) -> Model:
    """`renamed` holds the parameters that cannot keep their names."""
    in_logs = "loglinear" in program.solving.options
    given = {name: renamed.get(name, name) for name in rest.given}
    derived = {name: f"{name}_at_rest" if name in given else name for name in rest.derived}
    functions = _Functions(
        {each.name: each.formula for each in equations.dynamic},
        rest.steps,
        rest.residuals,
        given,
        derived,
        equations.shocks,
        program.observed,
        in_logs,
    )
    return Model(
        name=program.file.stem,
        variables=[*equations.variables, *equations.helpers],
        exogenous=equations.shocks,
        parameters=list(given.values()),
        equations=functions.equations,
        steady_state=functions.steady_state,
        persistence=functions.persistence,
        observables=functions.observables,
        levels=frozenset(
            name
            for name in (*equations.variables, *equations.helpers, *equations.shocks)
            if not in_logs or equations.helpers.get(name, (name,))[0] not in equations.variables
        ),
        helpers=equations.helpers,
        tolerance=rest.tolerance,
    )
