"""The inputs by which an edit to the code reruns the steps that it touches."""

import hashlib
import os
from functools import cache
from pathlib import Path

from cyclework.files import write_text
from cyclework.project import PACKAGE, module_file, source_files
from cyclework.workflow.layout import portable
from cyclework.workflow.recovery import STATE


def code(module: str) -> list[str]:
    """A step's module, and a list of the checksums of all the code that it stands on.

    One list stands for dozens of files, which Snakemake would checksum once for every output.
    Call this while the rules are read, not from an input function, since it writes that list.
    """
    return [portable(module_file(f"cyclework.{module}")), _checksum_list(module)]


def study_findings() -> list[str]:
    """The code of the studies' own words, which the report loads by name."""
    files = sorted(PACKAGE.glob("studies/*/findings.py"))
    return [each for file in files for each in code(f"studies.{file.parent.name}.findings")]


@cache
def _checksum_list(module: str) -> str:
    files = {*source_files(f"cyclework.{module}"), *source_files("cyclework.workflow.step")}
    text = "".join(sorted(map(_line, files)))
    path = STATE / "code" / f"{module}.sha256"
    if not path.exists():
        write_text(path, text)
        # As old as its code, so that deleting Snakemake's state reruns nothing.
        edited = max(file.stat().st_mtime_ns for file in files)
        os.utime(path, ns=(edited, edited))
    elif path.read_bytes() != text.encode():
        write_text(path, text)
    return str(path)


@cache
def _line(file: Path) -> str:
    return f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.relative_to(PACKAGE)}\n"
