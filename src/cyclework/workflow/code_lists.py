"""The inputs by which an edit to the code reruns the steps that it touches."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from cyclework.files import sha256, write_text
from cyclework.project import PACKAGE, source_files
from cyclework.workflow.provenance import STATE

_LISTED: dict[str, set[Path]] = {}


@cache
def code(module: str, function: str = "") -> str:
    """A file with the checksums of a module and of all the code that it stands on.

    Call this while the rules are read, not from an input function, since it writes that list.
    """
    path = STATE / "code" / f"{module}-{function}.sha256"
    _LISTED[str(path)] = files = {*source_files(module), *source_files("cyclework.workflow.step")}
    text = "".join(sorted(_as_listed(file)[1] for file in files))
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)
    return str(path)


def edited_code(inputs: Iterable[str]) -> list[Path]:
    """The files of the lists among `inputs` that were written since, if only to undo an edit."""
    files = set().union(*(_LISTED.get(each, ()) for each in inputs))
    return sorted(file for file in files if _version(file) != _as_listed(file)[0])


@cache
def _as_listed(file: Path) -> tuple[object, str]:
    return _version(file), f"{sha256(file)}  {file.relative_to(PACKAGE)}\n"


def _version(file: Path) -> object:
    return file.is_file() and ((status := file.stat()).st_ctime_ns, status.st_size)
