"""The network: download a pinned file, or ask whether one could be downloaded."""

import sys
from functools import partial
from pathlib import Path

import pooch
import requests
from tqdm import tqdm

from cyclework.errors import SourceError
from cyclework.files import whole_file
from cyclework.sources.catalog import PinnedFile
from cyclework.sources.receipts import checksum
from cyclework.sources.retries import asked_wait, with_retries
from cyclework.sources.settings import DownloadSettings

PROBE_SECONDS = 5.0
CHUNK_BYTES = 2**16


def download(file: PinnedFile, target: Path, settings: DownloadSettings) -> None:
    """Download `file`. Nothing is written to `target` unless the checksum is right."""
    address = settings.route(file.address)

    def failure(cause: str) -> SourceError:
        return SourceError(
            f"{file.name} could not be downloaded from {address}: {cause}. "
            f"Run again, or save a copy with SHA-256 {file.sha256} as {target}."
        )

    print(f"Downloading {file.name} from {address}", file=sys.stderr, flush=True)
    try:
        with whole_file(target) as scratch:
            stream = partial(_stream, address, scratch, settings.timeout, label=file.name)
            with_retries(stream, settings, file.name)
            if checksum(scratch) != file.sha256:
                raise failure(_describe_wrong_content(scratch))
    except requests.RequestException as error:
        raise failure(describe_fault(error, settings.timeout)) from None
    except OSError as error:
        raise SourceError(
            f"{target} could not be written: {error.strerror or error}. "
            "Check that the disk has room and the folder is writable, then run again."
        ) from None


def why_unreachable(file: PinnedFile, settings: DownloadSettings) -> str | None:
    """What stands in the way of downloading `file`, or None. Makes one short request."""
    address = settings.route(file.address)
    timeout = min(settings.timeout, PROBE_SECONDS)
    try:
        reply = requests.head(address, timeout=timeout, allow_redirects=True)
        reply.raise_for_status()
    except requests.RequestException as error:
        return f"{describe_fault(error, timeout)} ({address})"
    # A network's sign-in page answers every address with status 200.
    if reply.headers.get("Content-Type", "").startswith("text/html"):
        return f"a web page came in place of the data ({address})"
    return None


def _stream(address: str, target: Path, timeout: float, label: str) -> None:
    # disable=None draws the bar on a terminal only. pooch needs a total before it starts.
    with tqdm(desc=label, total=1, unit="B", unit_scale=True, leave=False, disable=None) as bar:
        downloader = pooch.HTTPDownloader(progressbar=bar, chunk_size=CHUNK_BYTES, timeout=timeout)
        downloader(address, target, None)


def is_web_page(content: bytes) -> bool:
    return content[:256].lstrip().lower().startswith((b"<!doctype html", b"<html"))


def _describe_wrong_content(received: Path) -> str:
    if is_web_page(received.read_bytes()):
        return "a web page came in place of the data"
    return (
        f"the {received.stat().st_size:,} bytes that came have the wrong checksum, "
        "so the file was cut off or has changed"
    )


def describe_fault(error: requests.RequestException, timeout: float) -> str:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        reply, wait = error.response, asked_wait(error.response)
        asked = f" and asks for a pause of {wait / 60:.0f} minutes" if wait and wait > 60 else ""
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


def _timed_out(error: BaseException | None) -> bool:
    """requests reports silence in mid-download as a connection error, so look at the causes."""
    if error is None:
        return False
    return isinstance(error, requests.Timeout | TimeoutError) or _timed_out(error.__context__)
