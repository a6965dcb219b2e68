"""One request for a current file. An error page or an error message is never taken for data."""

import email.utils
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import requests
from tqdm import tqdm

from cyclework.errors import SourceError
from cyclework.sources.download import CHUNK_BYTES, describe_fault, is_web_page
from cyclework.sources.retries import with_retries
from cyclework.sources.settings import DownloadSettings

TRY_LATER = "Run again later; if the address has moved, correct it in config/latest.yaml."


class Arrival(NamedTuple):
    name: str
    content: bytes
    address: str
    released: str | None  # as the server dates the file


def get(address: str, settings: DownloadSettings, name: str, key: str = "") -> Arrival:
    """The file at `address`. `key` is sent as FRED's `api_key`, and appears nowhere else."""
    address = settings.route(address)

    def attempt() -> Arrival:
        options: dict[str, Any] = {"timeout": settings.timeout, "stream": True}
        with requests.get(address, {"api_key": key} if key else None, **options) as reply:
            size = int(reply.headers.get("Content-Length", 0)) or None
            content = io.BytesIO()
            with tqdm(
                desc=name, total=size, unit="B", unit_scale=True, leave=False, disable=None
            ) as bar:
                for chunk in reply.iter_content(CHUNK_BYTES):
                    bar.update(content.write(chunk))
            if not reply.ok:
                raise requests.HTTPError(_explanation(content.getvalue()), response=reply)
            date = email.utils.parsedate(reply.headers.get("Last-Modified"))
        released = "{:04}-{:02}-{:02}".format(*date) if date else None
        return Arrival(name, content.getvalue(), address, released)

    try:
        arrival = with_retries(attempt, settings, name)
        if not (cause := _not_data(arrival.content)):
            return arrival
    except requests.RequestException as error:
        cause = describe_fault(error, settings.timeout)
        cause += f" ({error})" if isinstance(error, requests.HTTPError) and str(error) else ""
    # Raised out here, so that no exception which holds the key is chained to it.
    message = f"{address} could not be downloaded: {cause}. {TRY_LATER}"
    raise SourceError(message.replace(key, "<key>") if key else message)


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
    return "a web page came in place of the data" if is_web_page(content) else ""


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
