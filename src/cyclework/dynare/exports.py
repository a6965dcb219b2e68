"""What is exported for each study: its model and data, at the estimate that a build saved."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from cyclework.dynare.mod_file import Export
from cyclework.estimate.bayes.modes import Modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.storage import SavedBuild
from cyclework.study import studies

T = TypeVar("T")


def study_export(name: str, case: str | None, results: Path, processed: Path) -> Export:
    """No `case` means the main one. `results` and `processed` are a build's folders."""
    study, build = studies()[name], SavedBuild(name, results, processed)
    case = case or study.main_case
    if study.export:
        return Export(name, *study.export(case, build))
    assert study.model, f"{name} declares no model"
    problem = build.estimate(f"problems/{case}.json", Problem)
    peak = build.estimate(f"modes/{case}.json", Modes).peak
    model = study.model(**problem.model_options)
    return Export(name, model, without_break(problem), _first_regime(peak))


def without_break(problem: Problem) -> Problem:
    """Dynare has one covariance for the whole sample. It gets the one before the break."""
    parts = {
        name: _first_regime(getattr(problem, name)) for name in ("priors", "calibration", "start")
    }
    return problem.model_copy(update={**parts, "break_period": None})


def _first_regime(named: Mapping[str, T]) -> dict[str, T]:
    return {name.removesuffix("_pre"): x for name, x in named.items() if not name.endswith("_post")}
