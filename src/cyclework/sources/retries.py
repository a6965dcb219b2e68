"""Bounded retries that wait as long as a server asks."""

import email.utils
import logging
import time
from collections.abc import Callable
from typing import TypeVar

import requests

from cyclework.sources.settings import DownloadSettings

T = TypeVar("T")

# BEA locks a client out for an hour. That is better reported than waited for.
LONGEST_WAIT = 120.0
_RATE_LIMIT_FACTOR = 10  # with the default wait, the 20 s that FRED's limit needs

logger = logging.getLogger(__name__)


def with_retries(attempt: Callable[[], T], settings: DownloadSettings, label: str) -> T:
    """Repeat `attempt` after faults that may pass. The last one is raised as it is."""
    for made in range(settings.retries):
        try:
            return attempt()
        except requests.RequestException as error:
            wait = _wait(error, settings.retry_wait * 2**made)
            if wait is None or wait > LONGEST_WAIT:
                raise
            # Not the error's own text: that holds the address, and an address may hold a key.
            logger.warning("%s: %s; trying again in %g s.", label, type(error).__name__, wait)
            time.sleep(wait)
    return attempt()


def asked_wait(reply: requests.Response) -> float | None:
    """The seconds in a Retry-After header, which may be a number or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if text.isdigit():
        return float(text)
    date = email.utils.parsedate_tz(text)
    return None if date is None else max(0.0, email.utils.mktime_tz(date) - time.time())


def _wait(error: requests.RequestException, usual: float) -> float | None:
    reply = error.response
    if reply is None:
        return None if isinstance(error, requests.exceptions.SSLError | ValueError) else usual
    if reply.status_code != 429 and reply.status_code < 500:
        return None
    if (asked := asked_wait(reply)) is not None:
        return asked
    return usual * _RATE_LIMIT_FACTOR if reply.status_code == 429 else usual
