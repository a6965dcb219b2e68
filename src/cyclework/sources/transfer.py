"""What every request shares: reading a reply, and saying in plain words why it failed."""

from typing import BinaryIO

import requests
from tqdm import tqdm

from cyclework.sources.retries import Paused, asked_wait

CHUNK_BYTES = 2**16
WEB_PAGE = "a web page came in place of the data"


def receive(reply: requests.Response, sink: BinaryIO, label: str) -> None:
    """Copy the body of a streamed reply, with a progress bar if there is a terminal."""
    length = reply.headers.get("Content-Length", "")
    size = int(length) if length.isdigit() else None
    with tqdm(desc=label, total=size, unit="B", unit_scale=True, leave=False, disable=None) as bar:
        for chunk in reply.iter_content(CHUNK_BYTES):
            bar.update(sink.write(chunk))


def is_web_page(content: bytes) -> bool:
    return content[:256].lstrip().lower().startswith((b"<!doctype html", b"<html"))


def describe_fault(error: requests.RequestException, timeout: float) -> str:
    if isinstance(error, Paused):
        return f"the server has limited our requests and {_describe_pause(error.seconds)}"
    if isinstance(error, requests.HTTPError) and error.response is not None:
        reply, wait = error.response, asked_wait(error.response)
        asked = f" and {_describe_pause(wait)}" if wait else ""
        return f"the server answered {reply.status_code} {reply.reason}{asked}"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off"
    if isinstance(error, requests.exceptions.SSLError):
        return "no secure connection could be made (REQUESTS_CA_BUNDLE adds a proxy's certificate)"
    if _timed_out(error):
        return f"the server was silent for {timeout:g} s"
    if isinstance(error, requests.ConnectionError):
        return "no connection could be made"
    return str(error)


def _describe_pause(seconds: float) -> str:
    length = f"{seconds / 60:.0f} minutes" if seconds >= 120 else f"{seconds:.0f} s"
    return f"asks for a pause of {length}"


def _timed_out(error: BaseException | None) -> bool:
    """requests reports silence in mid-download as a connection error, so look at the causes."""
    if error is None:
        return False
    return isinstance(error, requests.Timeout | TimeoutError) or _timed_out(error.__context__)
