"""Gather code, settings, raw data and results into one zip file."""

import hashlib
import platform
import re
import subprocess
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

from cyclework.archive.manifest import MANIFEST, SETTINGS, Manifest
from cyclework.archive.readme import replication_readme
from cyclework.project import PACKAGE, ROOT, project_files
from cyclework.sources.receipts import read_receipts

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
    project: list[Path],
    template: Path,
    makers: dict[str, str],
    own_files: list[str],
    confidential_files: list[str],
    receipts: Path,
    logs: Path,
    changed: dict[str, str],
    settings: dict[str, Any],
) -> Archive:
    """`makers` gives each exhibit's rule. Of the user's inputs, only `own_files` are included.

    `project` is there so that a change in any of the project's files remakes the archive.
    """
    vintage, sources = settings["vintage"], read_receipts(receipts)
    members: dict[str, Content] = dict(project_files())
    members |= {file.as_posix(): file for file in products}
    members |= dict(_files_under(receipts.parent, skip=receipts))
    for folder in {Path(*file.parts[:3], "estimates") for file in products}:
        members |= dict(_files_under(folder, skip=folder / "chains"))  # the posteriors hold these
    for source in sources:
        members |= {f"data/raw/{vintage}/{f.path}": source.path(f.name) for f in source.files}
    places = {name: f"inputs/{i}/{Path(name).name}" for i, name in enumerate(own_files, 1)}
    members |= {place: Path(name).expanduser() for name, place in places.items()}
    portable = _renamed(settings, {**places, **dict.fromkeys(confidential_files)})
    portable |= {"offline": True, "mirrors": []}
    portable.pop("downloads")  # a proxy's address is nobody else's business
    members[SETTINGS] = yaml.safe_dump(portable, sort_keys=False, allow_unicode=True).encode()

    commit, uncommitted = _commit()
    manifest = Manifest(
        vintage=vintage,
        quick=settings["quick"],
        seed=settings["seed"],
        commit=commit,
        uncommitted_changes=uncommitted,
        changed_settings=changed,
        python=platform.python_version(),
        platform=f"{platform.system()} {platform.machine()}",
        packages=installed_versions(),
        files={},
    )
    members["README.md"] = replication_readme(template, manifest, sources, makers, logs).encode()
    sums = {
        name: hashlib.sha256(_bytes(each)).hexdigest() for name, each in sorted(members.items())
    }
    members[MANIFEST] = (
        manifest.model_copy(update={"files": sums}).model_dump_json(indent=1).encode()
    )
    return Archive(f"cyclework-{Path(manifest.results).name}", members)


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


def _files_under(folder: Path, skip: Path) -> Iterator[tuple[str, Path]]:
    for file in folder.rglob("[!.]*"):
        if file.is_file() and not file.is_relative_to(skip) and file.parent.name != "provenance":
            yield file.as_posix(), file


def _renamed(value: Any, places: Mapping[str, str | None]) -> Any:
    if isinstance(value, dict):
        return {key: _renamed(each, places) for key, each in value.items()}
    return places.get(value, value) if isinstance(value, str) else value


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
