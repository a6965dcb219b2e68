"""The settings behind each of a build's CSV files. A folder may hold the work of several runs."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cyclework.files import sha256, write_text
from cyclework.settings import research_choices

RECORD = "provenance/settings.json"


class Run(NamedTuple):
    settings: dict[str, str]
    files: dict[str, str]  # the checksums of those that it last made or found current

    @classmethod
    def of(cls, config: Mapping[str, Any], files: dict[str, str]) -> "Run":
        build = {key: json.dumps(config.get(key)) for key in ("vintage", "quick")}
        return cls(build | research_choices(config), files)


def recorded_runs(folder: Path) -> list[Run]:
    """Oldest first. A missing or damaged record vouches for no file."""
    try:
        return [Run(**each) for each in json.loads((folder / RECORD).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def record_settings(folder: Path, files: Iterable[str], config: Mapping[str, Any]) -> None:
    """Call when a run has succeeded, with all the files behind its targets."""
    tables = (Path(x) for x in files if x.endswith(".csv") and Path(x).is_relative_to(folder))
    new = Run.of(config, {x.relative_to(folder).as_posix(): str(sha256(x)) for x in tables})
    earlier = (
        run._replace(files={name: x for name, x in run.files.items() if name not in new.files})
        for run in recorded_runs(folder)
    )
    if new.files:
        with suppress(OSError):  # `compare` will then say that the settings are unknown
            runs = [run._asdict() for run in (*earlier, new) if run.files]
            write_text(folder / RECORD, json.dumps(runs, indent=1) + "\n")
