"""From sympy's expressions to the nodes of a graph."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy

from cyclework.dsge import tape as ops
from cyclework.dsge.graph import Graph, Node


def node_of(formula: Any, known: dict[Any, Node], graph: Graph) -> Node:
    """`known` holds the symbols' nodes, and gains those of the formula's parts.

    Raises a NotImplementedError with the name of a function that no tape can compute.
    """
    if formula not in known:
        known[formula] = _recorded(formula, lambda part: node_of(part, known, graph), graph)
    return known[formula]


def _recorded(formula: Any, node: Callable[[Any], Node], graph: Graph) -> Node:
    name = type(formula).__name__
    if formula is sympy.true or formula is sympy.false:
        return graph.constant(bool(formula))
    if formula.is_Number or formula.is_NumberSymbol:
        return graph.constant(float(formula))
    if formula.is_Mul:  # sympy writes a / b as a * b**-1, which would round twice
        below = [x for x in formula.args if x.is_Pow and x.exp.is_Number and x.exp < 0]
        above = math.prod(node(x) for x in formula.args if x not in below)
        return graph.apply(
            ops.DIVIDE, above, math.prod(node(x.base) ** -node(x.exp) for x in below)
        )
    if name == "Piecewise":
        result = graph.constant(math.nan)
        for value, test in reversed(formula.args):
            result = node(value) if test is sympy.true else _where(node(test), node(value), result)
        return result
    if name not in _FUNCTIONS:
        raise NotImplementedError(name)
    return _FUNCTIONS[name](*map(node, formula.args))


def _operation(code: int) -> Callable[..., Any]:
    return lambda first, *others: first.graph.apply(code, first, *others)


exp, log = _operation(ops.EXP), _operation(ops.LOG)
_sin, _cos, _atan2, _floor = map(_operation, (ops.SIN, ops.COS, ops.ATAN2, ops.FLOOR))
_less, _equal, _where = map(_operation, (ops.LESS, ops.EQUAL, ops.WHERE))


def cosh(x: Node) -> Node:
    return (exp(x) + exp(-x)) / 2


def tanh(x: Node) -> Node:
    return 1 - 2 / (1 + exp(2 * x))


# By the names of sympy's classes. A truth is one, and a falsehood zero.
_FUNCTIONS: dict[str, Any] = {
    "Add": lambda *terms: sum(terms),
    "Pow": _operation(ops.POWER),
    "exp": exp,
    "log": log,
    "Abs": _operation(ops.ABS),
    "sin": _sin,
    "cos": _cos,
    "tan": lambda x: _sin(x) / _cos(x),
    "cot": lambda x: _cos(x) / _sin(x),
    "sec": lambda x: 1 / _cos(x),
    "csc": lambda x: 1 / _sin(x),
    "asin": lambda x: _atan2(x, (1 - x * x) ** 0.5),
    "acos": lambda x: _atan2((1 - x * x) ** 0.5, x),
    "atan": lambda x: _atan2(x, 1),
    "atan2": _atan2,
    "sinh": lambda x: (exp(x) - exp(-x)) / 2,
    "cosh": cosh,
    "tanh": tanh,
    "asinh": lambda x: log(x + (x * x + 1) ** 0.5),
    "acosh": lambda x: log(x + (x * x - 1) ** 0.5),
    "atanh": lambda x: log((1 + x) / (1 - x)) / 2,
    "erf": _operation(ops.ERF),
    "erfc": _operation(ops.ERFC),
    "gamma": _operation(ops.GAMMA),
    "loggamma": _operation(ops.LOG_GAMMA),
    "floor": _floor,
    "ceiling": lambda x: -_floor(-x),
    "Mod": lambda x, y: x - y * _floor(x / y),
    "sign": lambda x: _less(-x, 0) - _less(x, 0),
    "Heaviside": lambda x, at_zero: _less(-x, 0) + at_zero * _equal(x, 0),
    "Max": lambda *each: reduce(lambda x, y: _where(_less(x, y), y, x), each),
    "Min": lambda *each: reduce(lambda x, y: _where(_less(y, x), y, x), each),
    "StrictLessThan": _less,
    "StrictGreaterThan": lambda x, y: _less(y, x),
    "LessThan": lambda x, y: _less(x, y) + _equal(x, y),
    "GreaterThan": lambda x, y: _less(y, x) + _equal(x, y),
    "Equality": _equal,
    "Unequality": lambda x, y: 1 - _equal(x, y),
    "And": lambda *tests: math.prod(tests),
    "Or": lambda *tests: 1 - math.prod(1 - test for test in tests),
    "Not": lambda test: 1 - test,
    "ITE": _where,
}
