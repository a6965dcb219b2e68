"""The one HTTP client. An error page or an error message is never taken for data."""

import hashlib
import io
import json
import logging
import os
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from tqdm import tqdm
from urllib3 import BaseHTTPResponse, Retry
from urllib3.exceptions import InvalidHeader

from cyclework.errors import SourceError
from cyclework.files import whole_file
from cyclework.sources.catalog import PinnedFile
from cyclework.sources.settings import DownloadSettings

# From the environment, since archives and Snakemake's records keep the config.
CONTACT = "BLS_CONTACT_EMAIL"
PASSING_STATUSES = (429, 500, 502, 503, 504)

_LONGEST_WAIT = 600.0  # BEA locks a client out for an hour, which is better reported
_CHUNK_BYTES = 2**16
_EMAIL = re.compile(r"[\w.%+'-]+@[\w-]+(\.[\w-]+)+", re.ASCII)

logger = logging.getLogger(__name__)


class RequestFailed(SourceError):
    """`status` is None if nothing answered. `wait` is None unless a later try may succeed."""

    def __init__(self, cause: str, status: int | None = None, wait: float | None = None) -> None:
        super().__init__(cause)
        self.status, self.wait = status, wait


class _Retry(Retry):
    RETRY_AFTER_STATUS_CODES = frozenset([403, 429, 503])  # GitHub also limits with a 403

    def get_backoff_time(self) -> float:
        """urllib3 would make the first retry at once."""
        return self.backoff_factor * 2 ** (len(self.history) - 1)

    def get_retry_after(self, response: BaseHTTPResponse) -> float | None:
        try:
            return super().get_retry_after(response)
        except InvalidHeader:
            return None

    def increment(self, *args: Any, **named: Any) -> Self:
        reply = named.get("response")
        too_long = reply is not None and (self.get_retry_after(reply) or 0) > _LONGEST_WAIT
        return super(_Retry, self.new(total=0) if too_long else self).increment(*args, **named)


class _Session(requests.Session):
    def rebuild_auth(self, request: requests.PreparedRequest, reply: requests.Response) -> None:
        """Called at each redirect. The contact is dropped wherever a password would be."""
        super().rebuild_auth(request, reply)
        if self.should_strip_auth(str(reply.request.url), str(request.url)):
            request.headers["User-Agent"] = requests.utils.default_user_agent()


def get(address: str, settings: DownloadSettings, peek: bool = False) -> tuple[bytes, str | None]:
    """The file at `address` or, with `peek`, its start; and when it was last modified."""
    retry = _Retry(
        total=settings.retries,
        other=0,  # such as a bad certificate
        backoff_factor=settings.retry_wait,
        status_forcelist=PASSING_STATUSES,
        raise_on_status=False,
    )
    with _Session() as session:
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=retry))
        if contact := contact_for(address):  # other hosts get requests' own name, as FRED wants
            session.headers["User-Agent"] = f"cyclework ({contact})"
        reply, content = _receive(session, settings.route(address), settings, peek)
    words = _explanation(content).replace(contact or "\0", "<contact>")
    if not reply.ok:
        cause = f"the server answered {reply.status_code} {reply.reason}"
        cause += f" ({words})" if words else ""
        if asked := retry.get_retry_after(reply.raw):
            length = f"{asked / 60:.0f} minutes" if asked >= 120 else f"{asked:.0f} s"
            cause += f" and asks for a pause of {length}"
        wait = asked or settings.retry_wait
        may_pass = (asked or reply.status_code in PASSING_STATUSES) and wait <= _LONGEST_WAIT
        raise RequestFailed(cause, reply.status_code, wait if may_pass else None)
    if words:
        raise RequestFailed(f"the server answered with an error ({words})", reply.status_code)
    if not content.strip():
        raise RequestFailed("the reply was empty", reply.status_code)
    if content[:256].lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise RequestFailed("a web page came in place of the data", reply.status_code)
    return content, reply.headers.get("Last-Modified")


def download(file: PinnedFile, target: Path, settings: DownloadSettings) -> None:
    """Nothing is written to `target` unless the checksum is right."""
    content = _from_any_host(file, target, settings)
    try:
        with whole_file(target) as scratch:
            scratch.write_bytes(content)
    except OSError as error:
        raise SourceError(
            f"{target} could not be written: {error.strerror or error}. "
            "Check that the disk has room and the folder is writable, then run again."
        ) from None


def contact_for(address: str) -> str:
    """The user's email address, which the BLS wants of a script. Empty for any other host."""
    contact = os.environ.get(CONTACT, "").strip() if _is_bls(address) else ""
    if contact and not _EMAIL.fullmatch(contact):
        raise SourceError(f"{CONTACT} is not an email address like you@example.org. Correct it.")
    return contact


def refusal_advice(address: str) -> str | None:
    """What to do about status 403, if it is the BLS's."""
    if not _is_bls(address):
        return None
    if contact_for(address):
        return f"The BLS refuses some scripts even with the address in {CONTACT}."
    return (
        "The BLS refuses scripts that give no email address. Put yours in the environment "
        f"variable {CONTACT}: it is sent to the BLS alone, and stored nowhere."
    )


def _is_bls(address: str) -> bool:
    parts = urlsplit(address)
    return parts.scheme == "https" and f".{parts.hostname}".endswith(".bls.gov")


def _from_any_host(file: PinnedFile, target: Path, settings: DownloadSettings) -> bytes:
    """Every host is asked once before any is waited for."""
    faults: dict[str, RequestFailed] = {}
    turns = [(address, 0) for address in settings.hosts_of(file)]
    for address, retries in turns:
        if (failed := faults.get(address)) and failed.wait:
            logger.warning("%s: waiting %.0f s, since %s.", file.name, failed.wait, failed)
            time.sleep(failed.wait)
        print(f"Downloading {file.name} from {settings.route(address)}", file=sys.stderr)
        try:
            content, _ = get(address, settings.model_copy(update={"retries": retries}))
        except RequestFailed as fault:
            if not failed and settings.retries and fault.wait is not None:
                turns.append((address, settings.retries - 1))
            faults[address] = fault
            continue
        if hashlib.sha256(content).hexdigest() == file.sha256:
            return content
        faults[address] = RequestFailed(
            f"the {len(content):,} bytes that came have the wrong checksum, "
            "so the file was cut off or has changed"
        )
    causes = "; nor from ".join(f"{settings.route(x)}: {fault}" for x, fault in faults.items())
    raise SourceError(
        f"{file.name} could not be downloaded from {causes}. Run again, which keeps the files "
        f"that have arrived, or save a copy with SHA-256 {file.sha256} as {target}."
    )


def _receive(
    session: requests.Session, address: str, settings: DownloadSettings, peek: bool
) -> tuple[requests.Response, bytes]:
    """The session retries until a reply begins. One that breaks off is asked for again here."""
    for _ in range(settings.retries + 1):
        reply = None
        try:
            with session.get(address, timeout=settings.timeout, stream=True) as reply:
                chunks = reply.iter_content(_CHUNK_BYTES)
                return reply, next(chunks, b"") if peek else _joined(chunks, reply)
        except requests.RequestException as error:
            cause = _describe(error, settings.timeout)
            answer = error.response if reply is None else reply
            status = None if answer is None else answer.status_code
        if reply is None:
            break
    raise RequestFailed(cause, status, settings.retry_wait)


def _joined(chunks: Iterator[bytes], reply: requests.Response) -> bytes:
    """With a progress bar, if there is a terminal."""
    length, content = reply.headers.get("Content-Length", ""), io.BytesIO()
    size = int(length) if length.isdecimal() else None
    with tqdm(total=size, unit="B", unit_scale=True, leave=False, disable=None) as bar:
        for chunk in chunks:
            bar.update(content.write(chunk))
    return content.getvalue()


def _describe(error: requests.RequestException, timeout: float) -> str:
    """Never in the error's own words, which hold the address."""
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off"
    if isinstance(error, requests.exceptions.SSLError):
        return "no secure connection could be made (REQUESTS_CA_BUNDLE adds a proxy's certificate)"
    if isinstance(error, requests.TooManyRedirects):
        return "the server redirects without end"
    if _timed_out(error):
        return f"the server was silent for {timeout:g} s"
    if isinstance(error, requests.ConnectionError):
        return "no connection could be made"
    return f"the request failed ({type(error).__name__})"


def _timed_out(error: BaseException | None) -> bool:
    """requests reports most silence as a connection error, so look at the causes."""
    if error is None:
        return False
    return isinstance(error, requests.Timeout | TimeoutError) or _timed_out(error.__context__)


def _explanation(content: bytes) -> str:
    """The publisher's own words for an error, if the reply is JSON that holds one."""
    text = content[:100_000].decode("iso-8859-1").lstrip("ï»¿ \r\n")
    try:
        reply, _ = json.JSONDecoder().raw_decode(text) if text[:1] == "{" else ({}, 0)
    except ValueError:
        return ""
    return "; ".join(_error_texts(reply, inside=False))


def _error_texts(value: Any, inside: bool) -> Iterator[str]:
    """All that stands under a key with "error" in its name. BEA's echo of the request does not."""
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _error_texts(each, inside or "error" in name.lower())
    elif isinstance(value, list):
        for each in value:
            yield from _error_texts(each, inside)
    elif inside:
        yield str(value)
