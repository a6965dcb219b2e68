"""Smets and Wouters (2007) as one Dynare file, which cyclework and its peers all read."""

import re
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

import cyclework as cw
from cyclework.errors import CycleworkError
from cyclework.estimate.bayes.settings import Prior
from cyclework.examples import smets_wouters as sw

NAME = "sw"
_SHAPES = {"inverse_gamma_1": "inv_gamma_pdf"}
_LOOP = re.compile(r"@#for[^\n]*\n(.*?)@#endfor\n", re.S)


def write_file(folder: Path, sample: pd.DataFrame, last: str = "") -> Path:
    """At the rounded mode, with `last` at its end. Loops are written out, as dsgelab needs."""
    model = Path(__file__).with_suffix(".mod").read_text(encoding="utf-8")
    lines = [
        *(f"parameters p_{name}; p_{name} = {value};" for name, value in sw.PARAMETERS.items()),
        _LOOP.sub(lambda loop: "".join(loop[1].replace("@{x}", x) for x in ("", "f")), model),
        "shocks;",
        *(f"var {name}; stderr {size};" for name, size in sw.SHOCK_SIZES.items()),
        "end;\nestimated_params;",
        *(_estimated(name, prior) for name, prior in sw.PRIORS.items()),
        "end;\nsteady; check;",
        "estimation(datafile='observed.m', presample=4, mode_compute=0, mh_replic=0, "
        "plot_priors=0, nograph, nodiagnostic);",
        last,
    ]
    data = (f"{name} = {column.tolist()}';" for name, column in sample.items())
    (folder / "observed.m").write_text("\n".join(data), encoding="utf-8")
    (file := folder / f"{NAME}.mod").write_text("\n".join(lines), encoding="utf-8")
    return file


def _estimated(name: str, prior: Prior) -> str:
    target = f"stderr {name[3:]}" if name.startswith("sd_") else f"p_{name}"
    shape, (low, high) = _SHAPES.get(prior.distribution, f"{prior.distribution}_pdf"), prior.bounds
    return f"{target}, {sw.VALUES[name]}, {low}, {high}, {shape}, {prior.mean}, {prior.sd};"


def dsgelab_posterior(file: Path) -> Callable[[], object] | None:
    """One evaluation by dsgelab, if that is installed. It must agree with ours."""
    if not find_spec("dsgelab"):
        return None
    import dsgelab

    theirs, ours = dsgelab.from_mod(file), cw.read_dynare(file)
    stated, start = ours.problem, ours.problem.start
    names = {name: name.replace("sd_", "stderr ") for name in stated.priors}
    shapes = {"inverse_gamma_1": "inv_gamma"}
    priors = {
        names[name]: (shapes.get(prior.distribution, prior.distribution), prior.mean, prior.sd)
        for name, prior in stated.priors.items()
    }
    data = {name: column.to_numpy() for name, column in stated.sample.items()}
    problem = dsgelab.EstimationProblem(
        theirs.model,
        data,
        theirs.params,
        list(data),
        priors,
        theirs.cov,
        guess=dict.fromkeys(theirs.model.names, 0.0),
        presample=stated.presample,
    )
    by_their_names = {names[name]: value for name, value in start.items()}
    point = np.array([by_their_names[name] for name in problem.names])
    if not abs(problem.log_likelihood(point) - stated.at(ours.model, start).log_likelihood) < 1e-4:
        raise CycleworkError("dsgelab's likelihood differs from ours, so its time means nothing.")
    return lambda: problem.log_posterior(point)


def sampling_seconds() -> tuple[float, float]:
    """A whole estimation on the authors' data, on one core and on two."""
    problem = cw.Problem.on(
        sw.authors_sample(), calibration=sw.CALIBRATION, priors=sw.PRIORS, presample=4
    )
    problem.at(sw.MODEL, sw.VALUES).gradient  # noqa: B018  (so that neither run compiles)
    seconds, draws = [], []
    for cores in (2, 1):
        started = time.perf_counter()
        draws.append(cw.sample_posterior(sw.MODEL, problem, seed=1, cores=cores).draws)
        seconds.append(time.perf_counter() - started)
    if not draws[0].equals(draws[1]):
        raise CycleworkError("The draws depend on the number of cores, so the times mean nothing.")
    return seconds[1], seconds[0]
