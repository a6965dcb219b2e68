"""Check an archive against its manifest, and against a rebuild from its own contents."""

import csv
import hashlib
import math
import os
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from cyclework.archive.manifest import MANIFEST, SETTINGS, Manifest
from cyclework.errors import DataError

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
            raise DataError(f"{path} has no {MANIFEST}. Give a file that `./run archive` wrote.")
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

    def rebuild(self, folder: Path, cores: str, variables: Mapping[str, str]) -> None:
        """Unpack all but the results, and run the archive's own code with this Python, offline."""
        for name in self.manifest.files:
            if not name.startswith("results/"):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(self.read(name) or b"")
        command = [sys.executable, "-m", "snakemake", "--cores", cores, "--configfile", SETTINGS]
        command += ["--quiet", "rules", "--config", "offline=true"]
        environment = {**os.environ, **variables, "PYTHONPATH": str(folder.resolve() / "src")}
        if subprocess.run(command, cwd=folder, env=environment).returncode:
            raise DataError(
                "The rebuild stopped; its message is above. If a package is at fault, install the "
                "archive's requirements.lock and try again."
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


def _rows(text: bytes | None) -> list[list[str]]:
    return list(csv.reader((text or b"").decode().splitlines(keepends=True)))


def _agree(a: str, b: str, tolerance: float) -> bool:
    try:
        return a == b or math.isclose(
            float(a), float(b), rel_tol=tolerance, abs_tol=ABSOLUTE_TOLERANCE
        )
    except ValueError:
        return False
