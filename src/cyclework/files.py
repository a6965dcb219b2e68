"""Writing files so that they appear whole or not at all, and harm nothing of the user's."""

import hashlib
import json
import logging
import os
import tempfile
import time
import uuid
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from cyclework.errors import ConfigError

RECORD = ".cyclework.json"
ASIDE = "set-aside"
_NAMED = 10  # files in a message

logger = logging.getLogger(__name__)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` if the block ends without an error.

    The scratch name keeps the suffix, since writers often choose the format by it.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".partial-{uuid.uuid4().hex[:8]}-{path.name}")
    try:
        yield scratch
        os.replace(scratch, path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text with Unix line ends, whole or not at all."""
    with whole_file(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def sha256(path: Path) -> str | None:
    """None if there is no such file, or it cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def folder_aside(folder: Path) -> Path:
    """The name of a new, dated folder within `folder`, for files that are not ours to replace."""
    return folder / ASIDE / f"{time.strftime('%Y-%m-%d-%H%M%S')}-{uuid.uuid4().hex[:4]}"


def set_aside(folder: Path, names: Iterable[str]) -> Path:
    """Move files of `folder` into a `folder_aside`, which is returned."""
    aside = folder_aside(folder)
    for name in names:
        (aside / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).rename(aside / name)
    return aside


@dataclass(frozen=True)
class ResultsFolder:
    """The one way to write a folder that the user names.

    It replaces or deletes only files that it wrote and that are unchanged since, by a record that
    it keeps there. `names` are the files that may be written, as paths within the folder. One that
    is not written this time is deleted, or it would pass for this run's.

    `inputs` are never replaced, whoever wrote them. `predates_records` tells whether files that
    have no record were written by cyclework 0.1. They are then set aside.
    """

    path: Path
    names: Collection[str]
    inputs: Collection[Path] = ()
    predates_records: Callable[[Path], bool] = lambda _: False

    def check(self) -> list[str]:
        """Stop if anything is in the way: call it before the work. Gives the files to set aside."""
        parent = self._nearest_existing()
        if not (parent.is_dir() and os.access(parent, os.W_OK | os.X_OK)):
            raise ConfigError(f"{parent} is not a folder that can be written to. Choose another.")
        present = [name for name in self.names if os.path.lexists(self.path / name)]
        for file in (self.path / name for name in present):
            if file.is_dir() or any(_same_file(file, each) for each in self.inputs):
                raise ConfigError(f"The results would overwrite {file}. Choose another folder.")
        record = self.record()
        if present and record.keys().isdisjoint(self.names) and self.predates_records(self.path):
            return present
        if foreign := [x for x in present if sha256(self.path / x) not in record.get(x, ())]:
            files = ", ".join(str(self.path / name) for name in foreign[:_NAMED])
            files += f" and {len(foreign) - _NAMED} more" * (len(foreign) > _NAMED)
            raise ConfigError(
                f"The results would overwrite {files}, which cyclework did not write or which "
                "changed since. Choose another folder, or move what is in the way."
            )
        return []

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Yield a scratch folder, whose files take their places if the block ends well."""
        self.check()
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=self._nearest_existing()) as made:
            yield (scratch := Path(made))
            new = {
                file.relative_to(scratch).as_posix(): sha256(file)
                for file in sorted(scratch.rglob("*"))
                if file.is_file()
            }
            assert new.keys() <= set(self.names), f"undeclared: {new.keys() - set(self.names)}"
            if unrecorded := self.check():
                aside = set_aside(self.path, unrecorded)
                logger.warning("The earlier results in %s were moved to %s.", self.path, aside)
            # Until all are in place, the old and the new files must both count as ours.
            others = {name: sums for name, sums in self.record().items() if name not in self.names}
            both = {x: [*filter(None, [sha256(self.path / x), new.get(x)])] for x in self.names}
            self._keep(others | both)
            for name in self.names:
                if name in new:
                    (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                    os.replace(scratch / name, self.path / name)
                else:
                    (self.path / name).unlink(missing_ok=True)
            self._keep(others | {name: [str(checksum)] for name, checksum in new.items()})

    def record(self) -> dict[str, list[str]]:
        """The checksums with which each file was written. A damaged record vouches for none."""
        try:
            files = json.loads((self.path / RECORD).read_bytes())["files"]
            return {name: list(map(str, sums)) for name, sums in files.items()}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return {}

    def _keep(self, files: dict[str, list[str]]) -> None:
        record = {"format": 1, "files": dict(sorted(files.items()))}
        write_text(self.path / RECORD, json.dumps(record, indent=1) + "\n")

    def _nearest_existing(self) -> Path:
        return next(path for path in (self.path, *self.path.absolute().parents) if path.exists())


def _same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)
