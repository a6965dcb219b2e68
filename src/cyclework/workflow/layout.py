"""The names of the files that rules read and write."""

import itertools
import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from snakemake.io import report

from cyclework.errors import ConfigError
from cyclework.project import ROOT

TABLE_FORMATS = (".csv", ".tex", ".md")
FIGURE_FORMATS = (".pdf", ".png", ".points.csv")


@dataclass
class Layout:
    """File names for one build. Naming an exhibit also enters it in its study's target."""

    vintage: str
    quick: bool
    input_files: list[str] = field(default_factory=list)
    own_files: list[str] = field(default_factory=list)  # as the settings name them
    confidential_files: list[str] = field(default_factory=list)
    _exhibits: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    _statistics: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))

    @property
    def build(self) -> str:
        return f"{self.vintage}-quick" if self.quick else self.vintage

    def source(self, name: str) -> str:
        """The receipt that says where a source's checked files lie."""
        return f"data/raw/{self.vintage}/receipts/{name}.json"

    def processed(self, name: str) -> str:
        return f"data/processed/{self.vintage}/{name}.parquet"

    def result(self, *parts: str) -> str:
        return "/".join(("results", self.build, *parts))

    def estimate(self, study: str, file: str) -> str:
        """A saved estimate. It may depend on the number of draws, so it is no processed data."""
        return self.result(study, "estimates", file)

    def input_file(self, name: str, setting: str = "", confidential: bool = False) -> str:
        """A file in the current folder or, failing that, one of the project's.

        An archive takes along the user's own files, unless they are confidential.
        """
        path = next((p for p in (Path(name).expanduser(), ROOT / name) if p.is_file()), None)
        if path is None:
            remedy = f"Correct the setting `{setting}`." if setting else "Restore it."
            raise ConfigError(f"There is no file {name}. {remedy}")
        found = portable(path.resolve())
        if confidential:
            self.confidential_files.append(found)
        elif setting and not (name.startswith("config/") and ".." not in name):
            self.own_files.append(name)
        else:
            self.input_files.append(found)
        return found

    def log_file(self, name: str) -> str:
        return f"logs/{self.build}/{name}.log"

    def table(self, study: str, name: str, /, **wildcards: Iterable[object]) -> list[str]:
        return self._exhibit(study, name, TABLE_FORMATS, wildcards)

    def figure(self, study: str, name: str, /, **wildcards: Iterable[object]) -> list[str]:
        return self._exhibit(study, name, FIGURE_FORMATS, wildcards)

    def statistics(self, study: str, name: str, /, **wildcards: Iterable[object]) -> str:
        """One rule's part of its study's statistics.csv."""
        pattern = self.result(study, "statistics", f"{name}.csv")
        self._statistics[study].update(dict.fromkeys(_expanded(pattern, wildcards)))
        return pattern

    def statistics_parts(self, study: str) -> list[str]:
        return list(self._statistics.get(study, ()))

    def statistics_files(self) -> list[str]:
        """The statistics.csv of each study that this build has."""
        return [self.result(study, "statistics.csv") for study in self._statistics]

    def products(self, study: str) -> list[str]:
        """All that a study's named target builds."""
        merged = [self.result(study, "statistics.csv")] if study in self._statistics else []
        return [*self._exhibits.get(study, ()), *merged]

    def readable_exhibits(self) -> list[str]:
        """Every table as Markdown and every figure as PNG."""
        files = (file for study in self._exhibits.values() for file in study)
        return [file for file in files if file.endswith((".md", ".png"))]

    def _exhibit(
        self,
        study: str,
        name: str,
        formats: tuple[str, ...],
        wildcards: dict[str, Iterable[object]],
    ) -> list[str]:
        names = _expanded(name, wildcards)
        files = (self.result(study, each + suffix) for each in names for suffix in formats)
        self._exhibits[study].update(dict.fromkeys(files))
        return [_reported(self.result(study, name + suffix), study) for suffix in formats]


def portable(path: Path) -> str:
    """Relative to the current folder if inside it, so that moving a checkout reruns nothing."""
    return str(path).removeprefix(os.getcwd() + os.sep)  # noqa: PTH109  (called often)


def _reported(file: str, study: str) -> str:
    """Flag an exhibit for `snakemake --report`."""
    if not file.endswith((".csv", ".png")) or file.endswith(".points.csv"):
        return file
    return report(file, category=study, labels={"exhibit": file.split(f"/{study}/", 1)[1]})


def _expanded(pattern: str, wildcards: dict[str, Iterable[object]]) -> list[str]:
    return [
        pattern.format(**dict(zip(wildcards, values, strict=True)))
        for values in itertools.product(*wildcards.values())
    ]
