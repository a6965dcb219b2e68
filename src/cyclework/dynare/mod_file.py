"""Write a model's one declaration, with its priors and data, as files that Dynare runs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy

from cyclework.dsge.model import Model
from cyclework.dynare.formulas import written
from cyclework.estimate.bayes.problem import Problem
from cyclework.estimate.bayes.settings import Prior

_SHAPES = {
    "normal": "normal_pdf",
    "gamma": "gamma_pdf",
    "inverse_gamma": "inv_gamma2_pdf",
    "inverse_gamma_1": "inv_gamma1_pdf",
    "beta": "beta_pdf",
}


@dataclass(frozen=True)
class Export:
    """A problem with one covariance regime, at the point `values`.

    `values` holds the estimated parameters. Those without a prior, which are also in the
    problem's calibration, are estimated by maximum likelihood.
    """

    name: str
    model: Model
    problem: Problem
    values: Mapping[str, float]

    @property
    def every_value(self) -> dict[str, float]:
        return {**self.problem.calibration, **self.values}

    def variable(self, name: str) -> str:
        """A variable's name in Dynare. The prefixes also keep clear of its reserved words."""
        return f"{'level' if name in self.model.levels else 'log'}_{name}"


def dynare_files(export: Export) -> dict[str, str]:
    """The texts by file name: the model, its data, and the search for any steady-state unknowns."""
    files = {f"{export.name}.mod": _mod_lines(export)}
    if export.problem.observations:
        files[f"{export.name}_data.m"] = _data_lines(export)
    if export.model.trace.steady_residuals:
        files[f"{export.name}_unknowns.m"] = _unknowns_lines(export)
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def _data_lines(export: Export) -> Iterator[str]:
    """As a script, since Octave reads CSV only with an extra package."""
    yield f"% The first period is {export.problem.first_period}."
    for name, values in export.problem.observations.items():
        yield f"obs_{name} = ["
        yield from ("NaN" if value is None else repr(value) for value in values)
        yield "];"


def _mod_lines(export: Export) -> Iterator[str]:
    model, problem = export.model, export.problem
    observed = [f"obs_{name}" for name in problem.observations]
    given = dict(_starting_values(export))
    derived = [
        *(f"p_{name}" for name in (*_lognormal(problem), *model.trace.derived_values)),
        *(f"steady_{name}" for name in model.exogenous),
    ]
    yield f"// The {model.name} model, written by cyclework from its declaration."
    yield "// log_ and level_ mark how a variable is approximated; p_ marks a parameter."
    yield f"var {' '.join([*map(export.variable, model.structure.variables), *observed])};"
    yield f"varexo {' '.join(f'e_{name}' for name in model.exogenous)};"
    yield f"parameters {' '.join([*given, *derived])};\n"
    yield from (f"{name} = {value!r};" for name, value in given.items())
    yield from _block("model", _equations(export))
    yield from _block("steady_state_model", _steady_state(export))
    errors = {
        f"obs_{name}": value
        for name in problem.observations
        if (value := export.every_value.get(f"error_{name}"))
    }
    if observed:
        yield f"\nvarobs {' '.join(observed)};"
    sizes = {f"e_{name}": 1.0 for name in model.exogenous} | errors
    yield from _block("shocks", (f"var {name}; stderr {size!r}" for name, size in sizes.items()))
    if export.values:
        yield from _block("estimated_params", (_estimated(export, name) for name in export.values))
    yield "\nsteady;\ncheck;"
    if export.values:
        start = "diffuse_filter" if problem.diffuse else "lik_init=1"
        start += f", presample={problem.presample}" if problem.presample else ""
        yield "// This evaluates the likelihood. Raise mode_compute and mh_replic to estimate."
        yield (
            f"estimation(datafile='{export.name}_data.m', order=1, {start}, mode_compute=0, "
            "mh_replic=0, plot_priors=0, nograph, nodiagnostic);"
        )
    yield "stoch_simul(order=1, irf=41, nograph, noprint);"


def _block(name: str, statements: Iterator[str]) -> Iterator[str]:
    yield f"\n{name};"
    yield from (f"    {statement};" for statement in statements)
    yield "end;"


def _lognormal(problem: Problem) -> dict[str, Prior]:
    """Dynare has no lognormal prior, so it estimates these parameters' logarithms."""
    return {name: x for name, x in problem.priors.items() if x.distribution == "lognormal"}


def _starting_values(export: Export) -> Iterator[tuple[str, float]]:
    logged = _lognormal(export.problem)
    for name, value in export.every_value.items():
        if name in logged:
            yield f"p_log_{name}", math.log(value - logged[name].support[0])
        elif not name.startswith("error_"):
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
        yield f"[name='{name.replace(chr(39), '')}'] {written(residual.xreplace(dated))} = 0"
    gaps = sympy.Matrix(
        [sympy.Symbol(f"({export.variable(name)}(-1) - steady_{name})") for name in model.exogenous]
    )
    moves = trace.persistence * gaps + _innovations(export)
    for name, move in zip(model.exogenous, moves, strict=True):
        yield f"{export.variable(name)} = steady_{name} + {written(move)}"
    for name in export.problem.observations:
        yield f"obs_{name} = {written(trace.observables[name].xreplace(dated))}"


def _innovations(export: Export) -> sympy.Matrix:
    """The innovations in terms of independent unit shocks: T sqrt(D) e, or sd chol(corr) e."""
    names, problem = export.model.exogenous, export.problem

    def parameter(name: str) -> Any:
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
    return scales * root * sympy.Matrix([sympy.Symbol(f"e_{name}") for name in names])


def _steady_state(export: Export) -> Iterator[str]:
    model, trace = export.model, export.model.trace
    for name, prior in _lognormal(export.problem).items():
        if not name.startswith("error_"):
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
    is_error = name.startswith("error_")
    target = f"stderr obs_{name.removeprefix('error_')}" if is_error else f"p_{name}"
    if prior is None:
        return f"{target}, {value!r}"
    (lower, upper), cut = prior.support, prior.bounds if prior.truncated else None
    if prior.mean is None or prior.sd is None:
        belief = f"uniform_pdf, , , {lower!r}, {upper!r}"
    elif prior.distribution == "lognormal" and not is_error:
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
