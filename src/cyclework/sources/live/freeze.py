"""Keep what `latest` has downloaded as a vintage with a name of its own."""

import json
import re
import shutil
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from cyclework.errors import ConfigError, SourceError
from cyclework.sources.live.catalog import LiveCatalog
from cyclework.sources.live.records import FORMAT_VERSION, FROZEN, Download
from cyclework.sources.receipts import Source
from cyclework.sources.settings import BUILT_IN, VINTAGE_NAME


def freeze(name: str, raw_root: Path, catalog: LiveCatalog) -> Path:
    """Copy the live sources, and the pinned ones that `latest` has used. Returns the new folder."""
    latest, target = raw_root / "latest", raw_root / name
    if name in BUILT_IN or not re.fullmatch(VINTAGE_NAME, name) or name.endswith("-quick"):
        raise ConfigError(f"{name} cannot name a vintage. Use a name of your own, like paper-2026.")
    if target.exists():
        raise ConfigError(
            f"{target} exists, and a frozen vintage is never changed. Choose another name."
        )
    records = {each: Download.read(latest, each) for each in catalog.sources}
    if missing := [each for each, record in records.items() if record is None]:
        raise SourceError(
            f"{', '.join(missing)} not downloaded yet. Run `./run sources --config vintage=latest`."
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
