"""The network: download a pinned file, or ask whether one could be downloaded."""

import sys
from pathlib import Path
from typing import NamedTuple

import requests

from cyclework.errors import SourceError
from cyclework.files import whole_file
from cyclework.sources.catalog import PinnedFile
from cyclework.sources.receipts import checksum
from cyclework.sources.retries import GaveUp, Paused, WrongContent, first_to_deliver, is_rate_limit
from cyclework.sources.settings import DownloadSettings
from cyclework.sources.transfer import WEB_PAGE, describe_fault, is_web_page, receive


class Answer(NamedTuple):
    """What a probe met. With no `fault`, the file can be downloaded."""

    fault: str | None = None
    limited: bool = False  # the host is there, and wants fewer requests
    silent: bool = False  # nothing answered


def download(
    file: PinnedFile, target: Path, settings: DownloadSettings, pauses_in: Path | None = None
) -> None:
    """Download `file`. Nothing is written to `target` unless the checksum is right."""
    try:
        with whole_file(target) as scratch:

            def attempt(address: str) -> None:
                routed = settings.route(address)
                print(f"Downloading {file.name} from {routed}", file=sys.stderr, flush=True)
                _complete(routed, scratch, file, settings.timeout)

            addresses = settings.hosts_of(file.address)
            first_to_deliver(attempt, addresses, settings, file.name, pauses_in)
    except GaveUp as failure:
        causes = "; nor from ".join(
            f"{settings.route(address)}: {describe_fault(error, settings.timeout)}"
            for address, error in failure.faults.items()
        )
        raise SourceError(
            f"{file.name} could not be downloaded from {causes}. Run again, which keeps the files "
            f"that have arrived, or save a copy with SHA-256 {file.sha256} as {target}."
        ) from None
    except OSError as error:
        raise SourceError(
            f"{target} could not be written: {error.strerror or error}. "
            "Check that the disk has room and the folder is writable, then run again."
        ) from None


def probe(address: str, settings: DownloadSettings, pauses_in: Path | None = None) -> Answer:
    """Whether a pinned file could be downloaded from `address`, by one short request."""
    brief = settings.for_probes()

    def attempt(_: str) -> requests.Response:
        reply = requests.head(brief.route(address), timeout=brief.timeout, allow_redirects=True)
        reply.raise_for_status()
        return reply

    try:
        reply = first_to_deliver(attempt, [address], brief, "", pauses_in, longest_wait=0)
    except GaveUp as failure:
        error = failure.faults[address]
        limited = isinstance(error, Paused) or is_rate_limit(error.response)
        silent = error.response is None and not limited
        return Answer(describe_fault(error, brief.timeout), limited, silent)
    # A network's sign-in page answers every address with status 200.
    is_page = reply.headers.get("Content-Type", "").startswith("text/html")
    return Answer(WEB_PAGE if is_page else None)


def _complete(address: str, scratch: Path, file: PinnedFile, timeout: float) -> None:
    """Make `scratch` the whole file, keeping what an attempt that was cut off left in it."""
    resumed = _stream(address, scratch, timeout, file.name)
    if checksum(scratch) == file.sha256:
        return
    content = scratch.read_bytes()
    scratch.unlink()
    if resumed:  # the fault may lie in the part that this host did not send
        return _complete(address, scratch, file, timeout)
    raise WrongContent(
        WEB_PAGE
        if is_web_page(content)
        else f"the {len(content):,} bytes that came have the wrong checksum, "
        "so the file was cut off or has changed"
    )


def _stream(address: str, target: Path, timeout: float, label: str) -> bool:
    """Ask for what `target` lacks. Returns whether its earlier content was kept."""
    held = target.stat().st_size if target.exists() else 0
    # A range counts the bytes as they are sent, so they must not be compressed.
    headers = {"Range": f"bytes={held}-", "Accept-Encoding": "identity"} if held else {}
    with requests.get(address, headers=headers, timeout=timeout, stream=True) as reply:
        if held and reply.status_code == requests.codes.range_not_satisfiable:
            return True
        reply.raise_for_status()
        resumed = bool(held) and reply.status_code == requests.codes.partial_content
        with target.open("ab" if resumed else "wb") as sink:
            receive(reply, sink, label)
    return resumed
