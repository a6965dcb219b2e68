"""Find the files of a source."""

from pathlib import Path

from cyclework.sources.catalog import load_catalog
from cyclework.sources.receipts import FoundFile, Source


def local_source(name: str, mirror: Path) -> Source:
    """A source of config/sources.yaml, read from one folder. Opens no connection."""
    entry = load_catalog(Path(__file__).parents[3] / "config" / "sources.yaml")[name]
    files = (FoundFile(**dict(file), location=mirror / file.path) for file in entry.files)
    return Source(name=name, credit=entry.credit, files=tuple(files))
