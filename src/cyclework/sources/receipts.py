"""Receipts: where the files of a source were found, and what they held.

Snakemake deletes a rule's outputs before it reruns the rule, so raw files are no rule's output.
Rules depend on a receipt instead, and reach the files through it.
"""

import hashlib
from pathlib import Path

from cyclework.errors import SourceError
from cyclework.settings import Section
from cyclework.sources.catalog import PinnedFile


class FoundFile(PinnedFile):
    """A file and the place where it lies. Only a live source's files have the two dates."""

    location: Path
    downloaded: str | None = None
    released: str | None = None


class Source(Section):
    """The files of one source, on disk. `credit` is a one-line citation."""

    name: str
    credit: str
    files: tuple[FoundFile, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(file.name for file in self.files)

    @property
    def is_live(self) -> bool:
        """Whether the files are a publisher's release of their day, not pinned copies."""
        return any(file.downloaded for file in self.files)

    def path(self, name: str | None = None) -> Path:
        """Where a file lies, after checking its content. A source's only file needs no name."""
        file = self._file(name)
        remedy = f"delete the receipt data/raw/*/receipts/{self.name}.json and run again"
        if not file.location.is_file():
            raise SourceError(f"{file.location} is gone. To fetch it afresh, {remedy}.")
        if checksum(file.location) != file.sha256:
            raise SourceError(
                f"{file.location} has changed since it was fetched: its SHA-256 is no longer "
                f"{file.sha256}. Restore it; or move it away, {remedy}."
            )
        return file.location

    def _file(self, name: str | None) -> FoundFile:
        if name is None and len(self.files) == 1:
            return self.files[0]
        for file in self.files:
            if file.name == name:
                return file
        fault = "has several files" if name is None else f"has no file {name!r}"
        raise SourceError(f"Source {self.name} {fault}. Name one of: {', '.join(self.names)}.")


def checksum(path: Path) -> str:
    """The SHA-256 of a file's content."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise SourceError(f"{path} cannot be read: {error.strerror}.") from None
