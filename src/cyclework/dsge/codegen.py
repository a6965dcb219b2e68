"""Differentiate a traced model and compile the result. Both steps are cached on disk."""

import hashlib
import importlib.util
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import sympy
from numba.core.errors import NumbaError
from sympy.printing.pycode import PythonCodePrinter

from cyclework.compiled import cache_folder, code_digest
from cyclework.dsge import newton
from cyclework.dsge.tracing import Trace
from cyclework.errors import ModelError

_MODULE = """\
import math

import numpy as np

from cyclework.compiled import compiled
from {newton} import find_unknowns


@compiled
def evaluate(parameters, values, unknowns, residuals, start):
    {steady}


@compiled
def steady_state(given):
    parameters, values = np.empty({n_parameters}), np.empty({n_variables})
    for i in range(len(given)):
        parameters[i] = given[i]
    {search}
    for i in range(len(values)):
        if not np.isfinite(values[i]) or (values[i] <= 0 and IN_LOGS[i]):
            return i + 1, values, parameters
    return 0, values, parameters


@compiled
def derivatives(values, parameters):
    residuals, jacobian = np.zeros({n}), np.zeros(({n}, {n_columns}))
    persistence = np.zeros(({n_s}, {n_s}))
    mean, observed = np.zeros({n_observed}), np.zeros(({n_observed}, {n_measured}))
    {derivatives}
    return residuals, jacobian, persistence, mean, observed


IN_LOGS = np.array({in_logs})
"""
_SEARCH = "if not find_unknowns(evaluate, {}, parameters, values): return -1, values, parameters"
_CLOSED_FORM = "evaluate(parameters, values, np.empty(0), np.empty((0, 1)), np.bool_(False))"
_CANCELLED = 1e-14  # a sum below this share of its terms is rounding error


class _Printer(PythonCodePrinter):
    def _print_Float(self, number: sympy.Float) -> str:
        return repr(float(number))  # sympy's own keeps 15 digits

    def _print_Integer(self, number: sympy.Integer) -> str:
        return str(number) if abs(number) < 2**53 else repr(float(number))  # numba's would overflow

    def _print_Rational(self, number: sympy.Rational) -> str:
        small = max(abs(number.p), number.q) < 2**53
        return super()._print_Rational(number) if small else repr(float(number))

    def _print_Pow(self, power: sympy.Pow, rational: bool = False) -> str:
        # numba raises on zero to a negative whole power, where a division gives infinity.
        if power.exp.is_Integer and power.exp < 0:
            return f"(1.0/({self._print(power.base)})**{-power.exp})"
        return super()._print_Pow(power, rational)


def compiled_model(traced: Trace) -> ModuleType:
    """A module with `steady_state(given)` and `derivatives(values, parameters)`.

    `steady_state` first returns 0, or -1 if Newton's method failed, or 1 plus the position of a
    variable that is not finite or has no logarithm. The unknowns follow its parameters.
    """
    name, model = f"cyclework_model_{_fingerprint(traced)}", traced.declaration
    if name not in sys.modules:
        path = cache_folder() / "models" / f"{name}.py"
        try:
            if not path.exists():
                _write_once(path, _source(traced))
            spec: Any = importlib.util.spec_from_file_location(name, path)
            sys.modules[name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(sys.modules[name])
            _, values, parameters = sys.modules[name].steady_state(np.ones(len(model.parameters)))
            sys.modules[name].derivatives(values, parameters)
        except (NotImplementedError, NumbaError) as error:
            sys.modules.pop(name, None)
            raise ModelError(
                f"The {model.name} model uses a function that cannot be differentiated or "
                f"compiled ({str(error).strip().splitlines()[0]}). Write it with arithmetic, "
                "cw.exp, cw.log and numpy's functions."
            ) from None
    return sys.modules[name]


def _fingerprint(traced: Trace) -> str:
    content = (
        code_digest(__name__),
        sorted(traced.declaration.levels),
        [list(names) for names in (traced.declaration.variables, traced.now, traced.parameters)],
        [tuple(line) for line in traced.steady_lines],
        traced.steady_residuals,
        list(traced.steady_values.values()),
        list(traced.derived_values.values()),
        list(traced.equations.values()),
        list(traced.persistence),
        list(traced.observables.values()),
    )
    return hashlib.sha256(sympy.srepr(content, order="none").encode()).hexdigest()[:24]


def _write_once(path: Path, text: str) -> None:
    """Parallel jobs may race here; the first one's file stays, so numba's cache of it holds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_suffix(f".{os.urandom(4).hex()}.partial")
    scratch.write_text(text, encoding="utf-8")
    if path.exists():
        scratch.unlink()
    else:
        scratch.replace(path)


def _source(traced: Trace) -> str:
    s = traced.structure
    n, n_s, n_unknown = len(s.equations), len(s.exogenous), len(traced.steady_residuals)
    return _MODULE.format(
        newton=newton.__name__,
        steady="\n    ".join(_steady_lines(traced)),
        search=_SEARCH.format(n_unknown) if n_unknown else _CLOSED_FORM,
        derivatives="\n    ".join(_derivative_lines(traced)),
        in_logs=[name not in traced.declaration.levels for name in s.variables],
        n=n,
        n_s=n_s,
        n_columns=n + len(s.forward) + len(s.backward) + 2 * n_s,
        n_measured=len(s.variables) + len(s.carried),
        n_observed=len(s.observables),
        n_parameters=len(s.parameters) + n_unknown,
        n_variables=len(s.variables),
    )


def _steady_lines(traced: Trace) -> Iterator[str]:
    text, given = _Printer().doprint, traced.declaration.parameters
    for i, name in enumerate(given):
        yield f"{traced.parameters[name]} = parameters[{i}]"
    unknown = 0
    for line in traced.steady_lines:
        if line.is_unknown:
            yield f"if start: unknowns[{unknown}] = {text(line.value)}"
            yield f"{line.symbol} = unknowns[{unknown}]"
            unknown += 1
        else:
            yield f"{line.symbol} = float({text(line.value)})"
    for i, residual in enumerate(traced.steady_residuals):
        yield f"residuals[{i}, 0] = {text(residual)}"
    yield from _value_lines(traced)
    for i, symbol in enumerate(traced.derived_values.values(), len(given)):
        yield f"parameters[{i}] = {symbol}"
    for i in range(unknown):
        yield f"parameters[{len(traced.parameters) + i}] = unknowns[{i}]"


def _value_lines(traced: Trace) -> Iterator[str]:
    """1 - 0.7 - 0.3 comes out as 6e-17, but is zero and has no logarithm. So is such a root."""
    text, lines = _Printer().doprint, {line.symbol: line for line in traced.steady_lines}

    def factors(value: sympy.Expr) -> Iterator[tuple[sympy.Expr, Any]]:
        """Those that may have cancelled, each with the terms that it came from."""
        if value in lines and lines[value].is_unknown:
            yield value, [lines[value].value or 1]
        elif value in lines:
            yield from factors(lines[value].value)
        elif value.is_Add:
            yield value, value.args
        elif value.is_Mul:
            for factor in value.args:
                yield from factors(factor)

    for i, symbol in enumerate(traced.steady_values.values()):
        yield f"values[{i}] = {symbol}"
        for factor, terms in factors(symbol):
            size = " + ".join(f"abs({text(term)})" for term in terms)
            yield f"if abs({text(factor)}) < {_CANCELLED} * ({size}): values[{i}] = 0.0"


def _derivative_lines(traced: Trace) -> Iterator[str]:
    text = _Printer().doprint
    for i, symbol in enumerate(traced.now.values()):
        yield f"{symbol} = values[{i}]"
    for i, symbol in enumerate(traced.parameters.values()):
        yield f"{symbol} = parameters[{i}]"
    at_rest = {
        timing[name]: symbol
        for timing in (traced.lag, traced.lead)
        for name, symbol in traced.now.items()
    }
    entries = {target: value.xreplace(at_rest) for target, value in _entries(traced)}
    shared, reduced = sympy.cse(list(entries.values()), sympy.numbered_symbols("t"), order="none")
    for target, value in (*shared, *zip(entries, reduced, strict=True)):
        if value != 0:
            yield f"{target} = {text(value)}"


def _entries(traced: Trace) -> Iterator[tuple[str, sympy.Expr]]:
    """Each element of the arrays that `derivatives` returns."""
    s, model = traced.structure, traced.declaration

    def columns(timing: dict[str, sympy.Symbol], names: Any) -> list[tuple[sympy.Symbol, Any]]:
        """Symbols, each with the factor that turns a derivative into one in its logarithm."""
        return [(timing[name], 1 if name in model.levels else timing[name]) for name in names]

    solved = [
        *columns(traced.now, model.variables),
        *columns(traced.lead, (s.variables[i] for i in s.forward)),
        *columns(traced.lag, (s.variables[i] for i in s.backward)),
        *columns(traced.now, s.exogenous),
        *columns(traced.lead, s.exogenous),
    ]
    measured = [
        *columns(traced.now, s.variables),
        *columns(traced.lag, (s.variables[i] for i in s.carried)),
    ]
    for level, slope, expressions, arguments in (
        ("residuals", "jacobian", traced.equations, solved),
        ("mean", "observed", traced.observables, measured),
    ):
        for i, expression in enumerate(expressions.values()):
            yield f"{level}[{i}]", expression
            present = expression.free_symbols
            for j, (symbol, factor) in enumerate(arguments):
                if symbol in present:
                    yield f"{slope}[{i}, {j}]", factor * expression.diff(symbol)
    for (i, j), entry in traced.persistence.todok().items():
        yield f"persistence[{i}, {j}]", entry
