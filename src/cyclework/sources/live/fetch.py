"""The steps that give `latest` and frozen vintages their sources."""

import logging
from pathlib import Path
from typing import Any

from cyclework.errors import SourceError
from cyclework.files import write_text
from cyclework.sources.catalog import Entry
from cyclework.sources.fetch import fetch_source
from cyclework.sources.live.catalog import LiveCatalog
from cyclework.sources.live.records import FROZEN, Download
from cyclework.sources.receipts import Source
from cyclework.sources.settings import SourceSettings

logger = logging.getLogger(__name__)


def fetch_current(
    source: str,
    entry: Entry | None,
    request: dict[str, Any] | None,
    catalog: LiveCatalog,
    settings: SourceSettings,
    raw_folder: Path,
) -> Source:
    """A source as it was recorded. It is downloaded only if it is new, or asked for differently."""
    record, frozen = Download.read(raw_folder, source), (raw_folder / FROZEN).exists()
    if record and (frozen or record.request == request):
        for name in record.source.names:
            record.source.path(name)
        return record.source
    if request is None and entry is not None:
        pinned = raw_folder.with_name("pinned")
        looking_here = settings.model_copy(update={"mirrors": (raw_folder, *settings.mirrors)})
        return fetch_source(source, entry, looking_here, pinned)
    if frozen:
        raise SourceError(f"The frozen vintage {raw_folder} lacks {source}. Restore that folder.")
    record = _downloaded(source, catalog, settings, raw_folder)
    record.write(raw_folder)
    return record.source


def refresh(catalog: LiveCatalog, settings: SourceSettings, raw_folder: Path) -> dict[str, object]:
    """A step with no products: download every live source, changing nothing unless all arrive."""
    records = [_downloaded(name, catalog, settings, raw_folder) for name in catalog.sources]
    for record in records:
        name = record.source.name
        old, receipt = Download.read(raw_folder, name), raw_folder / "receipts" / f"{name}.json"
        if old and old.request == record.request and _sums(old) == _sums(record):
            logger.warning("%s is unchanged.", name)
            continue
        # The receipt first: a refresh that is killed between the two is then made up by the next.
        write_text(receipt, record.source.model_dump_json(indent=1) + "\n")
        record.write(raw_folder)
        logger.warning("%s is new: %s.", name, record.source.credit)
    return {}


def _downloaded(
    name: str, catalog: LiveCatalog, settings: SourceSettings, folder: Path
) -> Download:
    # Slow to import, and most runs download nothing.
    from cyclework.sources.live.arrivals import download_source

    try:
        source = download_source(name, catalog.sources[name], catalog.fred, settings, folder)
    except SourceError as error:
        raise SourceError(f"Source {name}: {error}") from None
    return Download(request=catalog.request(name, settings.fred_as_of) or {}, source=source)


def _sums(record: Download) -> list[str]:
    return [file.sha256 for file in record.source.files]
