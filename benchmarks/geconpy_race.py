"""Hand gEconpy one of our cases, and make sure that it computes what we do."""

import contextlib
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks import geconpy
from benchmarks.evaluations import Evaluations
from benchmarks.gcn_file import gcn_name, gcn_text
from cyclework.errors import CycleworkError

_VALUES_AGREE = 1e-8  # as a share of the log-likelihood
_SLOPES_AGREE = 1e-5  # as a share of the largest derivative in a parameter's logarithm


@contextlib.contextmanager
def geconpy_timer(folder: Path, ours: Evaluations) -> Iterator[Callable[[str], float]]:
    """A function from "likelihood" or "gradient" to the seconds that gEconpy takes for it."""
    case, problem = ours.case, ours.problem
    with tempfile.TemporaryDirectory() as scratch, geconpy.running(folder) as ask:
        file = Path(scratch, "model.gcn")
        file.write_text(gcn_text(case), encoding="utf-8")
        statement = {
            "file": str(file),
            "observed": [name.removeprefix("simulated_") for name in problem.observations],
            "calibrated": list(map(gcn_name, case.calibration)),
            "estimated": list(map(gcn_name, problem.priors)),
            "data": problem.sample.to_numpy().tolist(),
            "points": ours.points.tolist(),
        }
        require_agreement(ours, *ask(statement))
        yield ask


def require_agreement(
    ours: Evaluations, alone: list[float], value: float, gradient: list[float]
) -> None:
    """At the first point. `alone` holds the log-likelihoods that came without a gradient."""
    point = ours.points[0]
    our_value, our_gradient = ours.likelihood.value_and_gradient(point)
    values = np.abs(np.append(alone, value) / our_value - 1).max()
    slopes = np.abs(point * (gradient - our_gradient)).max() / np.abs(point * our_gradient).max()
    if not (values <= _VALUES_AGREE and slopes <= _SLOPES_AGREE):
        raise CycleworkError(
            f"On the {ours.case.model.name} model, gEconpy's log-likelihood differs from ours by "
            f"a share of {values:.1e} and its gradient by {slopes:.1e}, so the times mean nothing."
        )
