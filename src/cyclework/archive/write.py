"""Gather code, settings, raw data and results into one zip file, with a README for replicators."""

import hashlib
import json
import os
import platform
import re
import subprocess
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import jinja2
import yaml
from PIL import Image

from cyclework.archive.contents import place_of, project_files
from cyclework.archive.manifest import MANIFEST, SETTINGS, Manifest
from cyclework.exhibits.markup import as_markdown
from cyclework.project import PACKAGE, ROOT, build_name
from cyclework.settings import CONFIDENTIAL, SHIPPED, configured_values, leaves, merged, nested
from cyclework.sources.live.records import FROZEN, Download
from cyclework.sources.receipts import Source
from cyclework.study import studies

Content = Path | bytes


@dataclass(frozen=True)
class Archive:
    """Members by their path under the folder `name`."""

    name: str
    members: Mapping[str, Content]

    def save(self, path: Path) -> None:
        with zipfile.ZipFile(path, "w") as archive:
            for place, content in sorted(self.members.items()):
                # One date for all: the same build gives the same bytes.
                entry = zipfile.ZipInfo(f"{self.name}/{place}")
                entry.external_attr = (0o100755 if place == "run" else 0o100644) << 16
                archive.writestr(entry, _bytes(content), zipfile.ZIP_DEFLATED)


def archive(
    products: list[Path],
    inputs: list[Path],
    project: list[Path],
    sources: list[Source],
    template: Path,
    makers: dict[str, str],
    own_files: dict[str, str],
    companions: dict[str, list[Path]],
    confidential_files: list[Path],
    logs: list[str],
    changed: dict[str, str],
    settings: dict[str, Any],
) -> Archive:
    """Only what is listed goes in: the project's files, and the rules' own inputs and outputs.

    `makers` gives each exhibit's rule. `own_files` are those that settings name outside config/,
    and `companions` the files that they read in their turn.
    `logs` are the names of the logs of the jobs behind the products.
    `project` is there so that a change in any of the project's files remakes the archive.
    """
    vintage = settings["vintage"]
    raw = Path("data/raw", vintage)
    shipped = json.loads(SHIPPED.read_bytes())
    # A file of the user's that is behind none of the products stays out, and so does its setting.
    unused = {
        key: dict(leaves(shipped)).get(key)
        for key, name in own_files.items()
        if not any(map(Path(name).expanduser().samefile, inputs))
    }
    settings = merged(settings, nested(unused))
    settings["models"] = {name: x for name, x in settings["models"].items() if x["file"]}
    used = dict.fromkeys(name for key, name in own_files.items() if key not in unused)
    groups = {name: _placed(name, companions.get(name, []), i) for i, name in enumerate(used, 1)}
    places = {name: next(iter(group)) for name, group in groups.items()}
    own = {place: file for group in groups.values() for place, file in group.items()}
    declared = {
        place: file
        for file in (*products, *inputs)
        if (place := place_of(file)) and not any(map(file.samefile, own.values()))
    }
    files = project_files() | declared | own | dict(_raw_files(sources, raw))
    members: dict[str, Content] = {
        place: file
        for place, file in files.items()
        if not any(map(file.samefile, confidential_files))
    }
    for record in filter(None, (Download.read(raw, source.name) for source in sources)):
        text = record.model_dump_json(indent=1)  # the file itself may name a proxy
        members[f"{raw.as_posix()}/records/{record.source.name}.json"] = text.encode()
    # Written anew, since the user's copy may hold a proxy or a plant file, if only in a comment.
    members["config/config.yaml"] = _as_yaml(_shareable(configured_values() | shipped, places))
    members["config/shipped.json"] = json.dumps(_shareable(shipped, places), indent=1).encode()
    members[SETTINGS] = _as_yaml(_shareable(settings, places))

    commit, uncommitted = _commit()
    manifest = Manifest(
        vintage=vintage,
        scenario=settings["scenario"],
        quick=settings["quick"],
        only=settings["archive"]["only"],
        seed=settings["seed"],
        commit=commit,
        uncommitted_changes=uncommitted,
        changed_settings={key: x for key, x in changed.items() if key not in unused},
        python=platform.python_version(),
        platform=f"{platform.system()} {platform.machine()}",
        packages=installed_versions(),
        files={},
    )
    confidential = any(file.samefile(each) for file in confidential_files for each in inputs)
    readme = replication_readme(template, manifest, sources, makers, logs, confidential)
    members["README.md"] = readme.encode()
    sums = {
        name: hashlib.sha256(_bytes(each)).hexdigest() for name, each in sorted(members.items())
    }
    members[MANIFEST] = (
        manifest.model_copy(update={"files": sums}).model_dump_json(indent=1).encode()
    )
    return Archive(f"cyclework-{Path(manifest.results).name}", members)


def _placed(name: str, companions: list[Path], number: int) -> dict[str, Path]:
    """A user's file and those that it reads, in one folder and in their places among themselves."""
    first = Path(name).expanduser()
    files = [file.resolve() for file in (first, *companions)] if companions else [first]
    folder = os.path.commonpath([file.parent for file in files])
    return {f"inputs/{number}/{file.relative_to(folder).as_posix()}": file for file in files}


def installed_versions() -> dict[str, str]:
    """The installed version of each package that the lock file names."""
    lock = (ROOT / "requirements.lock").read_text(encoding="utf-8")
    versions = {}
    for name in re.findall(r"^([\w.-]+)==", lock, re.MULTILINE):
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return versions


def _raw_files(sources: list[Source], folder: Path) -> Iterator[tuple[str, Path]]:
    for source in sources:
        yield from (((folder / x.path).as_posix(), source.path(x.name)) for x in source.files)
    if (folder / FROZEN).is_file():
        yield (folder / FROZEN).as_posix(), folder / FROZEN


def _shareable(settings: dict[str, Any], places: Mapping[str, str]) -> dict[str, Any]:
    """With no private path or address, and with the user's own files at their `places`."""

    def cleaned(value: Any, key: str) -> Any:
        if CONFIDENTIAL.search(key):
            return {} if isinstance(value, dict) else None
        if isinstance(value, dict):
            return {name: cleaned(each, f"{key}.{name}") for name, each in value.items()}
        if isinstance(value, list):
            return [cleaned(each, key) for each in value]
        return places.get(value, value) if isinstance(value, str) else value

    hosts = dict.fromkeys(["origin", "second_host", "last_host"])
    offline = {"offline": True, "mirrors": [], "downloads": settings["downloads"] | hosts}
    return cleaned(settings, "") | offline | {"scenarios": {}}


def _as_yaml(settings: dict[str, Any]) -> bytes:
    return yaml.safe_dump(settings, sort_keys=False, allow_unicode=True).encode()


def _commit() -> tuple[str | None, bool]:
    """The checkout's commit, and whether the code or config differ from it."""

    def git(*words: str) -> str:
        command = ["git", "-C", str(ROOT), *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    if not (ROOT / ".git").exists():
        return None, False
    try:
        watched = [str(PACKAGE), "Snakefile", "workflow", "config"]
        return git("rev-parse", "HEAD"), bool(git("status", "--porcelain", "--", *watched))
    except (OSError, subprocess.CalledProcessError):
        return None, False


def _bytes(content: Content) -> bytes:
    return content if isinstance(content, bytes) else content.read_bytes()


def replication_readme(
    template: Path,
    manifest: Manifest,
    sources: list[Source],
    makers: Mapping[str, str],
    logs: list[str],
    confidential: bool,
) -> str:
    exhibits = [
        (_title(Path(file)), Path(file).relative_to(manifest.results).as_posix(), rule)
        for file, rule in sorted(makers.items())
    ]
    held = {file.split("/")[0] for _, file, _ in exhibits}
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return environment.from_string(template.read_text(encoding="utf-8")).render(
        manifest=manifest,
        sources=sources,
        exhibits=exhibits,
        papers=sorted(study.paper for x, study in studies().items() if study.paper and x in held),
        settings=SETTINGS,
        confidential=confidential,
        cpu_minutes=sum(_seconds(manifest, name) for name in logs) / 60,
        cores=os.cpu_count(),
    )


def _seconds(manifest: Manifest, log: str) -> float:
    """A step that was copied from the main build, or that all builds share, is timed there."""
    main = build_name(manifest.vintage, quick=manifest.quick)
    for folder in (Path(manifest.results).name, main, manifest.vintage):
        file = Path("logs", folder, log)
        text = file.read_text(errors="replace") if file.is_file() else ""
        if found := re.search(r"\(([\d.]+) s CPU\)$", text, re.M):
            return float(found[1])
    return 0.0


def _title(file: Path) -> str:
    if file.suffix == ".png":
        with Image.open(file) as image:
            return f"Figure: {as_markdown(image.info['Title'])}"
    return "Table: " + file.read_text(encoding="utf-8").split("\n", 1)[0][2:-2]
