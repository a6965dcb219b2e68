"""The stand-ins for numbers on which a model's functions are run, once, to be differentiated.

A bare sympy symbol answers `== 1` with False and `if` with True, which would freeze one branch for
all values. A `Term` does arithmetic, and meets all else with the form that works.
"""

import operator
from collections.abc import Callable
from numbers import Real
from typing import Any, NoReturn

import numpy as np
import sympy
from sympy.logic.boolalg import Boolean

from cyclework.errors import ModelError

# By the names of numpy's and scipy's functions.
_SMOOTH: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "negative": operator.neg,
    "positive": operator.pos,
    "square": lambda x: x**2,
    "sqrt": sympy.sqrt,
    "exp": sympy.exp,
    "expm1": lambda x: sympy.exp(x) - 1,
    "log": sympy.log,
    "log1p": lambda x: sympy.log(1 + x),
    "log10": lambda x: sympy.log(x, 10),
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "arctan": sympy.atan,
    "tanh": lambda x: 1 - 2 / (1 + sympy.exp(2 * x)),
    "expit": lambda x: 1 / (1 + sympy.exp(-x)),
    "erf": sympy.erf,
    "ndtr": lambda x: (1 + sympy.erf(x / sympy.sqrt(2))) / 2,
}
_KINKED: dict[str, Callable[..., Any]] = {
    "absolute": lambda x: _choice(x < 0, -x, x),
    "maximum": lambda x, y: _choice(x < y, y, x),
    "minimum": lambda x, y: _choice(x > y, y, x),
}
_COMPARISONS: dict[str, Callable[..., Any]] = {
    "equal": sympy.Eq,
    "not_equal": sympy.Ne,
    "less": sympy.Lt,
    "less_equal": sympy.Le,
    "greater": sympy.Gt,
    "greater_equal": sympy.Ge,
}
_FUNCTIONS = _SMOOTH | _KINKED | _COMPARISONS
_DATED = ("lag_", "now_", "lead_")  # how the symbols of variables begin

_BRANCH = (
    "Python's `if`, `and`, `or`, `max` and `min` cannot compare a parameter or variable: the "
    "equations are read once, for all values, so one branch would be frozen. Write "
    "np.where(p.a > 0, this, that), np.maximum(p.a, 0) or np.minimum(p.a, 0)."
)
_KINK = (
    "A first-order solution would ignore the kink that abs, max, min or a comparison puts in a "
    "variable. Write the branch that holds at the steady state."
)
_TIMING = "Write lag.x for x(-1) and lead.x for x(+1). For a longer lag or lead, add a variable."
_NO_NUMBER = (
    "A parameter or variable has no value yet when the equations are read, so `math`, `float` and "
    "`int` cannot take it. Use cw.exp and cw.log, or numpy's functions, such as np.sqrt. An array "
    "that holds it needs dtype=object."
)


def expression(value: Any) -> sympy.Expr:
    """What a model's function gave as one number."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, sympy.Expr):  # made with sympy's own functions
        return value.xreplace({test: test._formula for test in value.atoms(Condition)})
    if isinstance(value, Term | Real | np.bool_):
        return sympy.sympify(int(value) if isinstance(value, bool | np.bool_) else value)
    if isinstance(value, Boolean):
        raise ModelError(
            "A comparison is no number. Write an equation as its residual, `left - right` for "
            "`left == right`, and a switch as np.where(p.a > 0, 1, 0)."
        )
    if getattr(value, "__name__", "") == "unknown":
        raise ModelError('`unknown` asks for a steady-state value. Read yours as s["unknown"].')
    raise ModelError(f"Give a number or a formula, not the {type(value).__name__} {value!r:.40}.")


def _choice(condition: Any, this: Any, that: Any) -> sympy.Expr:
    if any(symbol.name.startswith(_DATED) for symbol in condition.free_symbols):
        raise ModelError(_KINK)
    return sympy.Piecewise((this, condition), (that, True))


def _applied(name: str, *arguments: Any) -> Any:
    if name not in _FUNCTIONS:
        known = ", ".join([*list(_SMOOTH)[7:], *_KINKED, "where"])
        raise ModelError(f"A model cannot use `{name}`. Write it with arithmetic and: {known}.")
    if any(isinstance(each, np.ndarray) for each in arguments):
        boxed = map(_boxed, arguments)
        return np.frompyfunc(lambda *each: _applied(name, *each), len(arguments), 1)(*boxed)
    result = _FUNCTIONS[name](*map(expression, arguments))
    return Condition(result) if name in _COMPARISONS else Term(result)


def _boxed(value: Any) -> Any:
    """A term inside an array, which numpy treats as any other object."""
    if isinstance(value, list | tuple):
        return type(value)(map(_boxed, value))
    if not isinstance(value, _Symbolic):
        return value
    box = np.empty((), object)
    box[()] = value
    return box


def _method(name: str, reflected: bool = False) -> Any:
    if reflected:
        return lambda self, other: _applied(name, other, self)
    return lambda *operands: _applied(name, *operands)


def _refusal(message: str) -> Any:
    def refuse(*_: Any) -> NoReturn:
        raise ModelError(message)

    return refuse


class _Symbolic:
    _formula: Any

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function is not np.where or not isinstance(args[0], _Symbolic):
            result = function(*map(_boxed, args), **kwargs)
            return result[()] if isinstance(result, np.ndarray) else result
        test, this, that = args
        condition = test if isinstance(test, Condition) else test != 0
        return Term(_choice(condition._formula, expression(this), expression(that)))

    __bool__ = _refusal(_BRANCH)


class Condition(_Symbolic, Boolean):
    """A comparison, for `np.where`. Times a number, it counts as one or zero, as in Dynare.

    It is a Boolean so that `sympy.Piecewise` takes it too.
    """

    @property
    def _formula(self) -> Any:
        return self.args[0]

    def __and__(self, other: "Condition") -> "Condition":
        return Condition(self._formula & other._formula)

    def __or__(self, other: "Condition") -> "Condition":
        return Condition(self._formula | other._formula)

    def __invert__(self) -> "Condition":
        return Condition(~self._formula)

    def __mul__(self, other: Any) -> "Term":
        return Term(_choice(self._formula, expression(other), 0))

    __rmul__ = __mul__


class Term(_Symbolic):
    """A parameter, a variable at one date, or a formula in them."""

    def __init__(self, formula: sympy.Expr) -> None:
        self._formula = formula

    def _sympy_(self) -> sympy.Expr:
        return self._formula

    def __repr__(self) -> str:
        return repr(self._formula)

    __add__, __radd__ = _method("add"), _method("add", True)
    __sub__, __rsub__ = _method("subtract"), _method("subtract", True)
    __truediv__, __rtruediv__ = _method("divide"), _method("divide", True)
    __pow__, __rpow__ = _method("power"), _method("power", True)
    __neg__, __pos__, __abs__ = _method("negative"), _method("positive"), _method("absolute")
    __eq__, __ne__ = _method("equal"), _method("not_equal")
    __lt__, __le__ = _method("less"), _method("less_equal")
    __gt__, __ge__ = _method("greater"), _method("greater_equal")
    __rmul__ = _method("multiply", True)

    __xor__ = __rxor__ = _refusal("In Python, ^ is no power. Write x ** a.")
    __call__ = __getitem__ = _refusal(_TIMING)
    __float__ = __int__ = __index__ = _refusal(_NO_NUMBER)
    __iter__ = None

    def __mul__(self, other: Any) -> Any:
        return other * self if isinstance(other, Condition) else _applied("multiply", self, other)

    def __array_ufunc__(self, ufunc: np.ufunc, _: str, *inputs: Any, **options: Any) -> Any:
        result = _applied(ufunc.__name__, *inputs)
        for target in options.get("out", ()):  # as in `array += term`
            target[...] = result
        return result

    def __getattr__(self, name: str) -> Any:
        """numpy calls `x.log()` on the entries of an array. The rest, as `diff`, is sympy's."""
        if name.startswith("_"):
            raise AttributeError(name)
        if name in _SMOOTH:
            return lambda: _applied(name, self)
        return getattr(self._formula, name)
