"""The project's own files, found by what names them. A stray file beside them is never taken."""

import os
import re
from pathlib import Path

from cyclework.project import PACKAGE, ROOT, imported_files, module_file
from cyclework.study import studies

_ALWAYS = """run pyproject.toml requirements.lock environment.yml LICENSE config/sources.yaml
    config/latest.yaml profiles/default/config.yaml workflow/profiles/quick/config.yaml
    workflow/profiles/slurm/config.yaml workflow/scripts/step.py""".split()
_ENTRY_POINTS = "__main__ precompile examples.autoregression examples.smets_wouters".split()
_NOT_CODE = ("__init__.pyi", "py.typed", "networks/isic.csv", "examples/nk.mod")
_PLUGIN = "snakemake_logger_plugin_cyclework/__init__.py"

_INCLUDED = re.compile(r'^\s*include: f?"(.+)"', re.MULTILINE)
_NAMED = re.compile(r'\b(?:step|Lazy)\(\s*"([\w.]+)\.\w+"')
_PUBLIC = re.compile(r"^from \.([\w.]+) import", re.MULTILINE)
_TEMPLATE = re.compile(r'"(?:\w+/)*([\w.-]+\.(?:html|css|js|md))"')


def project_files() -> dict[str, Path]:
    """All that a rebuild needs but settings and data, by its place in a checkout."""
    rules = _rule_files(ROOT / "Snakefile")
    code = _code(rules)
    others = [*(PACKAGE / name for name in _NOT_CODE), PACKAGE.parent / _PLUGIN]
    return {
        **{_place(file, ROOT): file for file in (*rules, *(ROOT / name for name in _ALWAYS))},
        **{f"src/{_place(x, PACKAGE.parent)}": x for x in (*code, *_templates(code), *others)},
    }


def place_of(file: Path) -> str | None:
    """Where an input lies in a checkout. None if it lies outside the project."""
    for folder, place in (
        (ROOT / "config", "config/"),
        (PACKAGE, "src/cyclework/"),
        (Path.cwd(), ""),
    ):
        if (whole := Path(os.path.abspath(file))).is_relative_to(folder):  # noqa: PTH100
            return place + _place(whole, folder)
    return None


def _place(file: Path, folder: Path) -> str:
    return file.relative_to(folder).as_posix()


def _rule_files(file: Path) -> set[Path]:
    names = {x.format(study=study) for x in _found(_INCLUDED, file) for study in studies()}
    return {file}.union(*(_rule_files(file.parent / name) for name in names))


def _code(rules: set[Path]) -> set[Path]:
    first = [*_ENTRY_POINTS, *_found(_PUBLIC, PACKAGE / "__init__.pyi")]
    first += [f"studies.{name}.study" for name in studies()]
    found: set[Path] = set()
    pending = {*rules, *(module_file(f"cyclework.{name}") for name in first)}
    while pending:
        found.add(file := pending.pop())
        named = {module_file(f"cyclework.{name}") for name in _found(_NAMED, file)}
        packages = {x / "__init__.py" for x in file.parents if x.is_relative_to(PACKAGE)}
        pending |= {x for x in named | packages | imported_files(file) if x.is_file()} - found
    return found - rules


def _templates(code: set[Path]) -> set[Path]:
    offered, pending = list(PACKAGE.glob("**/templates/*")), code
    found: set[Path] = set()
    while pending:
        names = {name for file in pending for name in _found(_TEMPLATE, file)}
        pending = {file for file in offered if file.name in names} - found
        found |= pending
    return found


def _found(pattern: re.Pattern[str], file: Path) -> list[str]:
    return pattern.findall(file.read_text(encoding="utf-8"))
