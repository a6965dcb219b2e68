"""A model in blocks of equations on arrays, differentiated by complex step.

Symbolic derivatives grow with the square of the number of industries or regions. Here a block of
N variables costs one call of the equations, on a batch of N points.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cyclework.dsge.declaring.notation import Values
from cyclework.dsge.solution import Solution, solve
from cyclework.dsge.solving.linearization import Linearization, Structure, check_steady_state
from cyclework.errors import ModelError

Blocks = Mapping[str, np.ndarray]

# f(x + ih) = f(x) + ih f'(x) + O(h²). Nothing is subtracted, so h can be far below rounding.
_STEP = 1e-30
_LAG, _NOW, _LEAD = range(3)


@dataclass(frozen=True, eq=False)
class ArrayModel:
    """A model, written once as its nonlinear equilibrium conditions. See docs/models.md.

    equations(lag, now, lead, p)   blocks of residuals by name, one residual per variable
    steady_state(p)                every block's values by name, the exogenous ones included
    persistence(p)                 P of the exogenous VAR(1), or its diagonal
    observables(lag, now, p)       blocks of measured series by name
    levels                         blocks approximated in levels; all others are in logs

    Blocks arrive as arrays of shape (batch, size), which may be complex: sum over the last axis,
    keep dimensions, and use no abs, max or comparison on them. `p` is any object.
    """

    name: str
    equations: Callable[[Any, Any, Any, Any], Blocks]
    steady_state: Callable[[Any], Mapping[str, ArrayLike]]
    exogenous: Sequence[str]
    persistence: Callable[[Any], ArrayLike]
    observables: Callable[[Any, Any, Any], Blocks] = lambda lag, now, p: {}
    levels: Collection[str] = ()

    def solve(self, parameters: Any) -> Solution:
        """The unique stable first-order solution, or a ModelError that says why there is none."""
        return solve(self.linearize(parameters))

    def linearize(self, parameters: Any) -> Linearization:
        """Derivatives at the steady state, which is checked against every equation."""
        point = self._point(parameters)
        conditions = _Function(
            lambda lag, now, lead: self.equations(lag, now, lead, parameters), point, self.levels
        )
        measures = _Function(
            lambda lag, now, _: self.observables(lag, now, parameters), point, self.levels
        )
        endogenous = [name for name in point if name not in self.exogenous]
        forward = conditions.reads(_LEAD, endogenous)
        backward = conditions.reads(_LAG, endogenous)
        carried = list(dict.fromkeys(backward + measures.reads(_LAG, endogenous)))
        structure = Structure(
            self.name,
            equations=_labels(conditions.value),
            variables=_labels(point),
            exogenous=_labels({name: point[name] for name in self.exogenous}),
            observables=_labels(measures.value),
            parameters=(),
            forward=_positions(point, forward),
            backward=_positions(point, backward),
            carried=_positions(point, carried),
            levels=_labels({name: point[name] for name in self.levels}),
        )
        self._check_declaration(structure, conditions, measures)
        linear = Linearization(
            structure,
            values=_joined(point),
            parameters=np.empty(0),
            residuals=_joined(conditions.value),
            jacobian=conditions.jacobian(
                (_NOW, endogenous),
                (_LEAD, forward),
                (_LAG, backward),
                (_NOW, self.exogenous),
                (_LEAD, self.exogenous),
            ),
            persistence=self._persistence(parameters, len(structure.exogenous)),
            observed_mean=_joined(measures.value),
            observed=measures.jacobian((_NOW, list(point)), (_LAG, carried)),
        )
        check_steady_state(linear)
        return linear

    def _point(self, parameters: Any) -> dict[str, np.ndarray]:
        """The steady state, with the exogenous blocks last."""
        given = self.steady_state(parameters)
        if unset := [name for name in (*self.exogenous, *self.levels) if name not in given]:
            raise self._fault(f"gives no steady state for {', '.join(unset)}. Set it")
        order = [*(name for name in given if name not in self.exogenous), *self.exogenous]
        point = {name: np.asarray(given[name], float).ravel() for name in order}
        for name, values in point.items():
            usable = np.isfinite(values) & ((values > 0) | (name in self.levels))
            if not usable.all():
                at = usable.argmin()
                raise self._fault(
                    f"has no steady state at these parameters: {name}[{at}] would be "
                    f"{values[at]:.4g}. Change the parameters"
                )
        return point

    def _check_declaration(self, structure: Structure, *functions: "_Function") -> None:
        unknowns = len(structure.variables) - len(structure.exogenous)
        if len(structure.equations) != unknowns:
            raise self._fault(
                f"has {len(structure.equations)} equations for {unknowns} variables. "
                "Give one for each"
            )
        if lagged := [name for each in functions for name in each.reads(_LAG, self.exogenous)]:
            raise self._fault(f"lags the exogenous {lagged[0]}. Add a variable that equals it")

    def _persistence(self, parameters: Any, size: int) -> np.ndarray:
        P = np.array(self.persistence(parameters), float, order="C")
        if P.shape not in ((size,), (size, size)):
            raise self._fault(
                f"has a persistence of shape {P.shape} for {size} exogenous variables. "
                "Give a square matrix or its diagonal"
            )
        return np.diag(P) if P.ndim == 1 else P

    def _fault(self, cause: str) -> ModelError:
        return ModelError(f"The {self.name} model {cause}.")


def block_loadings(solution: Solution, block: str) -> np.ndarray:
    """The rows that turn a state into one block of variables or observables."""
    structure = solution.structure
    for labels, rows in (
        (structure.variables, solution.policy),
        (structure.observables, solution.space.design),
    ):
        if members := [i for i, label in enumerate(labels) if label.startswith(f"{block}[")]:
            return rows[members]
    raise ModelError(f"The {structure.name} model has no block {block}. Check its spelling.")


class _Watched(Values):
    """Values that note which of them are read, which gives a model's timing."""

    def __init__(self, values: Blocks, read: set[str]) -> None:
        super().__init__(values)
        self._read = read

    def __getitem__(self, name: str) -> Any:
        self._read.add(name)
        return super().__getitem__(name)


class _Function:
    """Blocks that depend on the variables at three dates, near one point."""

    def __init__(
        self, function: Callable[..., Blocks], point: Blocks, levels: Collection[str]
    ) -> None:
        self._function, self._levels = function, levels
        # A batch of one broadcasts, so what a step does not touch is computed once.
        self._point = {name: values[None] for name, values in point.items()}
        self._read: list[set[str]] = [set(), set(), set()]
        at_point = function(*(_Watched(self._point, read) for read in self._read))
        for name, block in at_point.items():
            if np.ndim(block) != 2 or len(block) != 1:
                raise ModelError(
                    f"`{name}` has shape {np.shape(block)} on a batch of one. Keep the batch "
                    "axis first, as in sum(axis=-1, keepdims=True)."
                )
        self.value = {name: block[0] for name, block in at_point.items()}

    def reads(self, date: int, names: Sequence[str]) -> list[str]:
        return [name for name in names if name in self._read[date]]

    def jacobian(self, *columns: tuple[int, Sequence[str]]) -> np.ndarray:
        """Derivatives in these blocks at these dates, side by side. NaN where there is none."""
        dated = [(date, name) for date, names in columns for name in names]
        jacobian = np.ascontiguousarray(np.concatenate([self._derivative(*x) for x in dated]).T)
        # A root of zero gives a finite number too, but another one for a step the other way.
        weights, dates = [], [dict(self._point) for _ in range(3)]
        for k, (date, name) in enumerate(dated):
            x = self._point[name]
            weights.append(2 + np.sin(k + np.sqrt(2) * np.arange(x.size)))
            dates[date][name] = x - 1j * _STEP * weights[-1] * (1.0 if name in self._levels else x)
        moved = self._function(*map(Values, dates))
        back = -_joined({name: block[0].imag for name, block in moved.items()}) / _STEP
        along = np.concatenate(weights)
        jacobian[abs(jacobian @ along - back) > 1e-6 * (abs(jacobian) @ along) + 1e-12] = np.nan
        return jacobian

    def _derivative(self, date: int, name: str) -> np.ndarray:
        x = self._point[name]
        result = np.zeros((x.size, sum(map(len, self.value.values()))))
        if name in self._read[date] and result.size:
            moved = x + 1j * _STEP * np.eye(x.size) * (1.0 if name in self._levels else x)
            dates = [Values(self._point)] * 3
            dates[date] = Values({**self._point, name: moved})
            start = 0
            for block in self._function(*dates).values():
                result[:, start : start + block.shape[1]] = block.imag / _STEP
                start += block.shape[1]
        return result


def _labels(blocks: Blocks) -> tuple[str, ...]:
    return tuple(f"{name}[{i}]" for name, block in blocks.items() for i in range(len(block)))


def _joined(blocks: Blocks) -> np.ndarray:
    return np.concatenate([np.empty(0), *blocks.values()])


def _positions(point: Blocks, names: Sequence[str]) -> np.ndarray:
    owners = np.repeat(list(point), [len(block) for block in point.values()])
    return np.concatenate([np.empty(0, np.int64), *(np.flatnonzero(owners == n) for n in names)])
