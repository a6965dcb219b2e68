"""A file's steady state, as the steps that a `Model` takes to find it at any parameters."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import sympy
from scipy import linalg, optimize, sparse

from cyclework.dynare.reading.equations import Equations
from cyclework.dynare.reading.formulas import (
    Formula,
    Name,
    call,
    computed,
    folded,
    names_in,
    symbolic,
)
from cyclework.dynare.reading.program import Equation, Program, State
from cyclework.dynare.reading.source import reading
from cyclework.errors import ModelError
from cyclework.inputs.labels import listed

TOLERANCE = np.finfo(float).eps ** (1 / 3)  # the residual that Dynare lets a steady state leave
_EXACT = 1e-12


class Step(NamedTuple):
    name: str
    formula: Formula
    is_guess: bool = False


class SteadyState:
    """`steps` set the variables and the `derived` parameters from the `given` ones. There is a
    residual for each guess."""

    def __init__(self, program: Program, equations: Equations, state: State) -> None:
        self._program, self._equations = program, equations
        unguessed = [x for x in program.named("var") if not math.isfinite(state.values[x])]
        self.values = state.values | dict.fromkeys(unguessed, 0.0)
        self.notes: list[str] = []
        self.residuals: list[Formula] = []
        self.tolerance = 0.0
        parameters = set(program.named("parameters"))
        self.steps = [Step(x, value) for x, value in self.values.items() if x not in parameters]
        self.derived, read_first = self._follow_closed_form(parameters)
        self.given = {
            name: state.values[name]
            for name in program.named("parameters")
            if name in read_first or name not in self.derived
            if math.isfinite(state.values[name])
        }
        self._require_values([*equations.constants, *equations.static, *equations.dynamic])
        for place, name, formula, _ in equations.constants:
            with reading(place):
                self.values[name] = float(computed(formula, self.values))
            self.steps.append(Step(name, formula))
            self.derived.append(name)
        if program.closed_form:
            is_unchecked = state.options.keys() & {"nocheck", "diffuse_filter"}
            self.tolerance = math.inf if is_unchecked else TOLERANCE
            self._require_rest("Correct `steady_state_model`, or the parameters.")
        else:
            self._solve()
        self.steps += [Step(name, value) for name, value in equations.helpers_at_rest.items()]
        self.steps += [Step(name, Name(variable)) for variable, name in equations.frozen.items()]
        self.derived += equations.frozen.values()

    def _follow_closed_form(self, parameters: set[str]) -> tuple[list[str], set[str]]:
        """The parameters that it sets, and those that it reads before any such setting."""
        derived, read_first, before = dict[str, Equation](), set[str](), dict(self.values)
        for line in self._program.closed_form:
            place, name, formula, _ = line
            if name in self._equations.variables or name in self._equations.used:
                self._require_values([line])
            with reading(place):
                self.values[name] = value = float(computed(formula, self.values))
                symbolic(
                    formula, lambda _: sympy.S.One
                )  # which refuses a function that is only MATLAB's
            if math.isfinite(value):
                read_first |= names_in(formula) - derived.keys()
                derived |= {name: line} if name in parameters else {}
                self.steps.append(Step(name, formula))
            elif name in self._equations.variables:
                raise ModelError(
                    f"{place}: the steady state of `{name}` is not a real number. Check the "
                    "formula, and that each parameter in it has a value."
                )
        for name in read_first & derived.keys():
            if not math.isclose(before[name], self.values[name], rel_tol=1e-10):
                raise ModelError(
                    f"{derived[name].place}: `{name}` is used and then changed, so Dynare's answer "
                    "depends on how often it finds the steady state. Give the two values two names."
                )
        return list(derived), read_first

    def _require_values(self, lines: list[Equation]) -> None:
        unset = {x for x in self._program.named("parameters") if not math.isfinite(self.values[x])}
        for line in lines if unset else ():
            if lacking := sorted(names_in(line.formula) & unset):
                raise ModelError(
                    f"{line.place}: the parameter `{lacking[0]}` has no finite value. Set it "
                    "before the model is solved, on a line that begins with its name."
                )

    def _errors(self, point: Any) -> np.ndarray:
        """With a matrix, at each of its columns."""
        values = self.values | dict(zip(self._equations.variables, point, strict=True))
        errors = np.empty_like(point)
        for row, equation in enumerate(self._equations.static):
            errors[row] = computed(equation.formula, values)
        return errors

    def _slopes(self, point: np.ndarray) -> np.ndarray:
        """Exact to rounding, by a complex step."""
        return self._errors(point[:, None] + 1e-30j * np.eye(len(point))).imag * 1e30

    def _point(self) -> np.ndarray:
        return np.array([self.values[name] for name in self._equations.variables])

    def _require_rest(self, remedy: str) -> None:
        errors = self._errors(self._point())
        worst = np.abs(errors).argmax()
        if not abs(errors[worst]) <= (self.tolerance or TOLERANCE):
            raise ModelError(
                f"{self._equations.static[worst].place}: no steady state was found at which this "
                f"equation holds (residual {errors[worst]:.3g}). {remedy}"
            )

    def _solve(self) -> None:
        names, static, start = self._equations.variables, self._equations.static, self._point()
        if not start.any() and all(_vanishes(x.formula, self._zeros(names)) for x in static):
            return
        with np.errstate(all="ignore"):
            roots = filter(self._is_root, self._attempts(start))
            point = next(roots, start)
            is_far = not np.allclose(point, start, rtol=0.1, atol=0.01)
            other = next(roots, point) if is_far and not self._equations.is_linear else point
        self.values |= zip(names, point.tolist(), strict=True)
        self._require_rest("Give better guesses in `initval`, or a `steady_state_model`.")
        slopes = np.nan_to_num(self._slopes(point), posinf=0, neginf=0)
        rows, columns = _independent(slopes)
        if free := [name for j, name in enumerate(names) if j not in columns]:
            self._note_choice(free, moved=np.abs(self._errors(start)).max() > TOLERANCE)
        if apart := np.flatnonzero(~np.isclose(point, other, rtol=1e-5, atol=1e-7)).tolist():
            raise ModelError(
                f"{self._program.places['model']}: two searches from the guesses find two steady "
                f"states, with {names[apart[0]]} at {point[apart[0]]:.4g} and at "
                f"{other[apart[0]]:.4g}. Give the one that you mean in `initval`."
            )
        # What is zero at any parameters needs no search. Each equation is paired with a variable.
        block = sparse.csr_array(slopes[np.ix_(rows, columns)])
        paired = sparse.csgraph.maximum_bipartite_matching(block, "column") if rows else []
        pairs = {names[columns[j]]: static[i].formula for i, j in zip(rows, paired, strict=True)}
        self.values |= {name: 0.0 for name in names if abs(self.values[name]) < _EXACT}
        zeros = self._zeros([name for name in names if self.values[name] == 0])
        while moving := [x for x in zeros & pairs.keys() if not _vanishes(pairs[x], zeros)]:
            zeros.difference_update(moving)
        for name in names:
            is_sought = name in pairs and name not in zeros
            self.steps.append(Step(name, self.values[name], is_sought))
            self.residuals += [pairs[name]] if is_sought else []

    def _zeros(self, variables: list[str]) -> set[str]:
        shocks = self._program.named("varexo", "varexo_det")
        return {*variables, *(name for name in shocks if self.values[name] == 0)}

    def _note_choice(self, free: list[str], moved: bool) -> None:
        if not moved:
            return
        place = self._program.places["model"]
        if not self._equations.is_linear:
            raise ModelError(
                f"{place}: the steady state is not unique ({listed(free)} can take other values), "
                "and the solution may depend on which one a search finds. Give the one that you "
                "mean, in `initval` or a `steady_state_model`."
            )
        self.notes.append(
            f"{place}: the steady state is not unique, and Dynare may report another. The "
            "responses are the same at each."
        )

    def _attempts(self, start: np.ndarray) -> Iterator[np.ndarray]:
        """A bold search, then cautious ones. Where they agree, Dynare's should too."""
        yield self._newton(start)
        if not np.isfinite(self._errors(start)).all():
            self.notes.append(
                f"{self._program.places['model']}: the equations have no value at the guesses, so "
                "the search for a steady state began elsewhere. If there are several, Dynare may "
                "find another."
            )
            others = [np.where(start == 0, guess, start) for guess in (1.0, 0.5)]
            start = next((x for x in others if np.isfinite(self._errors(x)).all()), start)
            yield self._newton(start)
        for method in ("hybr", "lm") if np.isfinite(self._errors(start)).all() else ():
            found = optimize.root(
                lambda x: np.nan_to_num(self._errors(x), nan=1e100),
                start,
                jac=self._slopes,
                method=method,
                options={"maxfev" if method == "hybr" else "maxiter": 300, "factor": 0.1},
            )
            yield self._newton(found.x)

    def _is_root(self, point: np.ndarray) -> bool:
        sizes = np.nan_to_num(np.abs(self._slopes(point))) @ np.maximum(np.abs(point), 1e-3)
        errors = np.abs(self._errors(point))
        return bool((errors <= np.minimum(1e-10 * sizes + 1e-14, TOLERANCE)).all())

    def _newton(self, point: np.ndarray) -> np.ndarray:
        """Steps are the shortest that serve, so what the equations leave free stays as guessed."""
        errors = self._errors(point)
        for _ in range(100):
            if not errors.any() or not np.isfinite(
                errors.sum() + (slopes := self._slopes(point)).sum()
            ):
                break
            weights = 1 / np.maximum(np.abs(slopes).max(axis=1), 1e-8)
            step = linalg.lstsq(slopes * weights[:, None], errors * weights, cond=1e-13)[0]
            size = np.linalg.norm(errors * weights)
            for length in 0.5 ** np.arange(30 if size > _EXACT else 1):
                trial = self._errors(point - length * step)
                if np.linalg.norm(trial * weights) < size * (1 - length / 10):
                    point, errors = point - length * step, trial
                    break
            else:
                break
        return point


def _vanishes(formula: Formula, zeros: set[str]) -> bool:
    return folded(formula, lambda x: 0.0 if getattr(x, "name", "") in zeros else x, call) == 0


def _independent(slopes: np.ndarray) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest block that is not singular."""
    for axis in (1, 0):
        slopes = slopes / np.maximum(np.abs(slopes).max(axis=axis, keepdims=True), 1e-6)
    triangle, columns = linalg.qr(slopes, mode="r", pivoting=True)
    columns = columns[: (np.abs(np.diag(triangle)) > 1e-11).sum()]
    rows = linalg.qr(slopes[:, columns].T, mode="r", pivoting=True)[1][: len(columns)]
    return sorted(rows.tolist()), sorted(columns.tolist())
