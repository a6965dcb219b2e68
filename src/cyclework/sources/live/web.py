"""One request for a current file. An error page or an error message is never taken for data."""

import email.utils
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import requests

from cyclework.errors import SourceError
from cyclework.sources.live.contact import contact_for, refusal_advice, session_for
from cyclework.sources.retries import LONGEST_WAIT, GaveUp, first_to_deliver, is_rate_limit
from cyclework.sources.settings import DownloadSettings
from cyclework.sources.transfer import WEB_PAGE, describe_fault, is_web_page, receive

TRY_LATER = "Run again later; if the address has moved, correct it in config/latest.yaml."


class Arrival(NamedTuple):
    name: str
    content: bytes
    address: str
    released: str | None  # as the server dates the file


class RequestFailed(SourceError):
    """`host_is_out` if the fault is the host's as a whole, not that of one address."""

    host_is_out: bool = False


def get(
    address: str,
    settings: DownloadSettings,
    name: str,
    *,
    key: str = "",
    pauses_in: Path | None = None,
    first_bytes: int | None = None,
) -> Arrival:
    """The file at `address`, or its start. `key` goes to FRED as `api_key`, and nowhere else."""
    routed = settings.route(address)

    def attempt(_: str) -> Arrival:
        query = {"api_key": key} if key else None
        with (
            session_for(address) as session,
            session.get(routed, params=query, timeout=settings.timeout, stream=True) as reply,
        ):
            content = io.BytesIO()
            if first_bytes:
                content.write(next(reply.iter_content(first_bytes), b""))
            else:
                receive(reply, content, name)
            if not reply.ok:
                raise requests.HTTPError(_explanation(content.getvalue()), response=reply)
            date = email.utils.parsedate(reply.headers.get("Last-Modified"))
        released = "{:04}-{:02}-{:02}".format(*date) if date else None
        return Arrival(name, content.getvalue(), routed, released)

    remedy, host_is_out = TRY_LATER, False
    try:
        patience = 0 if first_bytes else LONGEST_WAIT
        arrival = first_to_deliver(attempt, [address], settings, name, pauses_in, patience)
        if not (cause := _not_data(arrival.content)):
            return arrival
    except GaveUp as failure:
        error = failure.faults[address]
        cause = describe_fault(error, settings.timeout)
        host_is_out = error.response is None or is_rate_limit(error.response)
        if error.response is not None:
            cause += f" ({error})" if isinstance(error, requests.HTTPError) and str(error) else ""
            if error.response.status_code == 403:
                remedy = refusal_advice(address) or remedy
    # Raised out here, so that no exception which holds a secret is chained to it.
    message = f"{routed} could not be downloaded: {cause}. {remedy}"
    for secret, mask in ((key, "<key>"), (contact_for(address), "<contact>")):
        message = message.replace(secret, mask) if secret else message
    failed = RequestFailed(message)
    failed.host_is_out = host_is_out
    raise failed


def zip_member(arrival: Arrival, pattern: str) -> Arrival:
    """The one member whose name matches, whatever its folder and case."""
    try:
        with zipfile.ZipFile(io.BytesIO(arrival.content)) as archive:
            members = [each for each in archive.infolist() if not each.is_dir()]
            names = {each: PurePosixPath(each.filename.replace("\\", "/")).name for each in members}
            found = [each for each in members if re.fullmatch(pattern, names[each], re.IGNORECASE)]
            if len(found) == 1:
                return arrival._replace(name=names[found[0]], content=archive.read(found[0]))
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise SourceError(f"{arrival.address} is cut off or is no zip file. {TRY_LATER}") from None
    except re.error as error:
        raise SourceError(f"Correct `member` {pattern} in config/latest.yaml: {error}.") from None
    raise SourceError(
        f"{arrival.address} has {len(found)} members named like {pattern}, not one. It holds: "
        f"{', '.join(each.filename for each in members)}. Correct `member` in config/latest.yaml."
    )


def _not_data(content: bytes) -> str:
    if explanation := _explanation(content):
        return f"the server answered with an error ({explanation})"
    if not content.strip():
        return "the reply was empty"
    return WEB_PAGE if is_web_page(content) else ""


def _explanation(content: bytes) -> str:
    """The publisher's own words for an error: BEA's JSON, or FRED's JSON or XML."""
    text = content[:100_000].decode("iso-8859-1").lstrip("ï»¿ \r\n")
    if found := re.search(r'<error\b[^>]*\bmessage="([^"]*)"', text[:2000]):
        return found[1]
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
