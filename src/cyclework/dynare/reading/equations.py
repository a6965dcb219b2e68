"""A file's equations with one lead and one lag at most, and the same equations at rest."""

from collections.abc import Container
from functools import cache, cached_property

from cyclework.dynare.reading.formulas import (
    MAX_SIZE,
    Call,
    Formula,
    Name,
    call,
    is_linear,
    minus,
    names_in,
    require_known,
)
from cyclework.dynare.reading.program import Equation, Program
from cyclework.dynare.reading.source import reading
from cyclework.errors import ModelError
from cyclework.userfiles.options import Unreadable

MAX_VARIABLES = 3000  # with the helpers

_DYNAMIC, _STATIC, _FROZEN = "dynamic", "static", "frozen"  # the last is inside steady_state()


def unused_name(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "_"
    return name


class Equations:
    """A helper variable stands for another at a further date, or for an expectation.

    Local variables are written out, but for those that depend on parameters alone: the
    `constants`. `frozen` names the parameter that holds a variable's steady state.
    """

    def __init__(self, program: Program) -> None:
        self._program, self._taken = program, {*program.kinds, *program.locals}
        self._named = cache(self._meaning)
        self._helpers: dict[tuple[Formula, int], str] = {}
        self._pending: list[tuple[str, Name | Call, int]] = []
        self._constant: dict[str, str] = {}
        self._size = 0
        self.helpers: dict[str, tuple[str, int]] = {}
        self.helpers_at_rest: dict[str, Formula] = {}
        self.frozen: dict[str, str] = {}
        self.constants: list[Equation] = []
        self.shocks = program.named("varexo")
        self.has_far_leads = False
        for place, name, formula, _ in program.locals.values():
            with reading(place):
                value = self._resolved(formula, 0, _STATIC)
            if all(program.kinds.get(x, "parameters") == "parameters" for x in names_in(value)):
                self._constant[name] = self._fresh(name) if name in program.kinds else name
                self.constants.append(Equation(place, self._constant[name], value))
        self.static, self.dynamic = self._written(_STATIC), self._written(_DYNAMIC)
        used = names_in(*(each.formula for each in self.dynamic))
        self.variables = [name for name in program.named("var") if name in used]
        self.unused = [name for name in program.named("var") if name not in used]
        count = len(self.dynamic) - len(self.helpers)
        if not count == len(self.static) == len(self.variables) <= MAX_VARIABLES:
            raise ModelError(
                f"{program.places['model']}: the model has {count} equations ({len(self.static)} "
                f"at rest) in {len(self.variables)} variables. Give one for each, and at most "
                f"{MAX_VARIABLES:,}."
            )
        used |= names_in(*(each.formula for each in self.static))
        for each in reversed(self.constants):
            used |= names_in(each.formula) if each.name in used else set()
        self.constants = [each for each in self.constants if each.name in used]
        self.used = used

    @property
    def moving(self) -> set[str]:
        return {*self.variables, *self.helpers, *self.shocks}

    @cached_property
    def is_linear(self) -> bool:
        moving = self.moving
        return all(is_linear(each.formula, moving) for each in self.dynamic)

    def _written(self, mode: str) -> list[Equation]:
        found, labels = [], set[str]()
        for place, name, formula, only in self._program.equations:
            if only not in ("", mode):
                continue
            labels.add(label := unused_name(name or f"line {place.line}", labels))
            with reading(place):
                found.append(Equation(place, label, self._resolved(formula, 0, mode)))
        with reading(place):
            while self._pending:
                name, formula, shift = self._pending.pop(0)
                value = (
                    self._dated(formula.name, shift)
                    if isinstance(formula, Name)
                    else self._resolved(formula.arguments[0], shift, mode)
                )
                found.append(Equation(place, unused_name(name, labels), minus(Name(name), value)))
        return found

    def _fresh(self, name: str) -> str:
        self._taken.add(name := unused_name(name, self._taken))
        return name

    def _resolved(self, formula: Formula, shift: int, mode: str) -> Formula:
        if isinstance(formula, float):
            return formula
        if isinstance(formula, Name):
            value = self._named(formula.name, (shift + formula.shift) * (mode == _DYNAMIC), mode)
            self._size += value.size if isinstance(value, Call) else 1
            if self._size > 2 * MAX_SIZE:
                raise Unreadable(
                    f"the model has more than {MAX_SIZE:,} terms",
                    "Make its longest local variables ordinary ones.",
                )
            return value
        function, (first, *rest) = formula.function, formula.arguments
        if function == "steady_state":
            return self._resolved(first, 0, _FROZEN if mode == _DYNAMIC else mode)
        if function in ("shifted", "expectation") and len(rest) == 1 and _is_whole(rest[0]):
            date = int(rest[0])
            if function == "shifted" or mode != _DYNAMIC:
                return self._resolved(first, shift + date, mode)
            return self._dated(self._helper(formula, -date), shift + date)
        require_known(function)
        arguments = tuple([self._resolved(x, shift, mode) for x in formula.arguments])
        return formula if arguments == formula.arguments else call(function, *arguments)

    def _meaning(self, name: str, shift: int, mode: str) -> Formula:
        program = self._program
        if name in self._constant:
            return Name(self._constant[name])
        if name in program.locals:
            return self._resolved(program.locals[name].formula, shift, mode)
        if name not in program.kinds:
            raise Unreadable(
                f"`{name}` is not declared", "Add it to `var`, `varexo` or `parameters`."
            )
        if program.kinds[name] == "parameters" or mode == _STATIC:
            return Name(name)
        if mode == _FROZEN or program.kinds[name] == "varexo_det":
            if name not in self.frozen:
                self.frozen[name] = self._fresh(f"steady_state_{name}")
            return Name(self.frozen[name])
        return self._dated(name, shift - (name in program.predetermined))

    def _dated(self, name: str, shift: int) -> Name:
        is_shock = self._program.kinds.get(name) == "varexo"
        self.has_far_leads |= shift > 1 - is_shock
        if is_shock and shift >= 0:
            return Name(name, min(shift, 1))  # no future innovation is expected
        if abs(shift) <= 1 and not is_shock:
            return Name(name, shift)
        step = 1 if shift > 0 else -1
        return Name(self._helper(Name(name), shift - step), step)

    def _helper(self, formula: Name | Call, shift: int) -> str:
        if (formula, shift) not in self._helpers:
            if len(self.helpers) + len(self._program.equations) >= MAX_VARIABLES:
                raise Unreadable(
                    f"the leads and lags need more than {MAX_VARIABLES:,} variables",
                    "Shorten them.",
                )
            name = self._helpers[formula, shift] = self._fresh(f"helper{len(self.helpers) + 1}")
            self._pending.append((name, formula, shift))
            if isinstance(formula, Name):
                origin, date = self.helpers.get(formula.name, (formula.name, 0))
                self.helpers[name], self.helpers_at_rest[name] = (origin, date + shift), formula
            else:
                self.helpers[name] = f"expectation{len(self.helpers) + 1}", 0
                self.helpers_at_rest[name] = self._resolved(formula, 0, _STATIC)
        return self._helpers[formula, shift]


def _is_whole(date: Formula) -> bool:
    return isinstance(date, float) and date.is_integer()
