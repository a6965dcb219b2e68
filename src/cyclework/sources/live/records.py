"""What a vintage's folder says about its downloads. This is the stored format of frozen vintages.

records/<source>.json           what was asked for and what came: a `Download`
<source>/<checksum>/<file>      the files; a new release never replaces an old one
frozen.json                     in a frozen vintage only
"""

import json
import re
import shutil
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pydantic

from cyclework.errors import ConfigError, SourceError
from cyclework.files import write_text
from cyclework.project import RUN
from cyclework.sources.live.catalog import LiveCatalog
from cyclework.sources.live.old_vintages import without_proxy
from cyclework.sources.receipts import Source
from cyclework.sources.settings import BUILT_IN, VINTAGE_NAME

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
            return cls.model_validate(without_proxy(read_versioned(path))).located_in(folder)
        except (ValueError, KeyError, TypeError):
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


def freeze(name: str, raw_root: Path, catalog: LiveCatalog) -> Path:
    """Copy the live sources, and the pinned ones that `latest` has used. Returns the new folder."""
    latest, target = raw_root / "latest", raw_root / name
    if name.lower() in BUILT_IN or not re.fullmatch(VINTAGE_NAME, name) or name.endswith("-quick"):
        raise ConfigError(f"{name} cannot name a vintage. Use a name of your own, like paper-2026.")
    if target.exists():
        raise ConfigError(
            f"{target} exists, and a frozen vintage is never changed. Choose another name."
        )
    records = {each: Download.read(latest, each) for each in catalog.sources}
    if missing := [each for each, record in records.items() if record is None]:
        raise SourceError(
            f"{', '.join(missing)} not downloaded yet. Run `{RUN} sources --config vintage=latest`."
        )
    for receipt in sorted(latest.glob("receipts/*.json")):
        source = Source.model_validate_json(receipt.read_bytes())
        records.setdefault(source.name, Download(request={}, source=source))

    with tempfile.TemporaryDirectory(prefix=".partial-", dir=raw_root) as temporary:
        folder = Path(temporary, name)
        for record in filter(None, records.values()):
            for file in record.source.files:
                (folder / file.path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(record.source.path(file.name), folder / file.path)
            record.located_in(target).write(folder)
        stamp = {"format": FORMAT_VERSION, "frozen": str(datetime.now(UTC).date())}
        (folder / FROZEN).write_text(json.dumps(stamp) + "\n", encoding="utf-8")
        folder.rename(target)
    return target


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
