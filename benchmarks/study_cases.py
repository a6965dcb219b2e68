"""The studies' models at their estimates, with one covariance regime, as they are timed."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from benchmarks.processes import PROCESSED, RESULTS
from cyclework.dynare.export import study_export
from cyclework.dynare.mod_file import Export

T = TypeVar("T")


def without_break(study: str, built: Path = Path()) -> Export:
    """A break would keep Dynare's gain from settling, and so flatter us."""
    export = study_export(study, None, built / RESULTS, built / PROCESSED)
    parts = {x: _before(getattr(export.problem, x)) for x in ("priors", "calibration", "start")}
    problem = export.problem.model_copy(update={**parts, "break_period": None})
    return replace(export, problem=problem, values=_before(export.values))


def _before(named: Mapping[str, T]) -> dict[str, T]:
    return {name.removesuffix("_pre"): x for name, x in named.items() if not name.endswith("_post")}
