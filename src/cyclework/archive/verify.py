"""Check an archive against its manifest, and against a rebuild from its own contents."""

import csv
import hashlib
import math
import os
import platform
import re
import shutil
import sys
import tomllib
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path

import numpy as np

from cyclework.archive.manifest import MANIFEST, SETTINGS, Manifest
from cyclework.errors import DataError
from cyclework.project import RUN
from cyclework.workers import run_tied

ABSOLUTE_TOLERANCE = 1e-8  # so that two roundings of zero agree


class OpenArchive:
    """An archive's members, by their paths below its one top folder."""

    def __init__(self, path: Path) -> None:
        try:
            self._zip = zipfile.ZipFile(path)
        except (OSError, zipfile.BadZipFile):
            raise DataError(
                f"{path} is missing, cut short or no zip file. Check the path, or get a fresh copy."
            ) from None
        entries = [entry for entry in self._zip.infolist() if not entry.is_dir()]
        tops = [
            e.filename[: -len(MANIFEST)]
            for e in entries
            if e.filename.partition("/")[2] == MANIFEST
        ]
        if len(tops) != 1:
            raise DataError(f"{path} has no {MANIFEST}. Give a file that `{RUN} archive` wrote.")
        self._entries = {entry.filename.removeprefix(tops[0]): entry for entry in entries}
        self.manifest = Manifest.parse(self.read(MANIFEST) or b"", path)

    def read(self, name: str) -> bytes | None:
        try:
            return self._zip.read(self._entries[name])
        except (zipfile.BadZipFile, zlib.error, EOFError):
            return None

    def faults(self) -> Iterator[str]:
        """Each file that is missing, changed, or not in the manifest."""
        for name, expected in self.manifest.files.items():
            if Path(name).is_absolute() or ".." in Path(name).parts:
                yield f"{name}: lies outside the archive's folder"
            elif name not in self._entries:
                yield f"{name}: missing"
            elif hashlib.sha256(self.read(name) or b"").hexdigest() != expected:
                yield f"{name}: changed"
        for name in sorted(self._entries.keys() - self.manifest.files.keys() - {MANIFEST}):
            yield f"{name}: not in the manifest"

    def other_packages(self) -> list[str]:
        """How this Python's packages differ from those that made the archive, in words."""
        here = {_plain(each.name): each.version for each in metadata.distributions()}
        project = self.read("pyproject.toml") if "pyproject.toml" in self._entries else b""
        needs = tomllib.loads((project or b"").decode()).get("project", {}).get("dependencies", [])
        needed = {_plain(re.split(r"[^\w.-]", each)[0]) for each in needs}
        return [
            f"{name} {version} (here: {here.get(name, 'none')})"
            for name, version in self.manifest.packages.items()
            if here.get(name) != version and (name in here or name in needed)
        ]

    def rebuild(self, folder: Path, cores: str, variables: Mapping[str, str], locked: bool) -> None:
        """Unpack all but the results, and run the archive's own code, which fetches no data.

        If `locked`, the archive's `run` first installs the packages of its lock file.
        """
        for made in ("results", "data", ".snakemake"):  # by an earlier rebuild
            shutil.rmtree(folder / made, ignore_errors=True)
        for name in self.manifest.files:
            if not name.startswith("results/"):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(self.read(name) or b"")
        environment = {**os.environ, **variables, "PYTHONPATH": str(folder.resolve() / "src")}
        if self.manifest.python.split(".")[:2] == list(platform.python_version_tuple()[:2]):
            environment.setdefault("PYTHON", sys.executable)
        command = ["sh", "run"] if locked else [sys.executable, "-m", "snakemake"]
        command += [*self.manifest.targets, "--cores", cores, "--configfile", SETTINGS]
        command += ["--quiet", "rules", "--config", "offline=true"]
        if run_tied(command, folder, environment):
            other = "installed" if locked else "locked"
            raise DataError(
                "The rebuild stopped; its message is above. If a package is at fault, or cannot "
                f"be had, try `--packages {other}`."
            )

    def differences(self, folder: Path, tolerance: float) -> tuple[int, list[str]]:
        """How many cells of the results' CSV files were compared, and those that moved."""
        count, moved = 0, []
        for name in self.manifest.files:
            if not (name.startswith("results/") and name.endswith(".csv")):
                continue
            if not (folder / name).is_file():
                moved.append(f"{name}: not rebuilt")
                continue
            old, new = (_rows(text) for text in (self.read(name), (folder / name).read_bytes()))
            if list(map(len, old)) != list(map(len, new)):
                moved.append(f"{name}: its rows or columns changed")
                continue
            for line, (before, after) in enumerate(zip(old, new, strict=True), 1):
                count += len(before)
                moved += [
                    f"{name}, line {line} ({before[0]}), {column}: {a} -> {b}"
                    for column, a, b in zip(old[0], before, after, strict=True)
                    if not _agree(a, b, tolerance)
                ]
        return count, moved


def without_avx512() -> dict[str, str]:
    """The environment in which this processor rounds as one without AVX-512; empty if it is one."""
    found = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    wide = " ".join(name for name in found if name.startswith(("AVX512", "X86_V4")))
    return {"NPY_DISABLE_CPU_FEATURES": wide, "OPENBLAS_CORETYPE": "Haswell"} if wide else {}


def _plain(package: str) -> str:
    return re.sub(r"[-_.]+", "-", package).lower()


def _rows(text: bytes | None) -> list[list[str]]:
    return list(csv.reader((text or b"").decode().splitlines(keepends=True)))


def _agree(a: str, b: str, tolerance: float) -> bool:
    try:
        return a == b or math.isclose(
            float(a), float(b), rel_tol=tolerance, abs_tol=ABSOLUTE_TOLERANCE
        )
    except ValueError:
        return False
