"""The inputs by which an edit to the code reruns the steps that it touches."""

import hashlib
from functools import cache
from pathlib import Path

from cyclework.files import write_text
from cyclework.project import PACKAGE, source_files
from cyclework.workflow.recovery import STATE


@cache
def code(module: str, function: str = "") -> str:
    """A file with the checksums of a module and of all the code that it stands on.

    Its name holds the function's, so that calling another one reruns the rule too.
    Call this while the rules are read, not from an input function, since it writes that list.
    """
    text = "".join(sorted(_lines(module) | _lines("cyclework.workflow.step")))
    path = STATE / "code" / f"{module}-{function}.sha256"
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)
    return str(path)


@cache
def _lines(module: str) -> frozenset[str]:
    return frozenset(map(_line, source_files(module)))


@cache
def _line(file: Path) -> str:
    return f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.relative_to(PACKAGE)}\n"
