"""A file's statements taken in order: what it defines, and what is in force when it solves."""

import copy
import math
import re
from collections import ChainMap
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from cyclework.dynare.reading import statements as words
from cyclework.dynare.reading.formulas import Formula, Name, computed, names_in
from cyclework.dynare.reading.grammar import parsed
from cyclework.dynare.reading.macros import Macros
from cyclework.dynare.reading.source import Line, Place, reading
from cyclework.dynare.reading.statements import Statement
from cyclework.errors import ModelError
from cyclework.userfiles.options import Unreadable, quoted

Target = tuple[str, ...]  # (parameter,), ("stderr", name) or ("corr", name, name)

# These hold wherever they stand, even after the solving command.
_DEFINITIONS = {
    *words.DECLARATIONS,
    *"model steady_state_model predetermined_variables varobs ramsey_model ramsey_policy".split(),
    *"occbin_constraints change_type model_remove model_replace var_remove".split(),
}
# These choose what is shown, or how hard Dynare tries. None makes another solution the right one.
_IDLE_OPTIONS = """noprint nograph nodisplay nomoments nocorr nofunctions TeX verbosity plot_priors
    irf ar pruning qz_criterium solve_tolf solve_algo maxit_ steady.maxit slowc jacobian_flag
    Schur_vec_tol MaxNumberOfBytes debug console_mode dynatol.f dynatol.x dr_display_tol
    riccati_tol mode_compute mh_replic""".split()
_IDLE_MATLAB = re.compile(
    r"(?:(?:close|clc|clf|format|warning|more|tic|toc|figure|hold|echo|diary|addpath|beep|pause)\b"
    r"(?:[\w\s:./\\'-]*|\s*\([\w\s,']*\))"
    r"|(?:disp|display|fprintf)\s*\((?:(?:num2str|sprintf)\([^()]*\)|[^()])*+\)"
    rf"|options_\.(?:{'|'.join(_IDLE_OPTIONS)})\s*=[-+*/^.\w\s]+"
    r"|clear(?:\s+all)?)"
)
# An old statement sets the shocks' covariance as `Sigma_e = [...]`.
_LITERAL = re.compile(r"(?!(?i:sigma_e)\b)(\w+)\s*=\s*(?:''|[\[{][-+\d\s.,;:e']*[\]}]'?)")
_STRING = re.compile(r"""(?<![\w)\].'])'[^']*'|"[^"]*\"""")
_MATLAB_STATEMENT = re.compile(r"(?:[\[{][^\[\]{}]*+[\]}]|\((?:[^();]|\([^();]*+\))*+\)|[^;,])++")
_SETS_SAMPLE = re.compile(
    r"\b(first_obs|nobs|presample|prefilter|loglinear|lik_init|diffuse_\w+)\b"
)
_SET_PARAMETER = re.compile(r"set_param_value\s*\(\s*'(\w+)'\s*,")


class Equation(NamedTuple):
    place: Place
    name: str
    formula: Formula
    only: str = ""  # "static" or "dynamic"


@dataclass
class Estimated:
    """A line of `estimated_params`. What it leaves out is NaN."""

    place: Place
    start: float
    bounds: list[float]
    shape: str
    numbers: list[float]  # the mean, the standard deviation, and the two ends


class Scaled(NamedTuple):
    shock: str
    first: int
    last: int
    kind: str  # "scales" or "values"
    amount: float


@dataclass
class State:
    """All that a later statement can change."""

    place: Place
    command: str = ""
    values: dict[str, float] = field(default_factory=dict)  # of parameters, and from `initval`
    covariances: dict[frozenset[str], float] = field(default_factory=dict)
    correlations: dict[frozenset[str], float] = field(default_factory=dict)
    options: dict[str, str] = field(default_factory=dict)
    shown: list[str] = field(default_factory=list)
    estimated: dict[Target, Estimated] = field(default_factory=dict)
    scaled: list[Scaled] = field(default_factory=list)


class Program:
    """`solving` is the state at the first solving command, and `estimating` at the first
    `estimation`. Without such a command, either is the state at the end.

    A fault that bears only on the estimation is kept as the `obstacle`.
    """

    def __init__(self, file: Path) -> None:
        self.file, macros = file, Macros(file)
        self.files = list(dict.fromkeys(macros.files))
        self.kinds: dict[str, str] = {}
        self.equations: list[Equation] = []
        self.locals: dict[str, Equation] = {}
        self.closed_form: list[Equation] = []
        self.predetermined: set[str] = set()
        self.observed: list[str] = []
        self.places: dict[str, Place] = {}  # where each keyword first stands
        self.passed_over: list[Line] = []
        self.obstacle: ModelError | None = None
        self._state, self._reached = State(Place(file)), dict[str, State]()
        self._scalars = {"pi": math.pi, "eps": 2.0**-52}  # MATLAB's own variables
        self._solved_for: set[str] = set()
        self._after_check: ModelError | None = None
        for statement in words.statements(macros.lines, self.kinds):
            self._take(statement)
        if not self.equations:
            raise ModelError(f"{file} has no `model` block. Give the file that holds the model.")
        self.solving = next(iter(self._reached.values()), self._state)
        self.estimating = self._reached.get("estimation", self._state)

    def named(self, *kinds: str) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind in kinds]

    def _take(self, statement: Statement) -> None:
        keyword, line = statement.keyword, Line(statement.place, statement.text)
        self.places.setdefault(keyword, statement.place)
        defines, solves = keyword in _DEFINITIONS, keyword in ("stoch_simul", "estimation")
        if self._after_check and (solves or keyword in words.NOT_HONOURED):
            raise self._after_check
        is_over = self._after_check or "estimation" in self._reached
        if keyword in words.HARMLESS and not is_over and _SETS_SAMPLE.search(line.text):
            self.obstacle = self.obstacle or ModelError(
                f"{line.place}: the options of `{keyword}` would stay in force for the estimation. "
                "Move it after `estimation`."
            )
        if not defines and (is_over or keyword in words.HARMLESS):
            self.passed_over.append(line)
            return
        if self._reached and not (defines or keyword.startswith(("estimat", "hetero"))):
            self.passed_over.append(line)  # by the solution; a later estimation still heeds it
        try:
            with reading(statement.place):
                self._obey(statement)
        except ModelError as fault:
            if defines or not (self._reached or keyword in words.NOT_IN_ESTIMATION):
                if keyword != words.MATLAB or "check" not in self.places:
                    raise
                self._after_check = fault  # harmless, if `check` is all the solving there is
            self.obstacle = self.obstacle or fault
            if not self._reached:
                self.passed_over.append(line)

    def _obey(self, statement: Statement) -> None:
        keyword, text = statement.keyword, statement.text
        if keyword in words.NOT_HONOURED:
            what, remedy = words.NOT_HONOURED[keyword]
            raise Unreadable(f"`{keyword}` {what}, which cyclework does not do", remedy)
        if keyword in words.NOT_IN_ESTIMATION:
            remedy = words.NOT_IN_ESTIMATION[keyword]
            raise Unreadable(f"`{keyword}` changes the estimation, and is not honoured", remedy)
        if keyword == words.MATLAB:
            return self._matlab(statement)
        if keyword == words.ASSIGNMENT:
            name, formula = parsed("assignment", text)
            self._require(name, "parameters")
            self._scalars[name] = self._state.values[name] = self._number(formula)
        elif keyword == "set_time":
            self._state.options[keyword] = text[len(keyword) :].strip("() ")
        elif keyword in ("steady", "check", "resid"):
            self._state.options |= {} if keyword == "resid" else parsed("command", text).options
            self._come_to_rest(solves=keyword != "resid")
        else:
            self._command(statement, *parsed("command", text))

    def _command(self, statement: Statement, options: dict[str, str], names: list[str]) -> None:
        keyword, state = statement.keyword, self._state
        if keyword in words.DECLARATIONS:
            self._declare(keyword, options, names)
        elif keyword in ("predetermined_variables", "varobs"):
            for name in names:
                self._require(name, "var")
            (self.observed.extend if keyword == "varobs" else self.predetermined.update)(names)
        elif keyword in ("stoch_simul", "estimation"):
            if keyword == "stoch_simul" and state.estimated and "identification" in self.places:
                raise Unreadable(
                    "the `identification` above may leave other parameters in force",
                    "Move it after this command.",
                )
            state.options.pop("order", None)
            state.options |= options
            state.place, state.command, state.shown = statement.place, keyword, names
            self._reached.setdefault(keyword, copy.deepcopy(state))
            state.command = ""
            if keyword == "stoch_simul":
                self._come_to_rest(solves=True)
        elif keyword in ("shocks", "heteroskedastic_shocks"):
            self._shocks(statement, options)
        else:
            if keyword == "estimated_params" and state.estimated:
                raise Unreadable(
                    "versions of Dynare read a second `estimated_params` differently",
                    "Join the blocks.",
                )
            state.options |= {x: "" for x in ("use_calibration",) if x in options}
            take: Callable[[Line, str], None] = {
                "model": self._equation,
                "steady_state_model": self._closed_form,
                "initval": self._guess,
            }.get(keyword, self._estimated)
            for line in statement.body:
                with reading(line.place):
                    take(line, keyword)

    def _declare(self, kind: str, options: dict[str, str], names: list[str]) -> None:
        if options:
            raise Unreadable(
                f"`{kind}({next(iter(options))})` rewrites the model, which cyclework does not do",
                "Write the equations in the variables that are to be solved for.",
            )
        for name in names:
            if self.kinds.setdefault(name, kind) != kind:
                raise Unreadable(f"`{name}` is declared as two things", "Rename one.")
            for state in (self._state, *self._reached.values()):
                state.values.setdefault(name, math.nan if kind == "parameters" else 0.0)

    def _require(self, name: str, *kinds: str) -> None:
        if self.kinds.get(name) not in kinds:
            raise Unreadable(
                f"`{name}` is not declared by `{'` or `'.join(kinds)}`",
                "Declare it so, or check its spelling.",
            )

    def _number(self, formula: Formula) -> float:
        if solved := names_in(formula) & self._solved_for:
            raise Unreadable(
                f"the steady state of `{min(solved)}` is used before cyclework has found it",
                "Write the number in its place, or add a `steady_state_model`.",
            )
        return float(computed(formula, ChainMap(self._state.values, self._scalars)))

    def _matlab(self, statement: Statement) -> None:
        """Scalar arithmetic is followed, and what only shows or tidies is passed over."""
        line = _SET_PARAMETER.sub(r"set_param_value(\1,", statement.text)
        pieces = filter(None, map(str.strip, _MATLAB_STATEMENT.findall(_STRING.sub("''", line))))
        followed = [self._is_followed(statement.place, text) for text in pieces]
        if not all(followed) and not self._reached:
            self.passed_over.append(Line(statement.place, statement.text))

    def _is_followed(self, place: Place, text: str) -> bool:
        if literal := _LITERAL.fullmatch(text):
            self._scalars.pop(literal[1], None)
        if literal or _IDLE_MATLAB.fullmatch(text):
            return False
        setting = re.fullmatch(r"set_param_value\((\w+),(.*)\)", text)
        found = setting or re.fullmatch(r"(\w+)\s*=(?!=)(.*)", text)
        name, arithmetic = found.groups() if found else ("ans", text)
        try:
            with reading(place):
                formula = parsed("formula", re.sub(r"\.(?=[*/^])", "", arithmetic))
                self._scalars[name] = float(computed(formula, self._scalars))
                if setting:  # an assignment in MATLAB never reaches a parameter
                    self._require(name, "parameters")
                    self._state.values[name] = self._scalars[name]
        except ModelError:
            raise Unreadable(
                f"{quoted(text)} is MATLAB that could change the answer, and is not run",
                "Remove it, or write the numbers that it gives as plain assignments.",
            ) from None
        return name != "ans"

    def _come_to_rest(self, solves: bool) -> None:
        """Later statements can use the steady state, and the parameters that it sets."""
        known = self._scalars | self._state.values
        for place, name, formula, _ in self.closed_form:
            with reading(place):
                known[name] = float(computed(formula, known))
            if self.kinds.get(name) == "parameters" or (solves and name in self.kinds):
                self._state.values[name] = known[name]
        if solves and not self.closed_form:
            self._solved_for = set(self.named("var"))

    def _equation(self, line: Line, _: str) -> None:
        label, formula = parsed("equation", line.text)
        if isinstance(label, str):
            if label in self.locals:
                raise Unreadable(f"the local variable `{label}` is defined twice", "Rename one.")
            self.locals[label] = Equation(line.place, label, formula)
        elif constraint := label.keys() & {"mcp", "bind", "relax"}:
            raise Unreadable(
                f"the tag `{min(constraint)}` states a constraint, which cyclework does not honour",
                "Keep only the equation that holds at the steady state.",
            )
        else:
            only = min(label.keys() & {"static", "dynamic"}, default="")
            self.equations.append(Equation(line.place, label.get("name", ""), formula, only))

    def _closed_form(self, line: Line, _: str) -> None:
        if line.text.startswith("["):
            raise Unreadable(
                "the steady state calls a MATLAB function, which is not run",
                "Write its formulas here, or give guesses in `initval` in place of this block.",
            )
        self.closed_form.append(Equation(line.place, *parsed("assignment", line.text)))

    def _guess(self, line: Line, _: str) -> None:
        name, formula = parsed("assignment", line.text)
        if name not in self.kinds:
            self.passed_over.append(line)
            return
        self._require(name, "var", "varexo", "varexo_det")
        self._state.values[name] = self._number(formula)
        self._solved_for.discard(name)

    def _shocks(self, block: Statement, options: dict[str, str]) -> None:
        state, cross = self._state, []
        if "overwrite" in options and block.keyword == "shocks":
            state.covariances, state.correlations = {}, {}
        elif "overwrite" in options:
            state.scaled = []
        lines = iter(block.body)
        for line in lines:
            with reading(line.place):
                kind, first, second, formula = parsed("size", line.text)
                pair = frozenset((first, second))
                for name in pair:
                    self._require(name, "varexo", "varexo_det", "var")
                if formula is not None and block.keyword == "shocks":
                    cross.append((len(pair), kind == "corr", pair, self._number(formula)))
                    continue
                word, rest = _next_line(lines, "stderr" if block.keyword == "shocks" else "periods")
                if word == "stderr":
                    size = self._number(parsed("formula", rest))
                    cross.append((1, False, pair, size * size))
                elif block.keyword == "shocks":  # a path that is known in advance
                    _next_line(lines, "values")
                    self.passed_over.append(line)
                else:
                    self._scale(first, rest, *_next_line(lines, "scales", "values"))
        for _, is_correlation, pair, value in sorted(cross, key=lambda each: each[:2]):
            if is_correlation:
                state.correlations[pair] = value
                variances = [state.covariances.get(frozenset([name]), 0.0) for name in pair]
                value *= math.sqrt(abs(math.prod(variances)))
            state.covariances[pair] = value

    def _scale(self, shock: str, periods: str, kind: str, amounts: str) -> None:
        self._require(shock, "varexo")
        spans = re.sub(r"\s*:\s*", ":", periods).replace(",", " ").split()
        sizes = parsed("amounts", amounts)
        if len(spans) != len(sizes) or not all(
            re.fullmatch(r"\d{1,9}(:\d{1,9})?", x) for x in spans
        ):
            raise Unreadable(
                f"the periods do not fit the {kind}", "Give one number for each, or for each range."
            )
        for span, size in zip(spans, sizes, strict=True):
            ends = [int(end) for end in span.split(":")]
            self._state.scaled.append(Scaled(shock, ends[0], ends[-1], kind, self._number(size)))

    def _estimated(self, line: Line, block: str) -> None:
        target, *fields = parsed("estimated", line.text)
        for name in target[1:] or target:
            self._require(name, *(("varexo", "var") if target[1:] else ("parameters",)))
        estimated = self._state.estimated
        if target[0] == "corr" and (twin := ("corr", *target[:0:-1])) in estimated:
            target = twin
        shapes = [isinstance(x, Name) and x.name.lower().endswith("_pdf") for x in fields]
        at = shapes.index(True) if any(shapes) else len(fields)
        before, after = (
            [math.nan if x is None else self._number(x) for x in part] + [math.nan] * 4
            for part in (fields[:at], fields[at + 1 :])
        )
        counts = {"estimated_params_init": (1,), "estimated_params_bounds": (2,)}
        if at not in counts.get(block, (0, 1, 3)) or (target in estimated) != (block in counts):
            raise Unreadable(
                f"this is no line of `{block}`",
                "List each parameter once in `estimated_params`: its name, then any start, any two "
                "bounds, and its prior.",
            )
        if block == "estimated_params_init":
            estimated[target].start = before[0]
        elif block == "estimated_params_bounds":
            estimated[target].bounds = before[:2]
        else:
            shape = fields[at].name.lower() if any(shapes) else ""
            estimated[target] = Estimated(line.place, before[0], before[1:3], shape, after[:4])


def _next_line(lines: Iterator[Line], *expected: str) -> tuple[str, Any]:
    """The first word of a shock's next line, and the rest. `periods` can stand for `stderr`."""
    allowed = [*expected, "periods"] if "stderr" in expected else expected
    text = next(lines, Line(Place(Path()), "")).text
    if not (found := re.match(rf"({'|'.join(allowed)})\b(.*)", text, re.I | re.S)):
        raise Unreadable(f"the shock has no `{expected[0]}`", "Add it after this line.")
    return found[1].lower(), found[2]
