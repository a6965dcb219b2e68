"""FRED's API, through fredapi. The key is kept from every message."""

import os
import re
import socket
import time
from collections.abc import Callable
from dataclasses import dataclass
from http.client import HTTPException
from typing import Any
from urllib.request import getproxies

import fredapi
import pandas as pd

from cyclework.errors import SourceError
from cyclework.sources.settings import DownloadSettings
from cyclework.sources.web import PASSING_STATUSES, RequestFailed

_PAUSE = 0.5  # seconds before each request: FRED allows two a second
_FAULTS = (OSError, HTTPException, LookupError, SyntaxError, TypeError, ValueError)


def fred_key() -> str:
    """The user's key for FRED's API; empty if there is none."""
    key = os.environ.get("FRED_API_KEY", "").strip()
    if key and not re.fullmatch("[a-z0-9]{32}", key):
        raise SourceError(
            "FRED_API_KEY is not 32 lower-case letters and digits. Correct or unset it."
        )
    return key


@dataclass(frozen=True)
class FredApi:
    address: str
    settings: DownloadSettings

    def last_updated(self, series: str) -> str:
        return self._ask(lambda client: client.get_series_info(series)["last_updated"][:10])

    def values(self, series: str, **window: str) -> pd.Series:
        """fredapi reads one page, so the next is asked for until nothing new comes."""
        known: dict[pd.Timestamp, float] = {}
        while True:
            page = self._ask(lambda client: client.get_series(series, offset=len(known), **window))
            if page.index.isin(known).all():
                return pd.Series(known, dtype=float)
            known.update(page.to_dict())

    def _ask(self, request: Callable[[fredapi.Fred], Any]) -> Any:
        """fredapi takes no session, and has no timeout or retry of its own."""
        client = fredapi.Fred(fred_key(), proxies=getproxies())
        client.root_url = self.settings.route(self.address)
        backoff = (self.settings.retry_wait * 2**retry for retry in range(self.settings.retries))
        usual_timeout = socket.getdefaulttimeout()
        for wait in (0, *backoff):
            time.sleep(max(wait, _PAUSE))
            socket.setdefaulttimeout(self.settings.timeout)
            try:
                return request(client)
            except _FAULTS as error:
                status = getattr(error.__context__, "code", None)  # fredapi keeps only the text
                cause = (
                    f"the server answered {status} ({error})"
                    if status
                    else f"no usable answer came ({error})"
                )
            finally:
                socket.setdefaulttimeout(usual_timeout)
            if status and status not in PASSING_STATUSES:
                break
        # Raised out here, so that no exception which holds the key is chained to it.
        raise RequestFailed(cause.replace(fred_key(), "<key>"), status)
