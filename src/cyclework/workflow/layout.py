"""The names of the files that rules read and write."""

import difflib
import itertools
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from snakemake.io import report

from cyclework.errors import ConfigError
from cyclework.project import ROOT, build_name
from cyclework.storage import FIGURE_FORMATS, TABLE_FORMATS
from cyclework.workflow.provenance import within_build


@dataclass
class Layout:
    """File names for one build. Naming an exhibit also enters it in its study's target."""

    vintage: str
    quick: bool
    scenario: str | None = None
    input_files: list[str] = field(default_factory=list)
    own_files: dict[str, str] = field(default_factory=dict)  # by the setting that names each
    companions: dict[str, list[str]] = field(default_factory=dict)  # the files that those read
    confidential_files: list[str] = field(default_factory=list)
    _exhibits: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    _statistics: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))

    @property
    def build(self) -> str:
        return build_name(self.vintage, self.scenario, self.quick)

    def source(self, name: str) -> str:
        """The receipt that says where a source's checked files lie."""
        return f"data/raw/{self.vintage}/receipts/{name}.json"

    def processed(self, name: str) -> str:
        return f"data/processed/{build_name(self.vintage, self.scenario)}/{name}.parquet"

    def result(self, *parts: str) -> str:
        return "/".join(("results", self.build, *parts))

    def estimate(self, study: str, file: str) -> str:
        """A saved estimate. It may depend on the number of draws, so it is no processed data."""
        return self.result(study, "estimates", file)

    def same_file(self, file: str) -> str:
        """This build's counterpart of another build's file."""
        if file.startswith("results/"):
            return self.result(within_build(file))
        return self.processed(Path(file).stem) if file.startswith("data/processed/") else file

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
            self.own_files[setting] = name
        else:
            self.input_files.append(found)
        return found

    def together(self, name: str, files: Iterable[Path]) -> list[str]:
        """An `input_file`, and then those that it reads, which an archive keeps beside it."""
        found = [portable(file.resolve()) for file in files]
        self.companions[name] = found[1:]
        return found

    def log_file(self, name: str) -> str:
        return f"logs/{self.build}/{name}.log"

    def table(self, study: str, name: str, /, **wildcards: Iterable[object]) -> list[str]:
        return self.exhibit(study, name, TABLE_FORMATS, wildcards)

    def figure(self, study: str, name: str, /, **wildcards: Iterable[object]) -> list[str]:
        return self.exhibit(study, name, FIGURE_FORMATS, wildcards)

    def data_set(self, name: str, formats: tuple[str, ...] = (".csv", ".parquet")) -> list[str]:
        return self.exhibit("datasets", name, formats)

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
        merged = ("statistics.csv", "monte_carlo_errors.csv") if study in self._statistics else ()
        return [*self._exhibits.get(study, ()), *(self.result(study, name) for name in merged)]

    def chosen(self, names: Iterable[str], setting: str) -> list[str]:
        """The files of these studies and exhibits. An exhibit is named by the end of its path."""
        known: dict[str, list[str]] = defaultdict(list)
        for file in (each for study in self._exhibits.values() for each in study):
            known[_exhibit_name(file)].append(file)
        files = []
        for name in map(_exhibit_name, names):
            matches = [name] if name in known else [x for x in known if x.endswith(f"/{name}")]
            if name not in self._exhibits and len(matches) != 1:
                near = matches or difflib.get_close_matches(name, known, cutoff=0.5)
                raise ConfigError(
                    f"Setting `{setting}` has `{name}`, which is not the name of one study or "
                    f"exhibit. Choose from {', '.join([*near, *self._exhibits])}."
                )
            files += self.products(name) if name in self._exhibits else known[matches[0]]
        return list(dict.fromkeys(files))

    def readable_exhibits(self) -> list[str]:
        """Every table as Markdown and every figure as PNG."""
        files = (file for study in self._exhibits.values() for file in study)
        return [file for file in files if file.endswith((".md", ".png"))]

    def exhibit(
        self,
        study: str,
        name: str,
        formats: tuple[str, ...],
        wildcards: dict[str, Iterable[object]] | None = None,
    ) -> list[str]:
        names = _expanded(name, wildcards or {})
        files = (self.result(study, each + suffix) for each in names for suffix in formats)
        self._exhibits[study].update(dict.fromkeys(files))
        return [_reported(self.result(study, name + suffix), study) for suffix in formats]


def portable(path: Path) -> str:
    """Relative to the current folder if inside it, so that moving a checkout reruns nothing."""
    return str(path).removeprefix(os.getcwd() + os.sep)  # noqa: PTH109  (called often)


def _exhibit_name(file: str) -> str:
    return re.sub(r"(\.points)?\.(csv|tex|md|pdf|png|parquet)$", "", within_build(file.strip(" /")))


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
