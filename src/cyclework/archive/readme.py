"""An archive's README, on the plan of the Social Science Data Editors' template."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

import jinja2
from PIL import Image

from cyclework.archive.manifest import SETTINGS, Manifest
from cyclework.exhibits.markup import as_markdown
from cyclework.sources.receipts import Source
from cyclework.study import studies


def replication_readme(
    template: Path,
    manifest: Manifest,
    sources: list[Source],
    makers: Mapping[str, str],
    logs: Path,
    confidential: bool,
) -> str:
    exhibits = [
        (_title(Path(file)), Path(file).relative_to(manifest.results).as_posix(), rule)
        for file, rule in sorted(makers.items())
    ]
    times = [
        float(seconds)
        for folder in {logs, logs.with_name(manifest.vintage)}
        for log in folder.glob("*.log")
        for seconds in re.findall(r"\(([\d.]+) s CPU\)$", log.read_text(errors="replace"), re.M)
    ]
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return environment.from_string(template.read_text(encoding="utf-8")).render(
        manifest=manifest,
        sources=sources,
        exhibits=exhibits,
        papers=sorted(study.paper for study in studies().values() if study.paper),
        settings=SETTINGS,
        confidential=confidential,
        cpu_minutes=sum(times) / 60,
        cores=os.cpu_count(),
    )


def _title(file: Path) -> str:
    if file.suffix == ".png":
        with Image.open(file) as image:
            return f"Figure: {as_markdown(image.info['Title'])}"
    return "Table: " + file.read_text(encoding="utf-8").split("\n", 1)[0][2:-2]
