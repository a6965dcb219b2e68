"""Expressions in the notation that Dynare and Octave share."""

from typing import Any

import sympy
from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):
    """Conditions are written as numbers, one or zero, since Dynare has no branches."""

    def _print_Float(self, number: sympy.Float) -> str:
        return repr(float(number))

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"

    def _print_Pi(self, _: Any) -> str:
        return repr(float(sympy.pi))

    def _print_Abs(self, value: sympy.Abs) -> str:
        return f"abs({self._print(value.args[0])})"

    def _print_LatticeOp(self, extreme: Any) -> str:
        first, *rest = extreme.args
        name = type(extreme).__name__.lower()
        return f"{name}({self._print(first)}, {self._print(extreme.func(*rest))})"

    def _print_Piecewise(self, choice: sympy.Piecewise) -> str:
        (this, condition), *rest = choice.args
        test, that = self._print(condition), self._print(sympy.Piecewise(*rest))
        return f"({test}*({self._print(this)}) + (1 - {test})*({that}))"

    def _print_Relational(self, test: Any) -> str:
        return f"(({self._print(test.lhs)}) {test.rel_op} ({self._print(test.rhs)}))"

    def _print_And(self, both: sympy.And) -> str:
        return f"({'*'.join(map(self._print, both.args))})"

    def _print_Or(self, either: sympy.Or) -> str:
        return f"({' + '.join(map(self._print, either.args))} > 0)"

    def _print_Not(self, test: sympy.Not) -> str:
        return f"(1 - {self._print(test.args[0])})"

    def _print_ITE(self, test: Any) -> str:
        return self._print(test.to_nnf())


def written(expression: Any) -> str:
    return _Printer().doprint(expression).replace("**", "^")
