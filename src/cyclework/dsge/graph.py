"""Record arithmetic, differentiate it in reverse, and cut tapes from it.

A derivative is more of the same graph, so it can be differentiated in its turn.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from cyclework.dsge import tape as ops
from cyclework.dsge.tape import Tape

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
        operands = tuple(x if isinstance(x, Node) else self.constant(x) for x in given)
        if (key := (code, operands)) not in self._known:
            self._known[key] = _simpler(code, operands) or Node(self, code, operands)
            self._has_branches |= code == ops.WHERE
        return self._known[key]

    def derivatives_in(
        self, causes: Sequence[Node], *, ties_undefined: bool = False
    ) -> Callable[[Iterable[tuple[Node | float, Node]]], list[Node]]:
        """A function from weighted nodes to the derivatives of their sum in each of `causes`.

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

        def derivatives(weighted: Iterable[tuple[Node | float, Node]]) -> list[Node]:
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
            return [pulls.get(cause, self.constant(0)) for cause in causes]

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
