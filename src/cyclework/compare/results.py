"""One side of a comparison: the tables, statistics and settings of a build or of an archive."""

import hashlib
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd
import yaml

from cyclework.archive.manifest import SETTINGS
from cyclework.archive.verify import OpenArchive
from cyclework.compare.recorded_settings import Run, recorded_runs
from cyclework.errors import ConfigError, DataError
from cyclework.files import ASIDE
from cyclework.study import studies

# A file in a study's folder. The data sets are long, and say nothing that their studies do not.
_COMPARED = re.compile(rf"(?!datasets/|{ASIDE}/)[^/]+/(?!estimates/).+\.(csv|md)")
_STATISTICS = re.compile(r"([^/]+)/statistics(/[^/]+)?\.csv")


@dataclass(frozen=True)
class Results:
    name: str
    folder: Path  # the build's, or the one in which the archive lies
    files: Mapping[str, bytes]  # by their paths within the build
    runs: Sequence[Run]  # oldest first

    @classmethod
    def open(cls, given: str) -> Self:
        """`given` is a build's name, its folder, or an archive."""
        for path in (Path("results", given), Path(given).expanduser()):
            if path.is_file():
                return cls._of_archive(path)
            if _is_build(path):
                return cls.of_folder(path, (*path.glob("*/**/*.csv"), *path.glob("*/**/*.md")))
        known = sorted(each.name for each in Path("results").glob("*") if _is_build(each))
        raise ConfigError(
            f"There is no build `{given}`. results/ has: {', '.join(known) or 'none'}. Name one of "
            "those, a build's folder or an archive."
        )

    @classmethod
    def of_folder(cls, folder: Path, files: Iterable[Path], config: Any = None) -> Self:
        """`config` holds the settings behind all the files, if a run has just made them."""
        by_name = {file.relative_to(folder).as_posix(): file for file in files}
        read = {name: x.read_bytes() for name, x in by_name.items() if _COMPARED.fullmatch(name)}
        runs = [Run.of(config, _checksums(read))] if config else recorded_runs(folder)
        return cls(folder.resolve().name, folder, read, runs)

    @classmethod
    def _of_archive(cls, path: Path) -> Self:
        archive = OpenArchive(path)
        if fault := next(archive.faults(), None):
            raise DataError(f"{path} is not as it was written ({fault}). Get a fresh copy.")
        top = f"{archive.manifest.results}/"
        names = (x.removeprefix(top) for x in archive.manifest.files if x.startswith(top))
        read = {x: archive.read(top + x) or b"" for x in names if _COMPARED.fullmatch(x)}
        config = yaml.safe_load(archive.read(SETTINGS) or b"")
        return cls(path.name, path.parent, read, [Run.of(config, _checksums(read))])

    @property
    def tables(self) -> list[str]:
        """Their paths, with no suffix."""
        shown = sorted(name.removesuffix(".md") for name in self.files if name.endswith(".md"))
        return [name for name in shown if f"{name}.csv" in self.files]

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """By key: `value`, and Monte Carlo `error`, which is 0 without draws and NaN if unknown."""
        parts = []
        for name in self._statistics_files:
            table = self._read(name)
            errors = name.replace("statistics.csv", "monte_carlo_errors.csv")
            if errors != name and errors in self.files:
                table["error"] = self._read(errors)["error"].reindex(table.index, fill_value=0.0)
            parts.append(table if "error" in table else table.assign(error=0.0))
        every = pd.concat(parts or [pd.DataFrame(columns=["value", "error"], dtype=float)])
        return every[~every.index.duplicated(keep="last")]

    def values_of(self, key: str) -> list[str]:
        """What a setting was for the files that it can reach: one value, unless runs differed."""
        study = key.split(".")[0]
        within = f"{study}/" if study in studies() else ""
        ages = {age for x in self._used if x.startswith(within) and (age := self._age(x)) >= 0}
        runs = [self.runs[age] for age in sorted(ages)] or self.runs[-1:]
        return list(dict.fromkeys(run.settings.get(key, "null") for run in runs))

    @property
    def unrecorded(self) -> list[str]:
        """The files whose settings are not known."""
        return [name for name in self._used if self._age(name) < 0]

    @cached_property
    def _used(self) -> list[str]:
        return [*self._statistics_files, *(f"{name}.csv" for name in self.tables)]

    @cached_property
    def _statistics_files(self) -> list[str]:
        """Each study's merged file, then the parts that were made after it or without it."""
        found = [match for name in sorted(self.files) if (match := _STATISTICS.fullmatch(name))]
        merged = {match[1]: self._age(match[0]) for match in found if not match[2]}
        kept = (x[0] for x in found if not x[2] or self._age(x[0]) > merged.get(x[1], -2))
        return sorted(kept, key=self._age)

    def _age(self, name: str) -> int:
        """The place of the run that vouches for the file as it is, or -1."""
        vouching = (
            at for at, run in enumerate(self.runs) if run.files.get(name) == self._sums[name]
        )
        return max(vouching, default=-1)

    @cached_property
    def _sums(self) -> dict[str, str]:
        return _checksums(self.files)

    def _read(self, name: str) -> pd.DataFrame:
        try:
            return pd.read_csv(io.BytesIO(self.files[name]), index_col="key").astype(float)
        except ValueError:
            raise DataError(f"{name} of {self.name} is damaged. Build it again.") from None


def _is_build(folder: Path) -> bool:
    return (folder / "provenance").is_dir() or any(folder.glob("*/statistics*"))


def _checksums(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
