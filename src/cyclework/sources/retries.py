"""Bounded retries that wait as long as a server asks."""

import email.utils
import hashlib
import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

import requests

from cyclework.files import write_text
from cyclework.sources.settings import DownloadSettings

T = TypeVar("T")

# BEA locks a client out for an hour. That is better reported than waited for.
LONGEST_WAIT = 600.0
_LONGEST_PAUSE = 86_400.0  # a wrong header or clock must not bar a host for good
_RATE_LIMIT_FACTOR = 10  # with the default wait, the 20 s that FRED's limit needs

logger = logging.getLogger(__name__)


class WrongContent(requests.RequestException):
    """What a host sent is not the file, so asking it again is of no use."""


class Paused(requests.RequestException):
    """A host was not asked, since the pause that it asked for earlier still runs."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.seconds = seconds


class GaveUp(Exception):
    """No address delivered. `faults` has the last error of each."""

    def __init__(self, faults: dict[str, requests.RequestException]) -> None:
        super().__init__()
        self.faults = faults


@dataclass(frozen=True)
class Pauses:
    """Until when each host wants no request. On disk, since each source is a job of its own."""

    folder: Path | None
    origin: str | None

    def end(self, address: str) -> float:
        with suppress(OSError, ValueError):
            if file := self._file(address):
                end = float(file.read_text(encoding="utf-8"))
                return end if end <= time.time() + _LONGEST_PAUSE else 0.0
        return 0.0

    def note(self, address: str, reply: requests.Response | None) -> None:
        wait = None if reply is None else asked_wait(reply)
        if wait and (file := self._file(address)):
            with suppress(OSError):
                write_text(file, f"{time.time() + min(wait, _LONGEST_PAUSE)}\n")

    def _file(self, address: str) -> Path | None:
        host = hashlib.sha256(f"{self.origin} {urlsplit(address).netloc}".encode()).hexdigest()
        return self.folder / f".pause-{host[:12]}" if self.folder else None


def first_to_deliver(
    attempt: Callable[[str], T],
    addresses: Sequence[str],
    settings: DownloadSettings,
    label: str,
    pauses_in: Path | None = None,
    longest_wait: float = LONGEST_WAIT,
) -> T:
    """Try whichever address may be asked soonest, each up to `retries` times more."""
    pauses = Pauses(pauses_in, settings.origin)
    due, failures = dict.fromkeys(addresses, 0.0), dict.fromkeys(addresses, 0)
    faults: dict[str, requests.RequestException] = {}
    while due:
        now = time.time()
        waits = {each: max(due[each] - now, pauses.end(each) - now, 0.0) for each in due}
        address = min(waits, key=waits.__getitem__)
        if waits[address] > longest_wait:
            faults = {each: Paused(wait) for each, wait in waits.items()} | faults
            break
        if waits[address]:
            # Not the error's own text: that holds the address, and an address may hold a key.
            host = urlsplit(address).hostname
            logger.warning("%s: waiting %.0f s before asking %s.", label, waits[address], host)
            time.sleep(waits[address])
        try:
            return attempt(address)
        except requests.RequestException as error:
            faults[address] = error
            wait = _wait(error, settings.retry_wait * 2 ** failures[address])
            if wait is not None:
                pauses.note(address, error.response)
            failures[address] += 1
            if wait is None or failures[address] > settings.retries:
                del due[address]
            else:
                due[address] = time.time() + wait
    raise GaveUp({each: faults[each] for each in addresses})


def asked_wait(reply: requests.Response) -> float | None:
    """The seconds in a Retry-After header, which may be a number or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    with suppress(ValueError, OverflowError):
        if date := email.utils.parsedate_tz(text):
            return max(0.0, email.utils.mktime_tz(date) - time.time())
    return None


def is_rate_limit(reply: requests.Response | None) -> bool:
    """Whether the host is there but wants fewer requests. GitHub also says so with a 403."""
    if reply is None:
        return False
    asks = "Retry-After" in reply.headers or reply.headers.get("X-RateLimit-Remaining") == "0"
    return reply.status_code == 429 or (reply.status_code in (403, 503) and asks)


def _wait(error: requests.RequestException, usual: float) -> float | None:
    """Seconds until the same address is worth another try; None if it never is."""
    reply = error.response
    if reply is None:
        lasting = WrongContent | requests.exceptions.SSLError | requests.TooManyRedirects
        return None if isinstance(error, lasting | ValueError) else usual
    if not is_rate_limit(reply) and reply.status_code < 500:
        return None
    if (asked := asked_wait(reply)) is not None:
        return asked
    return usual * _RATE_LIMIT_FACTOR if is_rate_limit(reply) else usual
