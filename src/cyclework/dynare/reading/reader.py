"""`read_dynare`, and what it gives."""

import itertools
import math
import warnings
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclework.dsge.analysis.display import Parts, Summarized
from cyclework.dynare.reading import estimation
from cyclework.dynare.reading.data import data_file, read_data
from cyclework.dynare.reading.declaration import declared_model
from cyclework.dynare.reading.equations import Equations, unused_name
from cyclework.dynare.reading.formulas import has_kink
from cyclework.dynare.reading.program import Program, State
from cyclework.dynare.reading.source import Place, reading
from cyclework.dynare.reading.steady_state import SteadyState
from cyclework.errors import ConfigError, DataError, ModelError
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.settings import Prior
from cyclework.inputs.labels import listed
from cyclework.inputs.numbers import as_frame, require_covariance
from cyclework.userfiles.options import Unreadable, quoted

_MOMENTS = "moments here are those of the unfiltered model, in population"
# Options under which Dynare reports other numbers for the same solution.
_REPORTED_OTHERWISE = {
    **dict.fromkeys(("hp_filter", "one_sided_hp_filter", "bandpass_filter", "periods"), _MOMENTS),
    "relative_irf": "responses here are to one standard deviation",
}
_FIXED = {"datafile", "mode_file", "loglinear", "use_calibration", "nocheck"}  # once it is read
_USED = {"irf", "ar", *estimation.HONOURED}


class DynareFile(Summarized):
    """A Dynare file, as `read_dynare` gives it.

    Attributes:
        model: The model. Each `varexo` is an exogenous variable with no persistence.
        parameters: The values in force at the first `stoch_simul` or `estimation`.
        shocks: The covariance of the innovations there.
        problem: The file's estimation. Its data are read on first use.
        notes: A sentence for each way in which Dynare would report something else.
        passed_over: The statements and options that were not acted on, each with its line.
        observed: The names in `varobs`.
        shown: The variables that the solving command lists, or else all.
        options: Those in force at the solving command, as text.
        files: The file itself, those that it includes, and any mode file.
    """

    def __init__(self, file: Path) -> None:
        self._program = program = Program(file)
        self._refuse_what_lies_outside()
        state, self.files = program.solving, list(program.files)
        if state.command == "estimation":
            state = self._start
            if "mode_file" in state.options:
                self.files.append(estimation.mode_file(program, state))
        elif unset := [x for x, *_ in program.estimating.estimated if self._is_unset(x)]:
            state.values |= {name: self._start.values[name] for name in unset}
        self._equations = equations = Equations(program)
        rest = SteadyState(program, equations, state)
        self._names = self._parameter_names(rest.given)
        self.model = declared_model(program, equations, rest, self._names)
        with reading(program.places["model"]):
            self._require_traced()
        self.parameters = {self._names[name]: value for name, value in rest.given.items()}
        self.shocks = self._covariance(state)
        self.observed, self.options = list(program.observed), dict(state.options)
        self.shown = [x for x in dict.fromkeys(state.shown) if x in equations.variables]
        self.shown = self.shown or list(equations.variables)
        self.notes = [*rest.notes, *self._differences(state)]
        self.passed_over = [f"{place}: {quoted(text)}" for place, text in program.passed_over]
        named = set(_USED)
        for each in (state, program.estimating):
            if idle := [name for name in each.options if name not in named]:
                self.passed_over.append(f"{each.place}: the options {listed(idle, 100)}")
            named.update(idle)

    @cached_property
    def problem(self) -> Problem:
        """The file's estimation, on its own data."""
        return self.problem_on(None)

    @property
    def data_file(self) -> Path:
        """The file that `problem` reads."""
        state = self._program.estimating
        with reading(state.place):
            if "datafile" not in state.options:
                raise Unreadable(
                    "the file names no data", "Add `estimation(datafile=...)`, or use `problem_on`."
                )
            return data_file(self._program.file.parent, state.options["datafile"])

    def problem_on(self, data: pd.DataFrame | None, **options: Any) -> Problem:
        """The file's estimation, on other data or with other options.

        Args:
            data: A table that takes the place of the data file, with a column for each name in
                `varobs`. `first_obs`, `nobs` and `heteroskedastic_shocks` count its rows. None
                means the file's own data.
            **options: Options of `estimation`, such as `first_obs=71`. None removes one.

        Returns:
            The problem. It starts at the mode file's values, or else at the starting values.

        Raises:
            CycleworkError: If the file has no priors or no data, or asks for what is not honoured.
        """
        program = self._program
        if program.obstacle and "estimated_params" in program.places:
            raise program.obstacle
        if not (program.estimating.estimated and program.observed):
            raise ConfigError(
                f"{program.file} states no estimation. Add `estimated_params` and `varobs`."
            )
        state = self._start
        if stray := sorted(options.keys() - ({*state.options, *estimation.HONOURED} - _FIXED)):
            raise ConfigError(f"The option {listed(stray)} cannot be set here. Edit the file.")
        stated = {
            x: str(int(y) if y is True else y)
            for x, y in (state.options | options).items()
            if y is not None and y is not False
        }
        priors, start = self._priors(state, stated)
        with reading(state.place):
            fields = estimation.filter_fields(stated)
            self._require_same_model(state, fields)
            if data is None:
                data = read_data(self.data_file, self.observed, stated)
            elif lacking := [x for x in self.observed if x not in getattr(data, "columns", ())]:
                raise DataError(
                    f"The data have no column {listed(lacking)}. Name each as in `varobs`."
                )
            data = as_frame(data[self.observed], "the data", missing=True)
            sample = estimation.chosen_sample(data, stated)
            values = self._calibration(state)
            if "heteroskedastic_filter" in stated:
                periods, scales = estimation.scaled_periods(state, stated, sample.index)
                fields, values = fields | {"scaled_periods": periods}, values | scales
            if int(stated.get("prefilter", 0)):
                self._require_no_constants(values)
        calibration = {name: value for name, value in values.items() if name not in priors}
        return Problem.on(sample, calibration=calibration, priors=priors, start=start, **fields)

    @cached_property
    def _start(self) -> State:
        return estimation.at_start(self._program, self._program.estimating)

    def _is_unset(self, name: str) -> bool:
        return math.isnan(self._program.solving.values.get(name, 0.0))

    def _refuse_what_lies_outside(self) -> None:
        program = self._program
        steady, restrictions = (
            program.file.with_name(f"{program.file.stem}_{ending}.m")
            for ending in ("steadystate", "prior_restrictions")
        )
        if steady.exists():
            raise ModelError(
                f"{program.places['model']}: Dynare takes this model's steady state from "
                f"{steady.name}, which is MATLAB and is not run. Write its formulas in a "
                "`steady_state_model` block, or its values in `initval`, and move that file away."
            )
        if restrictions.exists():
            program.obstacle = ModelError(
                f"{program.estimating.place}: Dynare restricts the priors by {restrictions.name}, "
                "which is MATLAB and is not run. State bounds instead, and move that file away."
            )
        if "dsge_prior_weight" in program.kinds:
            program.obstacle = ModelError(
                f"{program.places['parameters']}: `dsge_prior_weight` makes Dynare estimate a VAR. "
                "Remove it, to estimate the model itself."
            )
        if "partial_information" in program.solving.options:
            raise ModelError(
                f"{program.solving.place}: `partial_information` is not honoured. Remove it, to "
                "solve with full information."
            )

    def _require_traced(self) -> None:
        try:
            self.model.structure  # noqa: B018
        except ModelError as fault:
            raise Unreadable(str(fault).rstrip("."), "") from None

    def _parameter_names(self, given: Mapping[str, float]) -> dict[str, str]:
        """In an estimation, a name such as `sd_e` is taken: it is the size of the shock e."""
        shocks, observed = self._equations.shocks, self._program.observed
        taken = {f"sd_{name}" for name in shocks} | {f"error_{name}" for name in observed}
        taken |= {f"corr_{a}_{b}" for a, b in itertools.combinations(shocks, 2)}
        taken = taken if self._program.estimating.estimated else set()
        every = taken | set(self._program.kinds) | set(self._program.locals)
        return {name: unused_name(name, every) if name in taken else name for name in given}

    def _covariance(self, state: State) -> pd.DataFrame:
        names = self._equations.shocks
        rows = [[state.covariances.get(frozenset((a, b)), 0.0) for b in names] for a in names]
        covariance = np.array(rows).reshape(len(names), len(names))
        try:
            if not np.isfinite(covariance).all():
                raise DataError
            if names:
                require_covariance(covariance, "")
        except DataError:
            raise ModelError(
                f"{self._program.places.get('shocks', state.place)}: the shocks have no such "
                "covariance. Give each a finite variance, and correlations that can hold together."
            ) from None
        return pd.DataFrame(covariance, names, names)

    def _differences(self, state: State) -> Iterator[str]:
        equations, places = self._equations, self._program.places
        for each in {state.command: state, "estimation": self._program.estimating}.values():
            order = each.options.get("order", "2" if each.command == "stoch_simul" else "1")
            if order != "1" and each.command and not self._equations.is_linear:
                yield (
                    f"{each.place}: Dynare would solve this nonlinear model to order {order}. It "
                    "is solved to the first order."
                )
        moving = equations.moving
        for equation in () if self._equations.is_linear else equations.dynamic:
            if has_kink(equation.formula, moving):
                yield (
                    f"{equation.place}: the equation has a kink. As in Dynare, the solution "
                    "follows the branch that holds at the steady state, and enforces no bound."
                )
        for name, instead in _REPORTED_OTHERWISE.items():
            if state.options.get(name, "0") != "0":
                yield f"{state.place}: `{name}` is passed over; {instead}."
        if np.triu(self.shocks, 1).any():
            yield (
                f"{places.get('shocks', state.place)}: the shocks are correlated. Dynare and "
                "`cyclework solve` make them orthogonal in their declared order, while "
                "`impulse_responses` moves each alone."
            )
        if equations.unused:
            yield f"{places['model']}: no equation has {listed(equations.unused)}, left out here."
        for name, own in self._names.items():
            if own != name:
                yield f"{places['parameters']}: `{name}` is called `{own}`, as the name is taken."
        for target, line in self._program.estimating.estimated.items():
            if len(target) == 2 and line.shape == "normal_pdf" and not line.bounds[0] >= 0:
                yield f"{line.place}: Dynare lets this size be negative. Here it stays positive."
        if (
            self._program.estimating.scaled
            and "heteroskedastic_filter" not in self._program.estimating.options
        ):
            yield (
                f"{places['heteroskedastic_shocks']}: as in Dynare, this block has no effect "
                "without the option `heteroskedastic_filter`."
            )

    def _priors(
        self, state: State, options: Mapping[str, str]
    ) -> tuple[dict[str, Prior], dict[str, float]]:
        priors, start = {}, dict[str, float]()
        for target, line in state.estimated.items():
            name = estimation.target_name(target, self._equations.shocks)
            with reading(line.place):
                if len(target) == 1 and name not in self._names:
                    raise Unreadable(
                        f"`{name}` is estimated, but the steady state sets it or it has no start",
                        "Do one or the other.",
                    )
                name = self._names[name] if len(target) == 1 else name
                priors[name] = prior = estimation.prior_of(target, line, options)
                if not prior.bounds[0] <= line.start <= prior.bounds[1]:
                    raise Unreadable(
                        f"`{name}` starts at {line.start:g}, outside its prior {prior.label}",
                        "Move the start or the bounds.",
                    )
            low, high = prior.bounds  # a search cannot start on one
            margin = 0.0 if prior.allows(line.start) else 1e-6 * min(high - low, 1.0)
            start[name] = min(max(line.start, low + margin), high - margin)
        return priors, start

    def _calibration(self, state: State) -> dict[str, float]:
        """Every parameter of the estimation, at its start."""
        shocks = self._equations.shocks
        values = {own: state.values[name] for name, own in self._names.items()}
        values |= {f"sd_{name}": estimation.size(state, name) for name in shocks}
        errors = {f"error_{name}": estimation.size(state, name) for name in self.observed}
        values |= {name: size for name, size in errors.items() if size}
        for pair in {*state.covariances, *state.correlations}:
            if len(pair) == 1 or not (state.covariances.get(pair) or pair in state.correlations):
                continue
            first, second = sorted(pair)
            if not pair <= set(shocks):
                raise Unreadable(
                    f"the errors in {first} and {second} are correlated, which is not honoured",
                    "Write them as shocks in the model's equations.",
                )
            is_sought = {("stderr", first), ("stderr", second)} & state.estimated.keys()
            if pair not in state.correlations and is_sought:
                raise Unreadable(
                    f"the covariance of {first} and {second} is fixed while a size is estimated",
                    "Fix their correlation instead, with `corr`.",
                )
            sizes = estimation.size(state, first) * estimation.size(state, second)
            correlation = state.covariances.get(pair, 0.0) / sizes if sizes else 0.0
            values[estimation.target_name(("corr", first, second), shocks)] = correlation
        return values

    def _require_same_model(self, state: State, fields: Mapping[str, Any]) -> None:
        """As at the first solving command, for which the model was built."""
        first, program = self._program.solving, self._program
        moved = [
            x for x in program.named("varexo", "varexo_det") if first.values[x] != state.values[x]
        ]
        if moved or ("loglinear" in state.options) != ("loglinear" in first.options):
            raise Unreadable(
                "the estimation has another `loglinear` or `initval` than the `stoch_simul` above",
                "Remove that `stoch_simul`.",
            )
        if (
            "initial_variance" in fields
            and self._equations.has_far_leads
            and not self._equations.is_linear
        ):
            raise Unreadable(
                "`lik_init=2` depends on the variables that Dynare adds for this model's leads",
                "Use `lik_init=1`.",
            )

    def _require_no_constants(self, values: Mapping[str, float]) -> None:
        linear = self.model.linearize({name: values[name] for name in self.model.parameters})
        if np.abs(linear.observed_mean).max() > 1e-9:
            raise Unreadable(
                "`prefilter` takes the means out of the data, but the model's are not zero",
                "Remove the option, or the constants of the observed variables.",
            )

    def _summary(self) -> Parts:
        counts = len(self._equations.variables), len(self.shocks), len(self.parameters)
        head = "{} variables, {} shocks and {} parameters".format(*counts)
        passed = [f"Passed over: {line}" for line in self.passed_over]
        return [f"{self._program.file}: {head}", *self.notes, *passed]


def read_dynare(file: str | Path) -> DynareFile:
    """Read a Dynare `.mod` file. Nothing in it is run as code.

    Args:
        file: The file. Those that it names are looked for beside it.

    Returns:
        Its `model`, `parameters`, `shocks` and `problem`, with `notes` on where Dynare would report
        something else, and a list of what was `passed_over`.

    Raises:
        CycleworkError: If the file has something that could change the answer and is not honoured,
            such as MATLAB before the solving command. The message gives the line and the way round.

    Warns:
        UserWarning: For each of the `notes`.

    Example:
        >>> from pathlib import Path
        >>> import cyclework as cw
        >>> _ = Path("ar.mod").write_text('''
        ...     var x; varexo e; parameters rho; rho = 0.5;
        ...     model(linear); x = rho*x(-2) + e; end;
        ...     shocks; var e; stderr 2; end;
        ...     stoch_simul;''')
        >>> read = cw.read_dynare("ar.mod")
        >>> solution = read.model.solve(read.parameters)
        >>> cw.impulse_responses(solution, ["x"], 4, read.shocks)["response"].tolist()
        [2.0, 0.0, 1.0, 0.0, 0.5]
    """
    if not isinstance(file, str | Path):
        raise ConfigError("Give the path of a `.mod` file.")
    path = Path(file).expanduser()
    with reading(Place(path)):
        read = DynareFile(path)
    for note in read.notes:
        warnings.warn(note, stacklevel=2)
    return read
