"""What a model is declared with, and its functions run on symbols to get its equations."""

import traceback
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import sympy

from cyclework.dsge.declaring.notation import Values
from cyclework.dsge.declaring.symbols import Term, expression
from cyclework.dsge.solving.linearization import Structure
from cyclework.errors import CycleworkError, ModelError
from cyclework.inputs.labels import is_labelled, positions


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """The fields of a `Model`, which describes them."""

    name: str
    variables: Sequence[str]
    exogenous: Sequence[str]
    parameters: Sequence[str]
    equations: Callable[[Any, Any, Any, Any], Mapping[str, Any]]
    steady_state: Callable[[Any, Any], Sequence[Any] | None]
    persistence: Callable[[Any], Sequence[Any] | Mapping[str, Any]]
    observables: Callable[[Any, Any, Any], Mapping[str, Any]] | None = None
    levels: Collection[str] = ()
    helpers: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    tolerance: float = 0.0


def check_names(model: Declaration) -> None:
    for group_name in ("variables", "exogenous", "parameters", "levels"):
        given = getattr(model, group_name)
        is_list = isinstance(given, Collection) and not (isinstance(given, str) and len(given) > 1)
        if not is_list or not all(isinstance(name, str) for name in given):
            raise ModelError(
                f"Give `{group_name}` of the {model.name} model as a list of names, such as "
                '["y", "c"].'
            )
    if not len(model.variables):
        raise ModelError(
            f"The {model.name} model has no variables. Add one, if only to equal an exogenous one."
        )
    names = [*model.variables, *model.exogenous]
    for group in (names, list(model.parameters)):
        as_read = [unicodedata.normalize("NFKC", name) for name in group]  # as Python reads them
        twice = {name for name, read in zip(group, as_read, strict=True) if as_read.count(read) > 1}
        if bad := twice | {name for name in group if not name.isidentifier()}:
            raise ModelError(
                f"In the {model.name} model, {', '.join(sorted(bad))} is declared twice or is no "
                "identifier. Rename it."
            )
    for group_name in ("levels", "helpers"):
        if stray := set(getattr(model, group_name)) - set(names):
            raise ModelError(
                f"`{group_name}` of the {model.name} model names {', '.join(sorted(stray))}, which "
                "is no variable. Check its spelling."
            )


_NOT_REAL = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.I)


class Assignment(NamedTuple):
    """One line of the steady state. For an unknown, `value` is the starting guess."""

    symbol: sympy.Symbol
    value: sympy.Expr
    is_unknown: bool = False


class _Terms(Values):
    """Symbols by name. Python reads `p.ϕ` as `p.φ`, so either spelling finds the one declared."""

    _values: dict[str, sympy.Symbol]
    _spellings: dict[str, str]

    def __init__(self, symbols: Mapping[str, sympy.Symbol], declared: Collection[str] = ()) -> None:
        super().__init__(symbols)
        spellings = {unicodedata.normalize("NFKC", name): name for name in (*symbols, *declared)}
        self.__dict__["_spellings"] = spellings

    def __getitem__(self, name: str) -> Term:
        return Term(super().__getitem__(self._spellings.get(name, name)))

    def __getattr__(self, name: str) -> Term:
        return self[name] if name in self._values else super().__getattr__(name)

    def __setitem__(self, name: str, value: Any) -> None:
        raise ModelError(
            f"Only `steady_state` can set `{name}`. Write an equation as a residual, left - right."
        )

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class _Recorder(_Terms):
    """Values that can be set. Each one set becomes a new symbol, so expressions stay short."""

    _lines: list[Assignment]
    _given: frozenset[str]

    def __init__(
        self, given: Mapping[str, sympy.Symbol], lines: list[Assignment], declared: Collection[str]
    ) -> None:
        super().__init__(given, declared)
        self.__dict__.update(_lines=lines, _given=frozenset(given))

    def __setitem__(self, name: str, value: Any) -> None:
        name = self._spellings.get(name, name)
        if name in self._given:
            raise ModelError(
                f"The steady state sets `{name}`, which is also declared as a parameter. "
                "Leave it out of `parameters`."
            )
        if not name.isidentifier():
            raise ModelError(f"The steady state sets `{name}`, which is no identifier. Rename it.")
        self._values[name] = self._record(value, is_unknown=False)

    def unknown(self, guess: Any) -> Term:
        """A value that Newton's method finds, from the residuals that the steady state returns."""
        return Term(self._record(guess, is_unknown=True))

    def _record(self, value: Any, is_unknown: bool) -> sympy.Symbol:
        symbol = sympy.Symbol(f"step{len(self._lines)}")
        self._lines.append(Assignment(symbol, expression(value), is_unknown))
        return symbol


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
    def used(self) -> set[sympy.Symbol]:
        """The symbols in the equations."""
        return _symbols_in(self.equations)

    @cached_property
    def structure(self) -> Structure:
        model, names = self.declaration, list(self.now)
        solved, measured = self.used, _symbols_in(self.observables)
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
            np.array(forward, np.int64),
            np.array(backward, np.int64),
            np.array(backward + extra, np.int64),
            tuple(name for name in names if name in model.levels),
            dict(model.helpers),
        )


def trace(model: Declaration) -> Trace:
    check_names(model)
    names = [*model.variables, *model.exogenous]
    lines: list[Assignment] = []
    s, p = _Recorder({}, lines, names), _Recorder(_symbols("p", model.parameters), lines, ())
    with _reading(model, "steady_state"):
        residuals = _residuals(model.steady_state(s, p))
    derived = {name: step for name, step in p._values.items() if name not in model.parameters}
    parameters = _symbols("p", [*model.parameters, *derived])
    lag, now, lead = (_symbols(timing, names) for timing in ("lag", "now", "lead"))
    with _reading(model, "equations"):
        equations = _expressions(model.equations(*map(_Terms, (lag, now, lead, parameters))))
    with _reading(model, "persistence"):
        persistence = _persistence(model.persistence(_Terms(parameters)), model.exogenous)
    with _reading(model, "observables"):
        observe: Callable[..., Any] = model.observables or (lambda *_: {})
        observables = _expressions(observe(*map(_Terms, (lag, now, parameters))))
    steady = {name: s._values[name] for name in names if name in s._values}
    at_rest = lines, residuals, steady, derived
    traced = Trace(model, lag, now, lead, parameters, *at_rest, equations, persistence, observables)
    if fault := _fault(traced):
        raise ModelError(f"The {model.name} model {fault}.")
    return traced


@contextmanager
def _reading(model: Declaration, part: str) -> Iterator[None]:
    """Whatever goes wrong in one of the user's functions is told with the line that it is on."""
    try:
        yield
    except Exception as error:
        own = getattr(getattr(getattr(model, part), "__code__", None), "co_filename", None)
        frames = [x for x in traceback.extract_tb(error.__traceback__) if x.filename == own]
        line = f", line {frames[-1].lineno}" if frames else ""
        ours = [x for x in (error, error.__cause__) if isinstance(x, CycleworkError)]  # numpy wraps
        cause = (
            str(ours[0])
            if ours
            else f"{type(error).__name__}: {error}. See `Model` for the form of that function."
        )
        raise ModelError(f"In `{part}` of the {model.name} model{line}: {cause}") from None


def _residuals(returned: Any) -> list[sympy.Expr]:
    if isinstance(returned, Mapping | Values):
        raise ModelError(
            "Set each value, as in `s.k = 1`. Return only a list of residuals, one for each "
            "`s.unknown(guess)`."
        )
    if returned is None:
        return []
    return [expression(each) for each in (returned if np.iterable(returned) else [returned])]


def _expressions(named: Any) -> dict[str, sympy.Expr]:
    if not hasattr(named, "items"):
        raise ModelError('Return formulas by name, as in {"output": now.y - now.c - now.i}.')
    if any(isinstance(value, bool) for _, value in named.items()):
        raise ModelError("Write an equation as its residual: `left - right` for `left == right`.")
    return {str(name): expression(value) for name, value in named.items()}


def _persistence(given: Any, exogenous: Sequence[str]) -> sympy.Matrix:
    if isinstance(given, Mapping):
        given = pd.Series({name: expression(value) for name, value in given.items()}, dtype=object)
    entries = np.array(given.tolist() if isinstance(given, sympy.MatrixBase) else given, object)
    for axis, labels in enumerate(
        given.axes if isinstance(given, pd.Series | pd.DataFrame) else ()
    ):
        if is_labelled(labels):
            entries = entries.take(positions(labels, exogenous, "the persistence"), axis)
    n, formulas = len(exogenous), [expression(each) for each in entries.flat]
    if entries.shape == (n, n):
        return sympy.Matrix(n, n, formulas)
    if entries.size == n and max(entries.shape, default=1) == n:
        return sympy.diag(*formulas)
    raise ModelError("It needs one row of `persistence` for each exogenous variable.")


def _fault(traced: Trace) -> str | None:
    model = traced.declaration
    n, unknowns = len(model.variables), sum(line.is_unknown for line in traced.steady_lines)
    used = traced.used
    if len(traced.equations) != n:
        return f"has {len(traced.equations)} equations for {n} variables. Give one for each"
    if unset := [name for name in traced.now if name not in traced.steady_values]:
        return f"has no steady state for {', '.join(unset)}. Set it in `steady_state`"
    if unknowns != len(traced.steady_residuals):
        return f"has {unknowns} steady-state unknowns. Return as many residuals"
    if lagged := [name for name in model.exogenous if traced.lag[name] in used]:
        return f"lags the exogenous {', '.join(lagged)}. Add a variable equal to it, and lag that"
    dated = (traced.lag, traced.now, traced.lead)
    present = {name for timing in dated for name, symbol in timing.items() if symbol in used}
    if absent := [name for name in model.variables if name not in present]:
        return f"is singular: {', '.join(absent)} is in no equation. Use it, or do not declare it"
    return _faulty_formula(traced)


def _faulty_formula(traced: Trace) -> str | None:
    parameters = set(traced.parameters.values())
    steps = parameters | {line.symbol for line in traced.steady_lines}
    dated = parameters.union(*(each.values() for each in (traced.lag, traced.now, traced.lead)))
    for part, formulas, known in (
        (
            "steady_state",
            [*(x.value for x in traced.steady_lines), *traced.steady_residuals],
            steps,
        ),
        ("equations", traced.equations.values(), dated),
        ("persistence", traced.persistence, parameters),
        ("observables", traced.observables.values(), dated),
    ):
        for formula in formulas:
            if stray := sorted(map(str, formula.free_symbols - known)):
                return f"has the symbol {stray[0]} in `{part}`. Use only that function's arguments"
            if not formula.atoms().isdisjoint(_NOT_REAL):
                return (
                    f"has a number that is not finite and real in `{part}`. Look for a division "
                    "by zero, or the root or log of a negative number"
                )
    return None


def _symbols(prefix: str, names: Sequence[str]) -> dict[str, sympy.Symbol]:
    return {name: sympy.Symbol(f"{prefix}_{name}") for name in names}


def _symbols_in(named: Mapping[str, sympy.Expr]) -> set[sympy.Symbol]:
    return set().union(*(formula.free_symbols for formula in named.values()))
