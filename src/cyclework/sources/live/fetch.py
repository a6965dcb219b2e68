"""The steps that give `latest` and frozen vintages their sources."""

import logging
from pathlib import Path
from typing import Any

from cyclework.errors import SourceError
from cyclework.sources.catalog import Entry
from cyclework.sources.fetch import fetch_source
from cyclework.sources.live.catalog import LiveCatalog
from cyclework.sources.live.records import FROZEN, Download
from cyclework.sources.receipts import Source
from cyclework.sources.settings import SourceSettings

_PINNED = " (pinned copy)"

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
        return _labelled(record.source)
    if request is None and entry is not None:
        pinned = raw_folder.with_name("pinned")
        looking_here = settings.model_copy(update={"mirrors": (raw_folder, *settings.mirrors)})
        return _labelled(fetch_source(source, entry, looking_here, pinned))
    if frozen:
        raise SourceError(f"The frozen vintage {raw_folder} lacks {source}. Restore that folder.")
    record = _downloaded(source, catalog, settings, raw_folder)
    record.write(raw_folder)
    return record.source


def refresh(catalog: LiveCatalog, settings: SourceSettings, raw_folder: Path) -> dict[str, object]:
    """A step with no products: download each live source. A failure holds back only its group."""
    if settings.offline:
        raise SourceError("`refresh` downloads, and offline is true. Run with offline=false.")
    faults, kept = [], []
    for names in catalog.releases():
        try:
            records = [_downloaded(name, catalog, settings, raw_folder) for name in names]
        except SourceError as error:
            faults.append(str(error))
            kept += names
            continue
        for name, record in zip(names, records, strict=True):
            if record.adopt(raw_folder):
                logger.warning("%s is new: %s.", name, record.source.credit)
            else:
                logger.warning("%s is unchanged.", name)
    if faults:
        others = " All other sources are up to date." * (len(kept) < len(catalog.sources))
        raise SourceError("\n".join([f"Not refreshed: {', '.join(kept)}.{others}", *faults]))
    return {}


def _labelled(source: Source) -> Source:
    """Among today's data, a pinned source says what it is wherever it is credited."""
    if source.is_live or source.credit.endswith(_PINNED):
        return source
    return source.model_copy(update={"credit": source.credit + _PINNED})


def _downloaded(
    name: str, catalog: LiveCatalog, settings: SourceSettings, folder: Path
) -> Download:
    # Slow to import, and most runs download nothing.
    from cyclework.sources.live.arrivals import download_source

    try:
        source = download_source(name, catalog, settings, folder)
    except SourceError as error:
        raise SourceError(f"Source {name}: {error}") from None
    return Download(request=catalog.request(name, settings.fred_as_of) or {}, source=source)
