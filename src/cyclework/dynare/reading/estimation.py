"""A file's `estimated_params` and `estimation` as priors, starting values and a `Problem`."""

import copy
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclework.dynare.reading.data import saved_arrays
from cyclework.dynare.reading.program import Estimated, Program, State, Target
from cyclework.dynare.reading.source import Place, reading
from cyclework.errors import ConfigError
from cyclework.estimate.bayes.problems.priors import distribution
from cyclework.estimate.bayes.settings import Prior
from cyclework.inputs.dates import by_period, periods_of
from cyclework.inputs.labels import listed
from cyclework.userfiles.options import Unreadable, quoted

_FAMILIES = {
    "normal_pdf": "normal",
    "beta_pdf": "beta",
    "gamma_pdf": "gamma",
    "inv_gamma_pdf": "inverse_gamma_1",
    "inv_gamma1_pdf": "inverse_gamma_1",
    "inv_gamma2_pdf": "inverse_gamma",
    "uniform_pdf": "uniform",
    "weibull_pdf": "weibull",
}
HONOURED = frozenset(
    """datafile xls_sheet xls_range first_obs nobs presample prefilter loglinear logdata lik_init
    mode_file prior_trunc heteroskedastic_filter order use_calibration set_time nocheck""".split()
)
_DIFFUSE = "Use `lik_init=2` with a presample, or observe growth rates."
_NOT_HONOURED = {
    "diffuse_filter": _DIFFUSE,
    "dsge_var": "Remove it, to estimate the model itself.",
    "endogenous_prior": "Remove it, and state what you believe in `estimated_params`.",
    "conditional_likelihood": "Remove it, to use the Kalman filter.",
    "last_obs": "Use `nobs`.",
    "partial_information": "Remove it, to estimate with full information.",
    "noconstant": "Remove it, and take the constants out of the observed variables.",
}


def target_name(target: Target, shocks: list[str]) -> str:
    """As a `Problem` names it. A parameter keeps its own name."""
    kind, *names = target
    if kind == "stderr" and names:
        return f"{'sd' if names[0] in shocks else 'error'}_{names[0]}"
    return "_".join([kind, *sorted(names, key=lambda x: shocks.index(x) if x in shocks else 0)])


def at_start(program: Program, state: State) -> State:
    """The state with each estimated parameter at its value in the mode file, or at its start."""
    state, starts = copy.deepcopy(state), _starts(state)
    if "mode_file" in state.options and starts:
        starts |= _mode(program, state)
    fixed = {
        x: y for x, y in state.covariances.items() if len(x) == 2 and x not in state.correlations
    }
    for target, value in starts.items():
        if len(target) == 1:
            state.values[target[0]] = value
        elif target[0] == "stderr":
            state.covariances[frozenset(target[1:])] = value * value
        else:
            state.correlations[frozenset(target[1:])] = value
    for pair, value in state.correlations.items() if any(x[1:] for x in starts) else ():
        state.covariances[pair] = value * math.prod(size(state, name) for name in pair)
    state.covariances |= {x: y for x, y in fixed.items() if x not in state.correlations}
    for target, value in starts.items():
        state.estimated[target].start = value
    return state


def size(state: State, name: str) -> float:
    return math.sqrt(abs(state.covariances.get(frozenset([name]), 0.0)))


def _starts(state: State) -> dict[Target, float]:
    """The start that is stated; else, on request, the calibration; else the prior's mean."""
    starts = {}
    for target, line in state.estimated.items():
        calibrated = state.values.get(target[0], math.nan)
        if target[0] == "stderr" and target[1:]:
            calibrated = size(state, target[1]) or (math.nan if "inv_gamma" in line.shape else 0.0)
        elif target[1:]:
            calibrated = state.correlations.get(frozenset(target[1:]), 0.0)
        mean, _, lower, upper = line.numbers
        choices = [line.start, calibrated if "use_calibration" in state.options else math.nan]
        choices += [mean, (lower + upper) / 2, calibrated]
        starts[target] = next((x for x in choices if not math.isnan(x)), math.nan)
    return starts


def mode_file(program: Program, state: State) -> Path:
    name = state.options["mode_file"].replace("\\", "/")
    return program.file.parent / (name if name.endswith(".mat") else f"{name}.mat")


def _mode(program: Program, state: State) -> dict[Target, float]:
    # Dynare's order: the sizes of shocks and of errors, their correlations, and the parameters.
    targets = sorted(
        state.estimated, key=lambda x: (len(x) == 1, len(x), program.kinds[x[-1]] == "var")
    )
    labels = {f"corr {x[1]}, {x[2]}" if len(x) == 3 else x[-1]: x for x in targets}
    file = mode_file(program, state)
    with reading(state.place):
        if not file.is_file():
            raise Unreadable(
                f"there is no mode file {file}", "Put it there, or remove `mode_file`."
            )
    with reading(Place(file)):
        saved = saved_arrays(file)
        values = np.ravel(saved.get("xparam1", []))
        names = [str(x).strip() for x in np.ravel(saved.get("parameter_names", list(labels)))]
        is_whole = labels.keys() <= set(names) or state.options.get("mode_compute") != "0"
        if len(values) != len(names) or values.dtype.kind not in "fiu" or not is_whole:
            raise Unreadable(
                "it is not a mode of these `estimated_params`", "Remove the option `mode_file`."
            )
    return {labels[x]: float(y) for x, y in zip(names, values, strict=True) if x in labels}


def prior_of(target: Target, line: Estimated, options: Mapping[str, str]) -> Prior:
    """Bounds cut the density off, and Dynare does not rescale what is left."""
    if line.shape not in _FAMILIES:
        raise Unreadable(
            f"`{target[-1]}` has no prior that cyclework knows, and it estimates only with priors",
            f"Give one of {listed(_FAMILIES)}.",
        )
    family = _FAMILIES[line.shape]
    mean, sd, lower, upper = (None if math.isnan(x) else x for x in line.numbers)
    fields: dict[str, Any] = {"mean": mean, "sd": sd}
    natural = -math.inf if family == "normal" else 0.0  # where the family begins
    if family == "uniform" and None in (lower, upper) and mean is not None and sd is not None:
        fields = {"lower": mean - math.sqrt(3) * sd, "upper": mean + math.sqrt(3) * sd}
    elif family in ("uniform", "beta"):
        fields |= {"lower": lower, "upper": upper}
    elif upper not in (None, math.inf) or (family != "gamma" and lower not in (None, natural)):
        raise Unreadable(
            f"versions of Dynare differ on the third and fourth parameters of `{line.shape}`",
            "Leave them out, and give bounds after the starting value.",
        )
    elif family == "gamma":
        fields["lower"] = lower
    try:
        whole = Prior(distribution=family, **fields)  # type: ignore[arg-type]
        ends = [line.bounds, whole.support, (-1, 1) if len(target) == 3 else whole.support]
        if tail := _option(options, "prior_trunc", float, 0.0):
            ends.append(distribution(whole).ppf([tail, 1 - tail]))
        cut = float(np.nanmax([x[0] for x in ends])), float(np.nanmin([x[1] for x in ends]))
        if cut == whole.support:
            return whole
        return Prior(distribution=family, **fields, truncated=cut, rescaled=False)  # type: ignore[arg-type]
    except ConfigError as fault:
        cause = " ".join(str(fault).split()).rstrip(".")
        raise Unreadable(f"there is no such prior ({cause})", "Correct its numbers.") from None


def _option(options: Mapping[str, str], name: str, kind: type, default: Any) -> Any:
    try:
        if not (value := kind(options.get(name, default))) >= 0:
            raise ValueError
    except ValueError:
        raise Unreadable(
            f"the option `{name}` is {quoted(options[name])}", "Give it one number."
        ) from None
    return value


def filter_fields(options: Mapping[str, str]) -> dict[str, Any]:
    """How the filter starts. Any option that would change the posterior otherwise is refused."""
    refused = {name: _NOT_HONOURED[name] for name in options if name in _NOT_HONOURED}
    if (start := _option(options, "lik_init", int, 1)) not in (1, 2):
        refused[f"lik_init={start}"] = _DIFFUSE
    if (method := _option(options, "kalman_algo", int, 0)) > 2:
        refused[f"kalman_algo={method}"] = _DIFFUSE
    for name, remedy in refused.items():
        raise Unreadable(f"the option `{name}` changes the estimation, and is not honoured", remedy)
    fields = {"presample": _option(options, "presample", int, 0)}
    return fields | ({"initial_variance": 10.0} if start == 2 else {})


def chosen_sample(data: pd.DataFrame, options: Mapping[str, str]) -> pd.DataFrame:
    """The rows that are estimated on. Without dates they are the years 1, 2, ..., as in Dynare."""
    if isinstance(data.index, pd.RangeIndex) and periods_of(data.index) is None and len(data):
        data = data.set_axis(pd.period_range("0001", periods=len(data), freq="Y"))
    data, first = by_period(data, "the data"), _option(options, "first_obs", int, 1)
    count = _option(options, "nobs", int, max(len(data) - first + 1, 0))
    if not 1 <= first < first + count <= len(data) + 1:
        raise Unreadable(
            f"the sample of {count} periods from number {first} does not fit the {len(data)} "
            "periods of the data",
            "Change `first_obs` or `nobs`.",
        )
    sample = data.iloc[first - 1 : first - 1 + count]
    if "loglinear" in options and "logdata" not in options:
        if (sample <= 0).any(axis=None):
            raise Unreadable(
                "`loglinear` takes the logarithm of data that are not positive",
                "If they are in logs already, add `logdata`.",
            )
        sample = sample.apply(np.log)
    return sample - sample.mean() if _option(options, "prefilter", int, 0) else sample


def scaled_periods(
    state: State, options: Mapping[str, str], periods: pd.Index
) -> tuple[list[str], dict[str, float]]:
    """The periods of `heteroskedastic_shocks`, and the calibration that scales them.

    They count the rows of the data file. The filter's start is the first period's whole
    covariance, so a scale there has no effect.
    """
    first, kinds, calibration = (
        _option(options, "first_obs", int, 1),
        dict[tuple[int, str], str](),
        {},
    )
    for shock, start, end, kind, amount in state.scaled:
        for row in range(max(start - first, 1), min(end - first + 1, len(periods))):
            if kinds.setdefault((row, shock), kind) != kind:
                raise Unreadable(f"`{shock}` has a scale and a value in one period", "Keep one.")
            name = f"{'scale' if kind == 'scales' else 'sd'}_{shock}_{periods[row]}"
            calibration[name] = abs(amount)
    return [str(periods[row]) for row in sorted({row for row, _ in kinds})], calibration
