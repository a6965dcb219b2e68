"""Take in one live source, check it with its reader, and store it under its checksum."""

import hashlib
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from cyclework.errors import SourceError
from cyclework.files import whole_file
from cyclework.sources.census_m3 import read_fabrication_stocks
from cyclework.sources.fixed_assets import read_industry_investment
from cyclework.sources.fred_csv import read_fred_csv
from cyclework.sources.hours import read_bls_hours
from cyclework.sources.industry_indexes import read_industry_indexes
from cyclework.sources.live.catalog import FredAddresses, LiveEntry
from cyclework.sources.live.fred import fred_series
from cyclework.sources.live.web import TRY_LATER, Arrival, get, zip_member
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import FoundFile, Source
from cyclework.sources.settings import SourceSettings
from cyclework.sources.use_tables import read_use_tables
from cyclework.sources.workbooks import REMEDY, Workbook, clean_label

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


def download_source(
    name: str, entry: LiveEntry, fred: FredAddresses, settings: SourceSettings, folder: Path
) -> Source:
    if settings.offline:
        raise SourceError("it must be downloaded, and offline is true. Run with offline=false.")
    downloads, as_of = settings.downloads, settings.fred_as_of
    origin = downloads.route(entry.address) if entry.address else "FRED"
    print(f"Downloading {name} from {origin}", file=sys.stderr, flush=True)
    arrivals = [fred_series(each, fred, downloads, as_of, folder) for each in entry.fred]
    if entry.address:
        arrival = get(entry.address, downloads, file_name(entry.address), pauses_in=folder)
        arrivals.append(zip_member(arrival, entry.member) if entry.member else arrival)
    return taken_in(arrivals, name, entry, folder)


def file_name(address: str) -> str:
    return PurePosixPath(unquote(urlsplit(address).path)).name


def taken_in(
    arrivals: list[Arrival], name: str, entry: LiveEntry, folder: Path, by_hand: bool = False
) -> Source:
    """Store the files of a source, if all of them can be read."""
    remedy = "Check that it is the publisher's whole file." if by_hand else TRY_LATER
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
    sha256 = hashlib.sha256(arrival.content).hexdigest()
    path = f"{name}/{sha256[:12]}/{arrival.name}"
    with whole_file(folder / path) as scratch:
        scratch.write_bytes(arrival.content)
    return FoundFile(
        path=path,
        address=arrival.address,
        sha256=sha256,
        location=folder / path,
        downloaded=str(datetime.now(UTC).date()),
        released=arrival.released,
    )
