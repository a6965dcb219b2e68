"""Find the files of a source: in data/raw/, then in a mirror, then on the network."""

import logging
from collections.abc import Sequence
from pathlib import Path

from cyclework.errors import SourceError
from cyclework.project import ROOT
from cyclework.sources.catalog import Entry, PinnedFile, load_catalog
from cyclework.sources.receipts import FoundFile, Source, checksum
from cyclework.sources.settings import SourceSettings

logger = logging.getLogger(__name__)


def fetch_source(source: str, entry: Entry, settings: SourceSettings, raw_folder: Path) -> Source:
    """Have every file of a source on disk with the right checksum. Downloads go to `raw_folder`."""
    try:
        files = tuple(
            FoundFile(**dict(file), location=_fetch_file(file, settings, raw_folder))
            for file in entry.files
        )
    except SourceError as error:
        raise SourceError(f"Source {source}: {error}") from None
    return Source(name=source, credit=entry.credit, files=files)


def first_copy(file: PinnedFile, places: Sequence[Path]) -> Path | None:
    """Where `file` lies in the first place that has it, whatever its content."""
    for place in places:
        copy = place / file.path
        try:
            if copy.is_file():
                return copy
        except OSError as error:
            raise SourceError(
                f"{copy} cannot be read: {error.strerror}. Mend that, or change `mirrors`."
            ) from None
    return None


def _fetch_file(file: PinnedFile, settings: SourceSettings, raw_folder: Path) -> Path:
    places = settings.places(raw_folder)
    target = raw_folder / file.path
    if copy := first_copy(file, places):
        # Someone may have edited it on purpose, so it is neither replaced nor passed over.
        if (found := checksum(copy)) != file.sha256:
            raise SourceError(
                f"{copy} has the wrong checksum: its SHA-256 is {found}, and config/sources.yaml "
                f"expects {file.sha256}. Move it away and run again to fetch the right file."
            )
        logger.info("Found %s", copy)
        return copy
    if settings.offline:
        raise SourceError(
            f"{file.path} is not in {' or '.join(map(str, places))}, and offline is true. "
            f"Save {file.address} as {target}, or set `offline` to false. "
            "The workflow's `--config vintage=bundled` builds what needs no download."
        )
    # requests is slow to import, and most runs download nothing.
    from cyclework.sources.web import download

    download(file, target, settings.downloads)
    logger.info("Downloaded %s", target)
    return target


def pinned_source(name: str) -> Source:
    """Outside the workflow: from where a build in this folder would take it, and kept as there."""
    settings, raw = SourceSettings.configured(), Path("data/raw/pinned")
    if not Path("config/config.yaml").is_file():  # outside a working folder, the project's serve
        places = (ROOT / place for place in settings.places(raw))
        settings = settings.model_copy(update={"mirrors": (*settings.mirrors, *places)})
    return fetch_source(name, load_catalog(ROOT / "config/sources.yaml")[name], settings, raw)
