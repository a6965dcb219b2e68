"""Live sources that the user has saved with a browser, where a publisher refuses scripts."""

import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from cyclework.errors import ConfigError, SourceError
from cyclework.sources.live.arrivals import file_name, taken_in
from cyclework.sources.live.catalog import LiveCatalog, LiveEntry
from cyclework.sources.live.records import Download
from cyclework.sources.live.web import Arrival, zip_member
from cyclework.sources.receipts import Source


def how_to_supply(name: str, catalog: LiveCatalog) -> str:
    addresses = _addresses(name, catalog)
    files = " ".join(["FILE"] * len(addresses))
    return (
        f"Or save {' and '.join(addresses)} with a browser, "
        f"and run `cyclework supply {name} {files}`."
    )


def supply(name: str, files: Sequence[Path], catalog: LiveCatalog, folder: Path) -> Source:
    """Check and store copies of `files`, and make them what `latest` builds from."""
    if name not in catalog.sources:
        raise ConfigError(
            f"{name} is no live source. Name one of: {', '.join(catalog.sources)}. "
            "A pinned file is saved where the message of its failed download says."
        )
    entry, addresses = catalog.sources[name], _addresses(name, catalog)
    if len(files) != len(addresses):
        raise ConfigError(f"{name} takes one file for each of: {', '.join(addresses)}.")
    if missing := [file for file in files if not file.is_file()]:
        raise ConfigError(f"There is no file {missing[0]}. Correct its path.")
    arrivals = [_series(each, files) for each in entry.fred] or [_workbook(files[0], entry)]
    source = taken_in(arrivals, name, entry, folder, by_hand=True)
    # The record names the publisher, not a folder of the user's.
    found = zip(source.files, addresses, strict=True)
    stored = tuple(file.model_copy(update={"address": address}) for file, address in found)
    source = source.model_copy(update={"files": stored})
    Download(request=catalog.request(name, None) or {}, source=source).adopt(folder)
    return source


def _addresses(name: str, catalog: LiveCatalog) -> list[str]:
    entry = catalog.sources[name]
    return [entry.address] if entry.address else [catalog.fred.graph(each) for each in entry.fred]


def _series(series: str, files: Sequence[Path]) -> Arrival:
    """Browsers name FRED's files as they like, so the header tells which is which."""
    for file in files:
        content = file.read_bytes()
        if series.encode() in re.findall(rb"\w+", content.partition(b"\n")[0]):
            return Arrival(f"{series}.csv", content, str(file), None)
    raise SourceError(f"No file given has a column {series}. Save that series from FRED as CSV.")


def _workbook(file: Path, entry: LiveEntry) -> Arrival:
    """The publisher's file or, since some browsers unpack a zip file, the member that is wanted."""
    arrival = Arrival(file_name(entry.address or ""), file.read_bytes(), str(file), None)
    if not entry.member:
        return arrival
    if file.suffix.lower() == ".xlsx":
        return arrival._replace(name=file.name)
    if not zipfile.is_zipfile(io.BytesIO(arrival.content)):
        raise SourceError(f"{file} is cut off, or is no zip file or workbook. Save it again.")
    return zip_member(arrival, entry.member)
