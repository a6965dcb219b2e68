"""What a vintage's folder says about its downloads. This is the stored format of frozen vintages.

records/<source>.json           what was asked for and what came: a `Download`
<source>/<checksum>/<file>      the files; a new release never replaces an old one
frozen.json                     in a frozen vintage only
"""

import json
from pathlib import Path
from typing import Any

import pydantic

from cyclework.errors import SourceError
from cyclework.files import write_text
from cyclework.sources.receipts import Source

FORMAT_VERSION = 1
FROZEN = "frozen.json"


class Download(pydantic.BaseModel, frozen=True):
    format: int = FORMAT_VERSION
    request: dict[str, Any]
    source: Source

    @classmethod
    def read(cls, folder: Path, name: str) -> "Download | None":
        """The record, with its files located in `folder`, wherever that has been moved."""
        path = folder / "records" / f"{name}.json"
        if not path.exists():
            return None
        try:
            return cls.model_validate(read_versioned(path)).located_in(folder)
        except ValueError:
            raise _damaged(path) from None

    def located_in(self, folder: Path) -> "Download":
        files = [f.model_copy(update={"location": folder / f.path}) for f in self.source.files]
        source = self.source.model_copy(update={"files": tuple(files)})
        return self.model_copy(update={"source": source})

    def write(self, folder: Path) -> None:
        path = folder / "records" / f"{self.source.name}.json"
        write_text(path, self.model_dump_json(indent=1) + "\n")

    def adopt(self, folder: Path) -> bool:
        """Make this what `latest` builds from. False, and no change, if it already is."""
        old = Download.read(folder, self.source.name)
        if old and old.request == self.request and old._sums() == self._sums():
            return False
        # The receipt first: a run that is killed between the two is then made up by the next.
        receipt = folder / "receipts" / f"{self.source.name}.json"
        write_text(receipt, self.source.model_dump_json(indent=1) + "\n")
        self.write(folder)
        return True

    def _sums(self) -> list[str]:
        return [file.sha256 for file in self.source.files]


def read_versioned(path: Path) -> dict[str, Any]:
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] > FORMAT_VERSION:
            raise SourceError(f"{path} was written by a later cyclework. Upgrade to read it.")
    except (ValueError, KeyError, TypeError):
        raise _damaged(path) from None
    return fields


def _damaged(path: Path) -> SourceError:
    return SourceError(f"{path} is damaged. Restore it; under `latest`, deleting it also works.")
