"""Exports for Dynare: a study's model and data at the estimate that a build saved."""

from pathlib import Path

from cyclework.dynare.mod_file import SIGNATURE, Export, dynare_files, file_names
from cyclework.estimate.bayes.modes import Modes
from cyclework.estimate.bayes.problem import Problem
from cyclework.files import ResultsFolder, write_text
from cyclework.storage import SavedBuild
from cyclework.study import studies

_OWN_OBJECTIVE = (
    "The study's estimate maximises an objective of its own, and so need not maximise this "
    "likelihood, which starts from the stationary distribution."
)


def study_export(name: str, case: str | None, results: Path, processed: Path) -> Export:
    """No `case` means the main one. `results` and `processed` are a build's folders."""
    study, build = studies()[name], SavedBuild(name, results, processed)
    case = case or study.main_case
    if study.export:
        return Export(name, *study.export(case, build), remarks=(_OWN_OBJECTIVE,))
    assert study.model, f"{name} declares no model"
    problem = build.estimate(f"problems/{case}.json", Problem)
    peak = build.estimate(f"modes/{case}.json", Modes).peak
    return Export(name, study.model(**problem.model_options), problem, peak)


def export_folder(name: str, path: Path) -> ResultsFolder:
    """Where the export of that name goes."""

    def holds_an_old_export(folder: Path) -> bool:
        file = folder / file_names(name)[0]
        return file.is_file() and SIGNATURE.encode() in file.read_bytes()

    return ResultsFolder(path, file_names(name), predates_records=holds_an_old_export)


def write_export(export: Export, path: Path) -> list[Path]:
    """The files written, the `.mod` file first."""
    files = dynare_files(export)
    with export_folder(export.name, path).writing() as scratch:
        for name, text in files.items():
            write_text(scratch / name, text)
    return [path / name for name in files]
