"""Formulas as trees, which are computed on numbers or turned into a model's expressions."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy
from scipy import special

from cyclework.userfiles.options import Unreadable

MAX_SIZE, _MAX_DEPTH = 1_000_000, 100


class Name(NamedTuple):
    name: str
    shift: int = 0


class Call(NamedTuple):
    """Made by `call`."""

    function: str
    arguments: tuple[Any, ...]
    size: int
    depth: int


Formula: TypeAlias = float | Name | Call

_TESTS = {
    "<": (operator.lt, sympy.Lt),
    ">": (operator.gt, sympy.Gt),
    "<=": (operator.le, sympy.Le),
    ">=": (operator.ge, sympy.Ge),
    "==": (operator.eq, sympy.Eq),
    "!=": (operator.ne, sympy.Ne),
}


def _test(on_numbers: Any, on_symbols: Any) -> tuple[Any, Any]:
    return (
        lambda a, b: on_numbers(np.real(a), np.real(b)) + np.where(np.isnan(a + b), np.nan, 0.0),
        lambda a, b, **how: sympy.Piecewise((1, on_symbols(a, b, **how)), (0, True), **how),
    )


# On numbers, which may be complex for a derivative's sake, and on symbols.
_BASIC: dict[str, tuple[Any, Any]] = {
    "+": (lambda *terms: sum(terms), sympy.Add),
    "*": (np.multiply, sympy.Mul),
    "/": (np.divide, lambda a, b, **how: sympy.Mul(a, sympy.Pow(b, -1, **how), **how)),
    "^": (np.power, sympy.Pow),
    **{sign: _test(*pair) for sign, pair in _TESTS.items()},
    **{x: (getattr(np, x), getattr(sympy, x)) for x in "exp log sin cos tan sinh cosh".split()},
    **{x: (getattr(np, x), getattr(sympy, x)) for x in "tanh asin acos atan".split()},
    **{x: (getattr(special, x), getattr(sympy, x)) for x in ("erf", "erfc")},
}
# MATLAB's, which can set a parameter but cannot stand in the model.
_ON_NUMBERS: dict[str, Callable[..., Any]] = {
    "floor": np.floor,
    "ceil": np.ceil,
    "round": lambda x: np.trunc(x + np.copysign(0.5, x)),
    "norminv": lambda p, mean=0.0, sd=1.0: mean + sd * special.ndtri(p),
}


def call(function: str, *arguments: Formula) -> Formula:
    """With numbers worked out, and with zeros and ones dropped as Dynare drops them."""
    first, last = arguments[0], arguments[-1]
    if isinstance(last, float) and set(map(type, arguments)) == {float} and function in _BASIC:
        with np.errstate(all="ignore"):
            return float(_BASIC[function][0](*arguments))
    if function == "+":
        arguments = tuple(term for term in arguments if term != 0)
        if len(arguments) == 1:
            return arguments[0]
    elif (function == "*" and 0 in (first, last)) or (function == "/" and first == 0):
        return 0.0
    elif function in ("*", "/", "^") and last == 1:
        return first
    elif function == "*" and first == 1:
        return last
    size, depth = 1 + len(arguments), 1
    for each in arguments:
        if isinstance(each, Call):
            size, depth = size + each.size, max(depth, each.depth + 1)
    if size > MAX_SIZE or depth > _MAX_DEPTH:
        raise Unreadable(
            f"a formula has more than {MAX_SIZE:,} terms or {_MAX_DEPTH} levels",
            "Give a part of it a variable of its own.",
        )
    return Call(function, arguments, size, depth)


def negative(x: Formula) -> Formula:
    return call("*", -1.0, x)


def minus(x: Formula, y: Formula) -> Formula:
    return call("+", x, negative(y))


def total(terms: Sequence[Formula]) -> Formula:
    """Their sum, with log(a) - log(b) as log(a/b): in Dynare too, both may be negative."""
    kept: list[Formula] = []
    for term in terms:
        match kept[-1:], term:
            case [Call("log", (a,))], Call("*", (-1.0, Call("log", (b,)))):
                kept[-1] = call("log", call("/", a, b))
            case _:
                kept.append(term)
    return call("+", *kept)


def _choice(test: Formula, this: Formula, that: Formula) -> Formula:
    return call("+", call("*", test, this), call("*", minus(1.0, test), that))


def _sign(x: Formula) -> Formula:
    return minus(call(">", x, 0.0), call("<", x, 0.0))


def _normcdf(x: Formula, mean: Formula = 0.0, sd: Formula = 1.0) -> Formula:
    return call("/", call("erfc", call("/", minus(mean, x), call("*", sd, math.sqrt(2)))), 2.0)


def _normpdf(x: Formula, mean: Formula = 0.0, sd: Formula = 1.0) -> Formula:
    bell = call("exp", call("*", -0.5, call("^", call("/", minus(x, mean), sd), 2.0)))
    return call("/", bell, call("*", sd, math.sqrt(2 * math.pi)))


# At a tie, max and min follow their second argument, as Dynare's derivatives do.
_DERIVED: dict[str, Callable[..., Formula]] = {
    "ln": lambda x: call("log", x),
    "log10": lambda x: call("/", call("log", x), math.log(10)),
    "sqrt": lambda x: call("^", x, 0.5),
    "cbrt": lambda x: call("*", _sign(x), call("^", call("*", _sign(x), x), 1 / 3)),
    "sign": _sign,
    "abs": lambda x: call("*", _sign(x), x),
    "max": lambda x, y: _choice(call(">", x, y), x, y),
    "min": lambda x, y: _choice(call("<", x, y), x, y),
    "normcdf": _normcdf,
    "normpdf": _normpdf,
    "logncdf": lambda x, *shape: _normcdf(call("log", x), *shape),
    "diff": lambda x: minus(x, call("shifted", x, -1.0)),
    "steady_state": lambda x: call("steady_state", x),
}


def applied(name: str, arguments: list[Formula]) -> Formula:
    """What `name(arguments)` means: a function's value, or a variable at another date."""
    function, first = name.lower(), arguments[0]
    if function in _DERIVED or function in _BASIC:
        try:
            return _DERIVED.get(function, lambda x: call(function, x))(*arguments)
        except TypeError:
            raise Unreadable(
                f"`{name}` does not take {len(arguments)} arguments", "Correct the call."
            ) from None
    if len(arguments) == 1 and isinstance(first, float) and first.is_integer():
        return Name(name, int(first))
    return call(name, *arguments)


def folded(formula: Formula, leaf: Callable[[Any], Any], apply: Callable[..., Any]) -> Any:
    """From the leaves up. `leaf` takes the numbers and the names."""
    if not isinstance(formula, Call):
        return leaf(formula)
    return apply(formula.function, *[folded(each, leaf, apply) for each in formula.arguments])


def parts(formula: Formula) -> Iterator[Formula]:
    pending = [formula]
    while pending:
        yield (part := pending.pop())
        if isinstance(part, Call):
            pending += part.arguments


def names_in(*formulas: Formula) -> set[str]:
    return {part.name for each in formulas for part in parts(each) if isinstance(part, Name)}


def has_kink(formula: Formula, variables: set[str]) -> bool:
    tests = (x for x in parts(formula) if isinstance(x, Call) and x.function in _TESTS)
    return not variables.isdisjoint(names_in(*tests))


def is_linear(formula: Formula, variables: set[str]) -> bool:
    def degree(function: str, *inner: int) -> int:
        if function in ("+", "*"):
            return max(inner) if function == "+" else sum(inner)
        return inner[0] + 2 * inner[1] if function == "/" else 2 * max(inner)

    return folded(formula, lambda x: isinstance(x, Name) and x.name in variables, degree) < 2


def require_known(function: str) -> None:
    if function not in _BASIC:
        raise Unreadable(
            f"`{function}` is no function that cyclework can compute here",
            "Write its formula, or the number that it gives, in its place.",
        )


def computed(formula: Formula, values: Mapping[str, Any]) -> Any:
    """On numbers or arrays. What is not real is NaN."""

    def leaf(x: float | Name) -> Any:
        if isinstance(x, float):
            return x
        if x.shift:
            raise Unreadable(
                f"`{x.name}({x.shift})` is a date or an index, and this is outside the model",
                "Write the number in its place.",
            )
        if x.name not in values:
            raise Unreadable(
                f"`{x.name}` has no value here", "Set it to a number before this line."
            )
        return values[x.name]

    def apply(function: str, *arguments: Any) -> Any:
        if function in _ON_NUMBERS and len(arguments) in (1, 3 if function == "norminv" else 1):
            return _ON_NUMBERS[function](*arguments)
        require_known(function)
        return _BASIC[function][0](*arguments)

    with np.errstate(all="ignore"):
        return folded(formula, leaf, apply)


def symbolic(formula: Formula, symbol: Callable[[Name], sympy.Expr]) -> sympy.Expr:
    """In the file's own order of arithmetic: to simplify would be slow, and gain nothing."""

    def leaf(x: float | Name) -> Any:
        if isinstance(x, Name):
            return symbol(x)
        return sympy.Integer(int(x)) if x in (-1, 0, 1, 2) else sympy.Float(x)

    def apply(function: str, *arguments: Any) -> Any:
        require_known(function)
        return _BASIC[function][1](*arguments, evaluate=False)

    return folded(formula, leaf, apply)
