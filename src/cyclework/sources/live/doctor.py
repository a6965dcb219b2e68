"""Try each source with one small request, and say what works and what to do about the rest."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from cyclework.errors import SourceError
from cyclework.sources.catalog import Catalog, Entry, PinnedFile
from cyclework.sources.fetch import first_copy
from cyclework.sources.live.arrivals import what_to_do
from cyclework.sources.live.catalog import LiveCatalog
from cyclework.sources.live.fred_api import FredApi, fred_key
from cyclework.sources.live.records import Download
from cyclework.sources.receipts import checksum
from cyclework.sources.settings import SourceSettings
from cyclework.sources.web import RequestFailed, get

_OFFLINE = "not on disk, and offline is true. Run with offline=false"


class Diagnosis(NamedTuple):
    source: str
    works: bool
    words: str


@dataclass
class Doctor:
    """A host that is silent or limits requests is not asked again for the next source."""

    settings: SourceSettings
    raw_root: Path
    _hosts_out: dict[str, RequestFailed] = field(default_factory=dict)

    def pinned(self, catalog: Catalog) -> Iterator[Diagnosis]:
        for name in catalog.names:
            try:
                yield Diagnosis(name, True, self._pinned(catalog[name]))
            except SourceError as error:
                yield Diagnosis(name, False, str(error))

    def live(self, catalog: LiveCatalog) -> Iterator[Diagnosis]:
        for name in catalog.sources:
            held = ""
            try:
                record = Download.read(self.raw_root / "latest", name)
                if record and record.request == catalog.request(name, self.settings.fred_as_of):
                    for file in record.source.names:
                        record.source.path(file)
                    held = f" A build uses the copy on disk: {record.source.credit}."
                yield Diagnosis(name, True, self._live(name, catalog, bool(held)) + held)
            except RequestFailed as error:
                yield Diagnosis(name, False, f"{error}. {what_to_do(error, name, catalog)}{held}")
            except SourceError as error:
                yield Diagnosis(name, False, f"{error}{held}")

    def _pinned(self, entry: Entry) -> str:
        places = self.settings.places(self.raw_root / "pinned")
        copies = {file: first_copy(file, places) for file in entry.files}
        for file, copy in copies.items():
            if copy and checksum(copy) != file.sha256:
                raise SourceError(f"{copy} has the wrong checksum. Move it away.")
        missing = [file for file, copy in copies.items() if copy is None]
        if not missing:
            return "on disk."
        if self.settings.offline:
            raise SourceError(f"{_OFFLINE}, or name a folder in `mirrors`.")
        return self._reachable(missing[0])

    def _reachable(self, file: PinnedFile) -> str:
        faults: list[str] = []
        for address in self.settings.downloads.hosts_of(file):
            host = urlsplit(address).netloc
            try:
                self._start_of(address)
            except RequestFailed as fault:
                faults.append(f"{host}: {fault}")
                continue
            return f"can be downloaded from {host}{''.join(f' ({x})' for x in faults)}."
        raise SourceError(
            f"{'; '.join(faults)}. Try later, or name a folder that holds {file.path} in `mirrors`."
        )

    def _live(self, name: str, catalog: LiveCatalog, held: bool) -> str:
        if self.settings.offline:
            if held:
                return "not asked, since offline is true."
            raise SourceError(f"{_OFFLINE}.")
        if address := catalog.sources[name].address:
            if not self._start_of(address).startswith((b"PK", b"\xd0\xcf")):
                raise RequestFailed("what came is no workbook or zip file")
            return "answers."
        key = fred_key()
        if self.settings.fred_as_of and not key:
            raise SourceError("needs a key, for `fred_as_of`. Put yours in FRED_API_KEY.")
        api = FredApi(catalog.fred.api, self.settings.downloads.for_probes())
        for series in catalog.sources[name].fred:
            if key:
                with self._asking(api.address):
                    api.last_updated(series)
            else:
                self._start_of(catalog.fred.graph(series))
        return "answers, with your key." if key else "answers; only `fred_as_of` needs a key."

    def _start_of(self, address: str) -> bytes:
        with self._asking(address):
            return get(address, self.settings.downloads.for_probes(), peek=True)[0]

    @contextmanager
    def _asking(self, address: str) -> Iterator[None]:
        if (host := urlsplit(address).netloc) in self._hosts_out:
            raise self._hosts_out[host]
        try:
            yield
        except RequestFailed as fault:
            if fault.status in (None, 429):
                self._hosts_out[host] = fault
            raise
