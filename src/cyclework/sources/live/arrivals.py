"""Take in a live source, downloaded or saved by hand: check it, and store it by its checksum."""

import email.utils
import hashlib
import io
import logging
import re
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import unquote, urlencode, urlsplit

from filelock import FileLock

from cyclework.errors import ConfigError, SourceError
from cyclework.files import set_aside, sha256, whole_file
from cyclework.sources.census_m3 import read_fabrication_stocks
from cyclework.sources.fixed_assets import read_industry_investment
from cyclework.sources.fred import read_fred_csv
from cyclework.sources.hours import read_bls_hours
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.live.catalog import FredAddresses, LiveCatalog, LiveEntry
from cyclework.sources.live.fred_api import FredApi, fred_key
from cyclework.sources.live.records import Download
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import FoundFile, Source
from cyclework.sources.settings import DownloadSettings, SourceSettings
from cyclework.sources.use_tables import read_use_tables
from cyclework.sources.web import RequestFailed, get, refusal_advice
from cyclework.sources.workbooks import REMEDY, Workbook, clean_label

_TRY_LATER = "Run again later; if the address has moved, correct it in config/latest.yaml."

_READERS: dict[str | None, Callable[[Path, str], object]] = {
    "nipa": lambda path, name: read_nipa(path, int(name[-1]) if name[-1].isdigit() else None),
    "fixed_assets": lambda path, _: read_industry_investment(path),
    "use_tables": lambda path, _: read_use_tables(path),
    "industry_indexes": lambda path, _: read_industry_indexes([path]),
    "hours": lambda path, _: read_bls_hours(path),
    "census_m3": lambda path, _: read_fabrication_stocks(path),
    None: lambda path, _: read_fred_csv(path, path.stem),
}
_STATED_DATE = re.compile(r"(?i:published|release|revised)\D{0,12}?([A-Z][a-z]+ \d\d?, \d{4})")

logger = logging.getLogger(__name__)


class Arrival(NamedTuple):
    """`address` is the publisher's, never that of a proxy: it goes into records that are shared."""

    name: str
    content: bytes
    address: str
    released: str | None  # as the server dates the file


def download_source(
    name: str, catalog: LiveCatalog, settings: SourceSettings, folder: Path
) -> Source:
    if settings.offline:
        raise SourceError("it must be downloaded, and offline is true. Run with offline=false.")
    entry, downloads = catalog.sources[name], settings.downloads
    origin = downloads.route(
        entry.address or (catalog.fred.api if fred_key() else catalog.fred.csv)
    )
    print(f"Downloading {name} from {origin}", file=sys.stderr, flush=True)
    try:
        arrivals = [_fred_series(each, catalog.fred, settings, folder) for each in entry.fred]
        if entry.address:
            arrival = _file(_file_name(entry.address), entry.address, downloads)
            arrivals.append(_zip_member(arrival, entry.member) if entry.member else arrival)
    except RequestFailed as fault:
        remedies = what_to_do(fault, name, catalog)
        raise SourceError(f"{origin} could not be downloaded: {fault}. {remedies}") from None
    return _taken_in(arrivals, name, entry, folder)


def _file(name: str, address: str, settings: DownloadSettings) -> Arrival:
    content, modified = get(address, settings)
    day = email.utils.parsedate(modified)
    return Arrival(name, content, address, "{:04}-{:02}-{:02}".format(*day) if day else None)


def _fred_series(
    series: str, addresses: FredAddresses, settings: SourceSettings, folder: Path
) -> Arrival:
    """With `fred_as_of`, each period has the last value that had been published by that day."""
    name, as_of = f"{series}.csv", settings.fred_as_of
    if not fred_key():
        if as_of:
            raise SourceError(
                "`fred_as_of` needs a key for FRED's API. Set the environment variable "
                "FRED_API_KEY, or set `fred_as_of` to null."
            )
        return _file(name, addresses.graph(series), settings.downloads)
    # A window of one day has one value for each period.
    window = dict.fromkeys(("realtime_start", "realtime_end"), str(as_of)) if as_of else {}
    api = FredApi(addresses.api, settings.downloads)
    with FileLock(folder / ".fred.lock"):  # one job at a time, so that FRED's limit holds for all
        values = api.values(series, **window)
        released = str(as_of) if as_of else api.last_updated(series)
    text = values.rename(series).rename_axis("observation_date").to_csv(lineterminator="\n")
    query = urlencode({"series_id": series, **window})
    return Arrival(name, text.encode(), f"{addresses.api}/series/observations?{query}", released)


def _zip_member(arrival: Arrival, pattern: str) -> Arrival:
    """The one member whose name matches, whatever its folder and case."""
    try:
        with zipfile.ZipFile(io.BytesIO(arrival.content)) as archive:
            members = [each for each in archive.infolist() if not each.is_dir()]
            names = {each: PurePosixPath(each.filename.replace("\\", "/")).name for each in members}
            found = [each for each in members if re.fullmatch(pattern, names[each], re.IGNORECASE)]
            if len(found) == 1:
                return arrival._replace(name=names[found[0]], content=archive.read(found[0]))
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise SourceError(f"{arrival.address} is cut off or is no zip file. {_TRY_LATER}") from None
    except re.error as error:
        raise SourceError(f"Correct `member` {pattern} in config/latest.yaml: {error}.") from None
    raise SourceError(
        f"{arrival.address} has {len(found)} members named like {pattern}, not one. It holds: "
        f"{', '.join(each.filename for each in members)}. Correct `member` in config/latest.yaml."
    )


def _file_name(address: str) -> str:
    return PurePosixPath(unquote(urlsplit(address).path)).name


def _taken_in(
    arrivals: list[Arrival], name: str, entry: LiveEntry, folder: Path, by_hand: bool = False
) -> Source:
    """Store the files of a source, if all of them can be read."""
    remedy = "Check that it is the publisher's whole file." if by_hand else _TRY_LATER
    arrivals = [_checked(arrival, name, entry, remedy) for arrival in arrivals]
    files = tuple(_stored(arrival, name, folder) for arrival in arrivals)
    released = max(filter(None, (file.released for file in files)), default=None)
    when = f"release of {released}" if released else f"downloaded {files[0].downloaded}"
    if by_hand:
        when = (
            f"{when}, saved by hand" if released else f"saved by hand, added {files[0].downloaded}"
        )
    return Source(name=name, credit=f"{entry.credit}, {when}", files=files)


def _checked(arrival: Arrival, name: str, entry: LiveEntry, remedy: str) -> Arrival:
    """Refuse what the reader cannot read. A date stated inside beats the server's."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, arrival.name)
        path.write_bytes(arrival.content)
        try:
            _READERS[entry.reader](path, name)
        except SourceError as error:
            cause = str(error).replace(str(path), arrival.name).removesuffix(REMEDY)
            raise SourceError(
                f"what came from {arrival.address} was not kept. {cause}{remedy}"
            ) from None
        stated = _stated_date(path) if entry.reader else None
    return arrival._replace(released=str(stated) if stated else arrival.released)


def _stated_date(path: Path) -> date | None:
    """The latest of all sheets' dates: a discontinued table keeps that of its last release."""
    book, dates = Workbook(path), []
    for sheet in book.sheet_names:
        heading = " ".join(clean_label(cell) for row in book.rows(sheet)[:8] for cell in row)
        for text in _STATED_DATE.findall(heading):
            with suppress(ValueError):
                dates.append(datetime.strptime(text, "%B %d, %Y").date())
    return max(dates, default=None)


def _stored(arrival: Arrival, name: str, folder: Path) -> FoundFile:
    checksum = hashlib.sha256(arrival.content).hexdigest()
    path = f"{name}/{checksum[:12]}/{arrival.name}"
    if sha256(folder / path) not in (None, checksum):
        logger.warning("%s was edited, and is now in %s.", path, set_aside(folder, [path]))
    with whole_file(folder / path) as scratch:
        scratch.write_bytes(arrival.content)
    return FoundFile(
        path=path,
        address=arrival.address,
        sha256=checksum,
        location=folder / path,
        downloaded=str(datetime.now(UTC).date()),
        released=arrival.released,
    )


def what_to_do(fault: RequestFailed, name: str, catalog: LiveCatalog) -> str:
    addresses = _addresses(name, catalog)
    advice = refusal_advice(addresses[0]) if fault.status == 403 else None
    files = " ".join(["FILE"] * len(addresses))
    return (
        f"{advice or _TRY_LATER} Or save {' and '.join(addresses)} with a browser, "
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
    arrivals = [_series(each, files) for each in entry.fred] or [_workbook(files[0], name, entry)]
    source = _taken_in(arrivals, name, entry, folder, by_hand=True)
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


def _workbook(file: Path, name: str, entry: LiveEntry) -> Arrival:
    """The publisher's file or, since some browsers unpack a zip file, the member that is wanted."""
    arrival = Arrival(_file_name(entry.address or ""), file.read_bytes(), str(file), None)
    if not entry.member:
        return arrival
    if file.suffix.lower() == ".xlsx":
        return arrival._replace(name=f"{name}.xlsx")
    if not zipfile.is_zipfile(io.BytesIO(arrival.content)):
        raise SourceError(f"{file} is cut off, or is no zip file or workbook. Save it again.")
    return _zip_member(arrival, entry.member)
