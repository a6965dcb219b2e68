"""Record sympy's expressions as a graph, differentiate it in reverse, and cut tapes from it.

A derivative is more of the same graph, so it can be differentiated in its turn.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy

from cyclework.dsge.solving import tapes as ops
from cyclework.dsge.solving.tapes import Tape

_LEAF = -1  # an input or a constant


def _operator(code: int, reflected: bool = False) -> Any:
    if reflected:
        return lambda self, other: self.graph.apply(code, other, self)
    return lambda self, other: self.graph.apply(code, self, other)


class Node:
    """One value. It comes after its operands in the graph."""

    __slots__ = ("code", "graph", "number", "operands", "place")

    def __init__(
        self, graph: "Graph", code: int, operands: tuple["Node", ...], number: float | None = None
    ) -> None:
        self.graph, self.code, self.operands, self.number = graph, code, operands, number
        self.place = len(graph.nodes)
        graph.nodes.append(self)

    __add__, __radd__ = _operator(ops.ADD), _operator(ops.ADD, True)
    __sub__, __rsub__ = _operator(ops.SUBTRACT), _operator(ops.SUBTRACT, True)
    __mul__, __rmul__ = _operator(ops.MULTIPLY), _operator(ops.MULTIPLY, True)
    __truediv__, __rtruediv__ = _operator(ops.DIVIDE), _operator(ops.DIVIDE, True)
    __pow__ = _operator(ops.POWER)

    def __neg__(self) -> "Node":
        return self * -1

    def apply(self, code: int, *others: "Node | float") -> "Node":
        return self.graph.apply(code, self, *others)

    def copy(self) -> "Node":
        """The same value, but one that can be varied or replaced on its own."""
        return Node(self.graph, ops.COPY, (self,))


class Graph:
    """The same operation on the same operands is recorded once.

    With `zero_bases` a power of zero has its slope, at the cost of a second power for each.
    """

    def __init__(self, zero_bases: bool = False) -> None:
        self._slopes = _SLOPES | {ops.POWER: _FROM_ZERO} if zero_bases else _SLOPES
        self.nodes: list[Node] = []
        self._known: dict[object, Node] = {}
        self._has_branches = False

    def inputs(self, count: int) -> list[Node]:
        return [Node(self, _LEAF, ()) for _ in range(count)]

    def constant(self, number: float) -> Node:
        if number not in self._known:
            self._known[number] = Node(self, _LEAF, (), float(number))
        return self._known[number]

    def apply(self, code: int, *given: Node | float) -> Node:
        operands = tuple([x if isinstance(x, Node) else self.constant(x) for x in given])
        if (key := (code, operands)) not in self._known:
            self._known[key] = _simpler(code, operands) or Node(self, code, operands)
            self._has_branches |= code == ops.WHERE
        return self._known[key]

    def derivatives_in(
        self, causes: Sequence[Node], *, ties_undefined: bool = False
    ) -> Callable[[Iterable[tuple[Node | float, Node]]], list[Node]]:
        """A function from weighted nodes to the derivatives of their sum in each of `causes`."""
        sparse = self.sparse_derivatives_in(causes, ties_undefined=ties_undefined)

        def derivatives(weighted: Iterable[tuple[Node | float, Node]]) -> list[Node]:
            found = sparse(weighted)
            return [found.get(cause, self.constant(0)) for cause in causes]

        return derivatives

    def sparse_derivatives_in(
        self, causes: Sequence[Node], *, ties_undefined: bool = False
    ) -> Callable[[Iterable[tuple[Node | float, Node]]], dict[Node, Node]]:
        """The same by cause, for those that the sum depends on.

        A switch has the derivative of the branch that it takes. With `ties_undefined` it is NaN
        where the least change in a cause could flip the switch.
        """
        ends, moving = set(causes), set(causes)
        for node in self.nodes:
            if not moving.isdisjoint(node.operands):
                moving.add(node)
        # The branch that is not taken gets a weight of zero, and may hold anything.
        times, over = (ops.SCALE, ops.SHRINK) if self._has_branches else (ops.MULTIPLY, ops.DIVIDE)

        def carried(pull: Node, slope: Any) -> Node:
            first, second, divisor = slope if isinstance(slope, tuple) else (slope, 1, 1)
            if over == ops.SHRINK and isinstance(divisor, Node):  # or 0 / 0 would pass for zero
                first = first * (divisor / divisor)
            return pull.apply(times, first).apply(ops.SCALE, second).apply(over, divisor)

        def derivatives(weighted: Iterable[tuple[Node | float, Node]]) -> dict[Node, Node]:
            pulls: dict[Node, Node] = {}
            pending: list[int] = []

            def add(node: Node, pull: Node | float) -> None:
                if node not in pulls and node not in ends:
                    heapq.heappush(pending, -node.place)
                pulls[node] = pulls.get(node, self.constant(0)) + pull

            for weight, node in weighted:
                if node in moving:
                    add(node, weight)
            while pending:
                node = self.nodes[-heapq.heappop(pending)]
                if ties_undefined or node.code not in (ops.LESS, ops.EQUAL):
                    slopes = self._slopes[node.code]
                    for operand, slope in zip(node.operands, slopes, strict=False):
                        if operand in moving:
                            add(operand, carried(pulls[node], slope(node, *node.operands)))
            return {node: pull for node, pull in pulls.items() if node in ends}

        return derivatives

    def tape(self, inputs: Sequence[Node], outputs: Sequence[Node]) -> Tape:
        """All that lies between them. Any node can serve as an input."""
        given, needed, pending = set(inputs), set(), list(outputs)
        while pending:
            if (node := pending.pop()) not in needed and node not in given:
                needed.add(node)
                pending += node.operands
        ordered = sorted(needed, key=lambda node: node.place)
        constants = [node for node in ordered if node.number is not None]
        steps = [node for node in ordered if node.operands]
        slot = {node: i for i, node in enumerate([*inputs, *constants, *steps])}
        rows = [[node.code, *(slot[x] for x in node.operands), 0, 0][:4] for node in steps]
        return Tape(
            np.array([node.number for node in constants], float),
            np.array(rows, np.uint32).reshape(-1, 4),
            np.array([slot[node] for node in outputs], np.uint32),
        )


def _simpler(code: int, operands: tuple[Node, ...]) -> Node | None:
    """The result of an operation that need not be recorded."""
    if len(operands) != 2:
        return None
    a, b = operands
    if a.number is not None and b.number is not None and code in _FOLDED:
        return a.graph.constant(_FOLDED[code](a.number, b.number))
    if (code == ops.ADD and a.number == 0) or (code in _PRODUCTS and a.number == 1):
        return b
    if b.number == (0 if code in (ops.ADD, ops.SUBTRACT) else 1) and code in _HAVE_UNITS:
        return a
    if code == ops.SCALE and a.number is not None and a.number != 0:
        return a * b
    if code == ops.POWER and b.number in (2, -1):
        return a * a if b.number == 2 else 1 / a
    return None


_PRODUCTS = (ops.MULTIPLY, ops.SCALE)
_QUOTIENTS = (ops.DIVIDE, ops.SHRINK)
_HAVE_UNITS = (ops.ADD, ops.SUBTRACT, *_PRODUCTS, *_QUOTIENTS, ops.POWER)
_FOLDED = {ops.ADD: float.__add__, ops.SUBTRACT: float.__sub__, ops.MULTIPLY: float.__mul__}


def _bell(a: Node) -> Node:
    return 2 / math.sqrt(math.pi) * (-a * a).apply(ops.EXP)


def _at_a_tie(_: Node, a: Node, b: Node) -> Node:
    return a.apply(ops.EQUAL, b).apply(ops.WHERE, math.nan, 0)


# The slope of each result y in each of its operands. Where it is NaN, callers take differences.
# A triple is two factors and a divisor, applied in turn. A steep CES has sums such as 1e200, and a
# slope formed on its own would have a slope in which their square silently underflows.
_SLOPES: dict[int, Any] = {
    ops.ADD: (lambda *_: 1, lambda *_: 1),
    ops.SUBTRACT: (lambda *_: 1, lambda *_: -1),
    **dict.fromkeys(_PRODUCTS, (lambda y, a, b: b, lambda y, a, b: a)),
    **dict.fromkeys(_QUOTIENTS, (lambda y, a, b: (1, 1, b), lambda y, a, b: (y, -1, b))),
    **dict.fromkeys((ops.COPY, ops.CANCEL), (lambda *_: 1,)),
    ops.POWER: (
        lambda y, a, b: b * a ** (b - 1) if (b.number or 0) > 1 else (y, b, a),  # a may be zero
        lambda y, a, b: (y, a.apply(ops.LOG), 1),
    ),
    ops.EXP: (lambda y, a: y,),
    ops.LOG: (lambda y, a: (1, 1, a),),
    ops.ABS: (lambda y, a: a / y,),
    ops.SIN: (lambda y, a: a.apply(ops.COS),),
    ops.COS: (lambda y, a: -a.apply(ops.SIN),),
    ops.ATAN2: (lambda y, a, b: b / (a * a + b * b), lambda y, a, b: -a / (a * a + b * b)),
    ops.ERF: (lambda y, a: _bell(a),),
    ops.ERFC: (lambda y, a: -_bell(a),),
    **dict.fromkeys((ops.GAMMA, ops.LOG_GAMMA, ops.FLOOR), (lambda *_: math.nan,)),
    **dict.fromkeys((ops.LESS, ops.EQUAL), (_at_a_tie, _at_a_tie)),
    ops.WHERE: (
        lambda *_: 1,
        lambda y, test, *_: test,
        lambda y, test, *_: 1 - test,
    ),
}
_FROM_ZERO = (lambda y, a, b: b.apply(ops.SCALE, a ** (b - 1)), _SLOPES[ops.POWER][1])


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
