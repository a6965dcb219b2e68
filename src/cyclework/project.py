"""Where the project's own files and builds are, and which source files a module stands on."""

import os
import re
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).resolve().parent

# A wheel carries the Snakefile and config inside the package; a checkout has them above src/.
_IS_INSTALLED = (PACKAGE / "_project").is_dir()
ROOT = PACKAGE / "_project" if _IS_INSTALLED else PACKAGE.parents[1]
RUN = "cyclework run" if _IS_INSTALLED else "./run"  # the command that builds, for messages

BUILD_NAME = r"[A-Za-z0-9][A-Za-z0-9_.-]*"

# Scanning for imports is ten times quicker than parsing, and it is done at every start.
_IMPORT = re.compile(
    r"^[ \t]*(?:from (cyclework[\w.]*) import (\([^)]*\)|[^\n]*)|import (cyclework[\w.]*))",
    re.MULTILINE,
)


def build_name(vintage: str, scenario: str | None = None, quick: bool = False) -> str:
    """The name of a build's folder in results/. Quick and full builds share data/processed/."""
    return "-".join(filter(None, [vintage, scenario, "quick" * quick]))


def cache_folder() -> Path:
    """For compiled code, and for data that are asked for outside a working folder."""
    return Path(os.environ.get("CYCLEWORK_CACHE") or user_cache_path("cyclework")).absolute()


def module_file(module: str) -> Path:
    """The file of a module such as `cyclework.dsge.model`, whether or not it exists."""
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


def source_files(module: str) -> list[Path]:
    """A module's file, then every file of this package that it imports, however indirectly."""
    first = module_file(module)
    found = {first}
    pending = [first]
    while pending:
        new = imported_files(pending.pop()) - found
        found |= new
        pending.extend(new)
    return [first, *sorted(found - {first})]


@cache
def imported_files(file: Path) -> frozenset[Path]:
    modules = []
    for parent, names, plain in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules.append(parent or plain)
        modules.extend(f"{parent}.{name}" for name in re.findall(r"\w+", names))
    return frozenset(file for file in map(module_file, modules) if file.is_file())
