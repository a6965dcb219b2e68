"""Write a model's one declaration, with its priors and data, as files that Dynare runs."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy
from sympy.printing.str import StrPrinter

from cyclework.dsge.model import Model
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.likelihood import ModelLikelihood
from cyclework.estimate.bayes.problems.problem import Problem
from cyclework.estimate.bayes.settings import Prior
from cyclework.inputs.labels import listed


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

    def _print_erfc(self, value: sympy.erfc) -> str:
        return f"(1 - erf({self._print(value.args[0])}))"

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


NAME = re.compile(r"\w+", re.ASCII)
SIGNATURE = "model, written by cyclework from its declaration."
_SHAPES = {
    "normal": "normal_pdf",
    "gamma": "gamma_pdf",
    "inverse_gamma": "inv_gamma2_pdf",
    "inverse_gamma_1": "inv_gamma1_pdf",
    "beta": "beta_pdf",
    "weibull": "weibull_pdf",
}


@dataclass(frozen=True)
class Export:
    """A problem at the point `values`.

    `values` holds the estimated parameters. Those without a prior, which are also in the
    problem's calibration, are estimated by maximum likelihood.
    """

    name: str
    model: Model
    problem: Problem
    values: Mapping[str, float]
    remarks: tuple[str, ...] = ()  # what else the files do not carry over

    @cached_property
    def every_value(self) -> dict[str, float]:
        """Without those that scale a period's shocks, which `scales` holds."""
        ends = tuple(f"_{period}" for period in self.problem.unusual_periods)
        every = {**self.problem.calibration, **self.values}
        return {
            name: value
            for name, value in every.items()
            if name in self.model.parameters or not (name.endswith(ends) or name == "scale_decay")
        }

    @property
    def estimated(self) -> list[str]:
        return [name for name in self.values if name in self.every_value]

    @cached_property
    def scales(self) -> tuple[np.ndarray, bool]:
        """A factor on each unit shock in each period, and whether those give the covariances."""
        problem = self.problem
        if not problem.unusual_periods:
            return np.ones((len(problem.sample), len(self.model.exogenous))), True
        solved = ModelLikelihood(self.model, problem).solve(problem.vector(self.values))
        actual = solved.noise.shocks[solved.noise.regimes]
        usual = solved.noise.shocks[np.where(_after_break(problem), -1, 0)]
        above, below = (each.diagonal(axis1=1, axis2=2) for each in (actual, usual))
        squares = np.divide(above, below, out=np.ones_like(above), where=below > 0)
        return np.sqrt(squares), np.allclose(usual * squares[:, None], actual, rtol=1e-10, atol=0)

    def variable(self, name: str) -> str:
        """A variable's name in Dynare. The prefixes also keep clear of its reserved words."""
        return f"{'level' if name in self.model.levels else 'log'}_{name}"


def file_names(name: str) -> list[str]:
    """All that `dynare_files` may give."""
    return [f"{name}.mod", f"{name}_data.m", f"{name}_unknowns.m"]


def dynare_files(export: Export) -> dict[str, str]:
    """The texts by file name: the model, its data, and the search for any steady-state unknowns."""
    _check_names(export)
    model, data, unknowns = file_names(export.name)
    files = {model: _mod_lines(export)}
    if export.problem.observations:
        files[data] = _data_lines(export)
    if export.model.trace.steady_residuals:
        files[unknowns] = _unknowns_lines(export)
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def differences(export: Export) -> Iterator[str]:
    """A sentence for each thing that Dynare would not compute as cyclework does."""
    problem = export.problem
    priors = {name: x for name, x in problem.priors.items() if name in export.every_value}
    yield from export.remarks
    if held := [name for name in export.values if name not in export.every_value]:
        yield f"Dynare cannot estimate {listed(held, 60)}, and takes them as given."
    if not export.scales[1]:
        yield "Dynare cannot scale a shock that is correlated with another, or off, on its own."
    states = {export.model.structure.variables[i] for i in export.model.structure.carried}
    if problem.initial_variance and (states | {*export.model.exogenous}) & {*problem.observations}:
        yield "Dynare's `lik_init=2` takes each observable as apart from the variable of its name."
    if problem.observations and not export.estimated:
        yield "No parameter is estimated, so the file does not evaluate the likelihood."
    if problem.diffuse:
        yield "Dynare's diffuse likelihood is ours only with a presample of the diffuse periods."
    if logged := _in_logs(export):
        yield (
            f"Dynare has no lognormal prior, and estimates the logarithm of "
            f"{listed(logged, 60)}. That leaves the posterior as it is, but moves its mode."
        )
    if cut := [name for name, prior in priors.items() if prior.truncated and prior.rescaled]:
        yield (
            f"Dynare does not rescale the truncated prior of {listed(cut, 60)}, so its marginal "
            "likelihood is lower by the log of the mass that is kept."
        )
    for name, prior in priors.items():
        if prior.distribution == "lognormal" and name not in logged:
            yield f"Dynare has no lognormal prior for {name}, and gets a gamma in its place."
        if prior.distribution == "weibull" and prior.lower:
            yield f"Dynare 5.3 does not shift the Weibull prior of {name}. Check your version."
        if prior.distribution.startswith("inverse_gamma") and prior.lower:
            yield (
                "Dynare 5.3 takes the mean of a shifted inverse gamma as that before the shift. "
                f"Check the prior of {name} in your version, or use `truncated` for `lower`."
            )


def _check_names(export: Export) -> None:
    structure = export.model.structure
    if not structure.exogenous:
        raise ConfigError("Dynare's stochastic solver needs a shock. Declare one in `exogenous`.")
    names = (*structure.variables, *structure.parameters, *export.problem.observations)
    if bad := [name for name in names if not NAME.fullmatch(name)]:
        raise ConfigError(
            f"Dynare's names have only ASCII letters, digits and underscores. Rename {listed(bad)}."
        )
    if both := [name for name in _in_logs(export) if f"log_{name}" in structure.parameters]:
        raise ConfigError(f"The export needs log_{both[0]} for a logarithm. Rename that parameter.")


def _as_text(words: str) -> str:
    """For a comment or a tag: without line breaks, quotes, or the signs of macros and comments."""
    return " ".join(re.sub(r"[^\w.,:()+=/`-]|/(?=/)", " ", str(words)).split())


def _data_lines(export: Export) -> Iterator[str]:
    """As a script, since Octave reads CSV only with an extra package."""
    yield f"% The first period is {_as_text(export.problem.first_period)}."
    for name, values in export.problem.observations.items():
        yield f"obs_{name} = ["
        yield from ("NaN" if value is None else repr(value) for value in values)
        yield "];"


def _mod_lines(export: Export) -> Iterator[str]:
    model, problem = export.model, export.problem
    observed = [f"obs_{name}" for name in problem.observations]
    given = dict(_starting_values(export))
    derived = [
        *(f"p_{name}" for name in (*_in_logs(export), *model.trace.derived_values)),
        *(f"steady_{name}" for name in model.exogenous),
    ]
    shocks = [f"e_{name}" for name in model.exogenous]
    later = [f"post_{shock}" for shock in shocks if problem.break_period]
    yield f"// The {_as_text(model.name)} {SIGNATURE}"
    yield "// log_ and level_ mark how a variable is approximated; p_ marks a parameter."
    yield from (f"// Not carried over: {sentence}" for sentence in differences(export))
    yield f"var {' '.join([*map(export.variable, model.structure.variables), *observed])};"
    yield f"varexo {' '.join(shocks + later)};"
    yield f"parameters {' '.join([*given, *derived])};\n"
    yield from (f"{name} = {value!r};" for name, value in given.items())
    yield from _block("model", _equations(export))
    yield from _block("steady_state_model", _steady_state(export))
    errors = {
        f"obs_{series}": float(value)
        for name, series in _errors(problem).items()
        if (value := export.every_value.get(name))
    }
    if observed:
        yield f"\nvarobs {' '.join(observed)};"
    yield from _sizes(dict.fromkeys(shocks, 1.0) | errors)
    if later:
        yield f"\n// From {problem.break_period} on, the shocks post_e_ take the place of e_."
    if switches := list(_switches(export, shocks, later)):
        yield from _block("heteroskedastic_shocks", switches)
    if export.estimated:
        yield from _block("estimated_params", (_estimated(export, x) for x in export.estimated))
    yield "\nsteady;\ncheck;"
    if export.estimated:
        if problem.initial_variance not in (None, 10):
            yield f"options_.Harvey_scale_factor = {problem.initial_variance!r};"
        start = f"lik_init={2 if problem.initial_variance else 1}"
        start = "diffuse_filter" if problem.diffuse else start
        start += f", presample={problem.presample}" if problem.presample else ""
        start += ", heteroskedastic_filter" if switches else ""
        yield "// This evaluates the likelihood. Raise mode_compute and mh_replic to estimate."
        yield (
            f"estimation(datafile='{export.name}_data.m', order=1, {start}, mode_compute=0, "
            "mh_replic=0, plot_priors=0, nograph, nodiagnostic);"
        )
    if later:
        yield "\n// Responses to both sets of shocks. No moment of the two together means anything."
        yield from _sizes(dict.fromkeys(later, 1.0))
        yield "stoch_simul(order=1, irf=41, nograph, noprint, nomoments);"
        yield from _sizes(dict.fromkeys(later, 0.0))
    else:
        yield "stoch_simul(order=1, irf=41, nograph, noprint);"


def _sizes(sizes: Mapping[str, float]) -> Iterator[str]:
    return _block("shocks", (f"var {name}; stderr {size!r}" for name, size in sizes.items()))


def _after_break(problem: Problem) -> np.ndarray:
    dates = problem.sample.index
    if problem.break_period is None:
        return np.zeros(len(dates), bool)
    return np.asarray(dates >= problem.period(problem.break_period, "break"))


def _switches(export: Export, shocks: list[str], later: list[str]) -> Iterator[str]:
    """Dynare can change only variances, and those not by a parameter. So shocks take turns."""
    scales, after = export.scales[0], _after_break(export.problem)
    for names, is_on, usual in ((shocks, ~after, 1.0), (later, after, 0.0)):
        for name, sizes in zip(names, scales.T * is_on, strict=False):
            runs = itertools.groupby(enumerate(sizes.tolist(), 1), key=lambda pair: pair[1])
            spans = [(size, [row for row, _ in run]) for size, run in runs if size != usual]
            if spans:
                periods = " ".join(f"{rows[0]}:{rows[-1]}" for _, rows in spans)
                values = " ".join(repr(size) for size, _ in spans)
                yield f"var {name}; periods {periods}; values {values}"


def _block(name: str, statements: Iterable[str]) -> Iterator[str]:
    yield f"\n{name};"
    yield from (f"    {statement};" for statement in statements)
    yield "end;"


def _errors(problem: Problem) -> dict[str, str]:
    """The series of each measurement error."""
    return {f"error_{series}": series for series in problem.observations}


def _in_logs(export: Export) -> dict[str, Prior]:
    """Dynare has no lognormal prior, so it estimates these parameters' logarithms."""
    problem = export.problem
    return {
        name: prior
        for name, prior in problem.priors.items()
        if prior.distribution == "lognormal" and name not in _errors(problem)
        if name in export.every_value
    }


def _starting_values(export: Export) -> Iterator[tuple[str, float]]:
    logged = _in_logs(export)
    for name, value in export.every_value.items():
        if name in logged:
            yield f"p_log_{name}", math.log(value - logged[name].support[0])
        elif name not in _errors(export.problem):
            yield f"p_{name}", float(value)


def _in_dynare(export: Export, timings: tuple[str, str, str]) -> dict[sympy.Symbol, Any]:
    trace, replacements = export.model.trace, {}
    for symbols, timing in zip((trace.lag, trace.now, trace.lead), timings, strict=True):
        for name, symbol in symbols.items():
            dated = sympy.Symbol(export.variable(name) + timing)
            replacements[symbol] = dated if name in export.model.levels else sympy.exp(dated)
    return replacements


def _equations(export: Export) -> Iterator[str]:
    model, trace = export.model, export.model.trace
    dated = _in_dynare(export, ("(-1)", "", "(+1)"))
    for name, residual in trace.equations.items():
        tag = _as_text(name)  # Dynare keeps numbers for the equations that have no name
        tag = f"equation {tag}" if tag.isdigit() else tag
        yield f"[name='{tag}'] {written(residual.xreplace(dated))} = 0"
    gaps = sympy.Matrix(
        [sympy.Symbol(f"({export.variable(name)}(-1) - steady_{name})") for name in model.exogenous]
    )
    moves = trace.persistence * gaps
    if export.problem.break_period:
        moves += _innovations(export, "e_", "_pre") + _innovations(export, "post_e_", "_post")
    else:
        moves += _innovations(export, "e_", "")
    for name, move in zip(model.exogenous, moves, strict=True):
        yield f"{export.variable(name)} = steady_{name} + {written(move)}"
    for name in export.problem.observations:
        yield f"obs_{name} = {written(trace.observables[name].xreplace(dated))}"


def _innovations(export: Export, shocks: str, regime: str) -> sympy.Matrix:
    """The innovations in terms of independent unit shocks: T sqrt(D) e, or sd chol(corr) e."""
    names, problem = export.model.exogenous, export.problem

    def parameter(name: str) -> Any:
        name += regime if name + regime in export.every_value else ""
        return sympy.Symbol(f"p_{name}") if name in export.every_value else 0

    def entries(prefix: str) -> sympy.Matrix:
        return sympy.Matrix([[parameter(f"{prefix}_{a}_{b}") for b in names] for a in names])

    identity = sympy.eye(len(names))
    if problem.covariance == "triangular":
        sizes = sympy.diag(*(sympy.sqrt(parameter(f"D_{name}")) for name in names))
        root = (identity + entries("T")) * sizes
    else:
        factor = (identity + entries("corr") + entries("corr").T).cholesky(hermitian=False)
        root = sympy.diag(*(parameter(f"sd_{name}") for name in names)) * factor
    scales = sympy.diag(*(problem.shock_scales.get(name, 1) for name in names))
    return scales * root * sympy.Matrix([sympy.Symbol(shocks + name) for name in names])


def _steady_state(export: Export) -> Iterator[str]:
    model, trace = export.model, export.model.trace
    for name, prior in _in_logs(export).items():
        yield f"p_{name} = {prior.support[0]!r} + exp(p_log_{name})"
    if unknowns := [str(line.symbol) for line in trace.steady_lines if line.is_unknown]:
        found = unknowns[0] if len(unknowns) == 1 else f"[{', '.join(unknowns)}]"
        yield f"{found} = {export.name}_unknowns({_arguments(model)})"
    yield from _assignments(model)
    yield from (f"p_{name} = {step}" for name, step in trace.derived_values.items())
    for name, step in trace.steady_values.items():
        yield f"{export.variable(name)} = {step if name in model.levels else f'log({step})'}"
    yield from (f"steady_{name} = {export.variable(name)}" for name in model.exogenous)
    at_rest = _in_dynare(export, ("", "", ""))
    for name in export.problem.observations:
        yield f"obs_{name} = {written(trace.observables[name].xreplace(at_rest))}"


def _arguments(model: Model) -> str:
    return ", ".join(f"p_{name}" for name in model.parameters)


def _assignments(model: Model) -> Iterator[str]:
    lines = model.trace.steady_lines
    return (f"{line.symbol} = {written(line.value)}" for line in lines if not line.is_unknown)


def _unknowns_lines(export: Export) -> Iterator[str]:
    """Newton's method from the exported root, which costs one evaluation while that still holds."""
    model, trace = export.model, export.model.trace
    unknowns = [str(line.symbol) for line in trace.steady_lines if line.is_unknown]
    root = model.solve({name: export.every_value[name] for name in model.parameters}).unknowns
    call = f"gaps(%s, {_arguments(model)})"
    yield f"function varargout = {export.name}_unknowns({_arguments(model)})"
    yield "% The steady-state values that have no closed form, by Newton's method."
    yield f"u = {root!r}';"
    yield "for iteration = 1:50"
    yield f"    r = {call % 'u'};"
    yield "    if ~(max(abs(r)) > 1e-13), break; end"
    yield "    J = zeros(numel(u));"
    yield "    for j = 1:numel(u)"
    yield "        v = u; v(j) = v(j) + 1e-7;"
    yield f"        J(:, j) = ({call % 'v'} - r) / 1e-7;"
    yield "    end"
    yield "    u = u - J \\ r;"
    yield "end\nvarargout = num2cell(u);\nend\n"
    yield f"function r = {call % 'u'}"
    yield from (f"{name} = u({i});" for i, name in enumerate(unknowns, 1))
    yield from (f"{line};" for line in _assignments(model))
    yield f"r = [{'; '.join(f'({written(each)})' for each in trace.steady_residuals)}];\nend"


def _estimated(export: Export, name: str) -> str:
    """A line of `estimated_params`: name, start, bounds, and the prior in Dynare's terms."""
    prior, value = export.problem.priors.get(name), float(export.values[name])
    series = _errors(export.problem).get(name)
    target = f"stderr obs_{series}" if series else f"p_{name}"
    if prior is None:
        return f"{target}, {value!r}"
    (lower, upper), cut = prior.support, prior.bounds if prior.truncated else None
    if prior.mean is None or prior.sd is None:
        belief = f"uniform_pdf, , , {lower!r}, {upper!r}"
    elif name in _in_logs(export):
        variance = math.log1p((prior.sd / (prior.mean - lower)) ** 2)
        centre = math.log(prior.mean - lower) - variance / 2
        target, value = f"p_log_{name}", math.log(value - lower)
        belief = f"normal_pdf, {centre!r}, {variance**0.5!r}"
        if cut:
            cut = (
                math.log(cut[0] - lower) if cut[0] > lower else -math.inf,
                math.log(cut[1] - lower),
            )
    else:
        # A measurement error cannot be given in logs, so a gamma stands in for its lognormal.
        shape = _SHAPES.get(prior.distribution, "gamma_pdf")
        ends = "".join(f", {end!r}" for end in (lower, upper) if math.isfinite(end))
        belief = f"{shape}, {prior.mean!r}, {prior.sd!r}{ends}"
    bounds = f"{cut[0]!r}, {cut[1]!r}" if cut else ", "
    return f"{target}, {value!r}, {bounds}, {belief}"
