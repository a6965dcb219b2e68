"""A traced model as tapes: its steady state, its derivatives, and theirs in the parameters."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import sympy

from cyclework.dsge.declaring.autodiff import Graph, Node, node_of
from cyclework.dsge.declaring.tracing import Trace
from cyclework.dsge.solving import tapes as ops
from cyclework.dsge.solving.tapes import Derivatives, Slopes, SteadyState
from cyclework.errors import ModelError


class Recording:
    """One graph, from the given parameters and the unknowns to the linearised equations."""

    def __init__(self, traced: Trace, zero_bases: bool = False) -> None:
        self._traced, self._graph = traced, Graph(zero_bases)
        self._given = self._graph.inputs(len(traced.declaration.parameters))
        self._unknowns = self._graph.inputs(len(traced.steady_residuals))
        self._lines = {line.symbol: line for line in traced.steady_lines}
        self._slopes: dict[tuple[int, ...], Slopes] = {}
        self.steady_state, values, parameters = self._at_rest()
        self.derivatives = self._linearized(values, parameters)

    def slopes(self, varying: Sequence[int]) -> Slopes:
        """The way back from the linearised equations to the parameters at these positions."""
        if (key := tuple(varying)) not in self._slopes:
            graph, inputs = self._graph, [*self._given, *self._unknowns]
            causes = [*(self._given[i] for i in key), *self._unknowns]
            derivatives = graph.derivatives_in(causes, ties_undefined=True)
            weights = graph.inputs(len(self._coefficients))
            rows = [
                derivatives(zip(weights, self._coefficients.values(), strict=True)),
                *(derivatives([(1, residual)]) for residual in self._residuals),
            ]
            self._slopes[key] = Slopes(
                graph.tape([*inputs, *weights], [node for row in rows for node in row]),
                np.array(list(self._coefficients), np.int64),
                len(self._given),
                len(self._unknowns),
            )
        return self._slopes[key]

    def _at_rest(self) -> tuple[SteadyState, list[Node], list[Node]]:
        traced, graph = self._traced, self._graph
        guessed, known = self._steady_lines([]), self._steady_lines(self._unknowns)
        guesses = [guessed[line.symbol] for line in traced.steady_lines if line.is_unknown]
        self._residuals = [self._node(each, known) for each in traced.steady_residuals]
        values = [self._value(symbol, known).copy() for symbol in traced.steady_values.values()]
        derived = [known[symbol].copy() for symbol in traced.derived_values.values()]
        parameters, inputs = [*self._given, *derived, *self._unknowns], self._given + self._unknowns
        in_logs = [name not in traced.declaration.levels for name in traced.structure.variables]
        tapes = SteadyState(
            graph.tape(self._given, guesses),
            graph.tape(inputs, self._residuals),
            graph.tape(inputs, values + parameters),
            np.array(in_logs, bool),
        )
        return tapes, values, parameters

    def _steady_lines(self, unknowns: list[Node]) -> dict[Any, Node]:
        """Each line's node. Without `unknowns`, their guesses stand in."""
        symbols, found = self._traced.parameters.values(), iter(unknowns)
        known: dict[Any, Node] = dict(zip(symbols, self._given, strict=False))
        for line in self._traced.steady_lines:
            solved = unknowns and line.is_unknown
            known[line.symbol] = next(found) if solved else self._node(line.value, known)
        return known

    def _value(self, symbol: sympy.Symbol, known: dict[Any, Node]) -> Node:
        """1 - 0.7 - 0.3 comes out as 6e-17, but is zero and has no logarithm. So is such a root."""
        lines, value = self._lines, known[symbol]

        def factors(value: sympy.Expr) -> Iterator[tuple[sympy.Expr, Any]]:
            """Those that may have cancelled, each with the terms that it came from."""
            if value in lines and lines[value].is_unknown:
                yield value, [lines[value].value or sympy.S.One]
            elif value in lines:
                yield from factors(lines[value].value)
            elif value.is_Add:
                yield value, value.args
            elif value.is_Mul:
                for factor in value.args:
                    yield from factors(factor)

        for factor, terms in dict(factors(symbol)).items():
            size = sum(self._node(term, known).apply(ops.ABS) for term in terms)
            value = value.apply(ops.CANCEL, self._node(factor, known), size)
        return value

    def _linearized(self, values: list[Node], parameters: list[Node]) -> Derivatives:
        traced, s = self._traced, self._traced.structure
        known: dict[Any, Node] = dict(zip(traced.parameters.values(), parameters, strict=False))
        for timing in (traced.lag, traced.now, traced.lead):
            known |= {symbol: x.copy() for symbol, x in zip(timing.values(), values, strict=True)}
        levels = [self._node(each, known) for each in traced.equations.values()]
        means = [self._node(each, known) for each in traced.observables.values()]
        in_levels = set(s.levels)

        def rows(results: list[Node], *columns: tuple[dict[str, Any], Sequence[int]]) -> list[Node]:
            """Derivatives by row, in the logarithm of each variable that is not in levels."""
            dated = [(timing, s.variables[i]) for timing, chosen in columns for i in chosen]
            causes = [known[timing[name]] for timing, name in dated]
            column = {cause: j for j, cause in enumerate(causes)}
            derivatives = self._graph.sparse_derivatives_in(causes)
            table = [self._graph.constant(0)] * (len(results) * len(causes))
            for i, result in enumerate(results):
                for cause, slope in derivatives([(1, result)]).items():
                    is_plain = slope.number == 0 or dated[column[cause]][1] in in_levels
                    table[i * len(causes) + column[cause]] = slope if is_plain else slope * cause
            return table

        every, n = range(len(s.variables)), len(levels)
        jacobian = rows(
            levels,
            (traced.now, every[:n]),
            (traced.lead, s.forward.tolist()),
            (traced.lag, s.backward.tolist()),
            (traced.now, every[n:]),
            (traced.lead, every[n:]),
        )
        observed = rows(means, (traced.now, every), (traced.lag, s.carried.tolist()))
        persistence = [self._node(entry, known) for entry in traced.persistence]
        coefficients = [*jacobian, *persistence, *observed, *means]
        entries = {i: x for i, x in enumerate(coefficients + levels) if x.number != 0}
        self._coefficients = {
            i: x for i, x in entries.items() if x.number is None and i < len(coefficients)
        }
        n_s = len(s.exogenous)
        n_columns = n + len(s.forward) + len(s.backward) + 2 * n_s
        return Derivatives(
            self._graph.tape(values + parameters, list(entries.values())),
            np.array(list(entries), np.int64),
            (n, n_columns, n_s, len(means), len(every) + len(s.carried)),
        )

    def _node(self, formula: sympy.Expr, known: dict[Any, Node]) -> Node:
        try:
            return node_of(formula, known, self._graph)
        except NotImplementedError as error:
            raise ModelError(
                f"The {self._traced.declaration.name} model uses a function that cannot be "
                f"differentiated or compiled ({error}). Write it with arithmetic, cw.exp, cw.log "
                "and numpy's functions."
            ) from None
