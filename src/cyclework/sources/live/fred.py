"""A FRED series as a CSV file: through fredapi if there is a key, else from the public graph."""

import os
import re
from datetime import date
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import fredapi

from cyclework.errors import SourceError
from cyclework.sources.live.catalog import FredAddresses
from cyclework.sources.live.web import Arrival, get
from cyclework.sources.settings import DownloadSettings


class _Client(fredapi.Fred):
    """fredapi on our own requests: it has no timeout or retry, and its errors can show the key."""

    def __init__(self, key: str, address: str, settings: DownloadSettings, folder: Path) -> None:
        self.api_key, self.root_url = key, address
        self._get = partial(get, settings=settings, name="FRED", key=key, pauses_in=folder)

    def _Fred__fetch_data(self, url: str) -> ElementTree.Element:
        root = self._page(url)
        while root.tag == "observations" and len(root) < int(root.get("count", 0)):
            if not len(more := self._page(f"{url}&offset={len(root)}")):
                raise SourceError(f"{url} sent fewer values than it announced. Run again later.")
            root.extend(more)
        return root

    def _page(self, url: str) -> ElementTree.Element:
        try:
            return ElementTree.fromstring(self._get(url).content)
        except ElementTree.ParseError:
            raise SourceError(f"{url} did not answer in FRED's format. Run again later.") from None


def fred_key() -> str:
    """The user's key for FRED's API; empty if there is none."""
    key = os.environ.get("FRED_API_KEY", "").strip()
    if key and not re.fullmatch("[a-z0-9]{32}", key):
        raise SourceError(
            "FRED_API_KEY is not 32 lower-case letters and digits. Correct or unset it."
        )
    return key


def fred_series(
    series: str,
    addresses: FredAddresses,
    settings: DownloadSettings,
    as_of: date | None,
    folder: Path,
) -> Arrival:
    """With `as_of`, each period has the last value that had been published by that day."""
    name, key = f"{series}.csv", fred_key()
    if not key:
        if as_of:
            raise SourceError(
                "`fred_as_of` needs a key for FRED's API. Set the environment variable "
                "FRED_API_KEY, or set `fred_as_of` to null."
            )
        return get(addresses.graph(series), settings, name, pauses_in=folder)
    client = _Client(key, addresses.api, settings, folder)
    # A window of one day has one value for each period.
    window = dict.fromkeys(("realtime_start", "realtime_end"), str(as_of)) if as_of else {}
    try:
        values = client.get_series(series, **window)
        released = str(as_of or client.get_series_info(series)["last_updated"])[:10]
    except (KeyError, TypeError, ValueError):
        raise SourceError(f"FRED's answer for {series} cannot be read. Run again later.") from None
    text = values.rename(series).rename_axis("observation_date").to_csv(lineterminator="\n")
    address = f"{addresses.api}/series/observations?series_id={series}"
    address += "".join(f"&{field}={day}" for field, day in window.items())
    return Arrival(name, text.encode(), settings.route(address), released)
