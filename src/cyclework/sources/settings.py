"""The config keys that say which source files to use and where to look for them."""

import re
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import Field, field_validator

from cyclework.settings import Section, checked, configured_values, merged
from cyclework.sources.catalog import PinnedFile

BUILT_IN = ("pinned", "latest", "bundled")
VINTAGE_NAME = r"[A-Za-z][A-Za-z0-9_-]*"
Vintage = Annotated[str, Field(pattern=f"^{VINTAGE_NAME}$")]
PROBE_SECONDS = 5.0
_ON_GITHUB = re.compile(r"https://raw\.githubusercontent\.com/([^/]+/[^/]+)/([0-9a-f]{40})/(.+)")


class DownloadSettings(Section):
    timeout: float = Field(gt=0, le=86_400)
    retries: int = Field(ge=0, le=10)
    retry_wait: float = Field(ge=0, le=60)
    origin: str | None
    second_host: str | None
    last_host: str | None

    @field_validator("origin", "second_host", "last_host")
    @classmethod
    def _is_a_plain_address(cls, origin: str | None) -> str | None:
        if origin is None:
            return None
        parts = urlsplit(origin)
        if parts.scheme not in {"http", "https"} or not parts.hostname or set(origin) & set("?# "):
            raise ValueError("must look like https://HOST or https://HOST/FOLDER")
        if "@" in parts.netloc:
            raise ValueError("must hold no login, since addresses are logged; put it in ~/.netrc")
        return origin.rstrip("/")

    def route(self, address: str) -> str:
        """The address to ask for: the one given, with its scheme and host replaced by `origin`."""
        return address if self.origin is None else f"{self.origin}/{address.split('/', 3)[3]}"

    def for_probes(self) -> "DownloadSettings":
        """For a request that only asks whether a host is there: short, and made once."""
        return self.model_copy(update={"timeout": min(self.timeout, PROBE_SECONDS), "retries": 0})

    def hosts_of(self, file: PinnedFile) -> list[str]:
        """A file's own address, its second if it lies at a commit on GitHub, and its checksum's."""
        addresses = [file.address]
        if self.second_host and (parts := _ON_GITHUB.fullmatch(file.address)):
            addresses.append("{}/{}@{}/{}".format(self.second_host, *parts.groups()))
        if self.last_host:
            addresses.append(f"{self.last_host}/sha256:{file.sha256}/raw/")
        return addresses


class SourceSettings(Section):
    vintage: Vintage | None
    offline: bool
    fred_as_of: date | None
    mirrors: tuple[Path, ...]
    downloads: DownloadSettings

    @field_validator("mirrors", mode="before")
    @classmethod
    def _one_or_none_need_no_list(cls, mirrors: object) -> object:
        if mirrors is None or mirrors == "":
            return ()
        return (mirrors,) if isinstance(mirrors, str | Path) else mirrors

    @staticmethod
    def configured(changes: Mapping[str, Any] | None = None) -> "SourceSettings":
        """These keys of the config, for a command outside the workflow."""
        values = {k: x for k, x in configured_values().items() if k in SourceSettings.model_fields}
        return checked(SourceSettings, merged(values, changes or {}))

    @property
    def is_current(self) -> bool:
        """Whether the vintage is `latest`, or a frozen copy of it."""
        return self.vintage not in (None, "pinned", "bundled")

    def for_sources(self) -> dict[str, Any]:
        """These keys alone, as plain values, out of a whole config."""
        return self.model_dump(mode="json", include=set(SourceSettings.model_fields))

    def places(self, raw_folder: Path) -> tuple[Path, ...]:
        """The folders in which a file is looked for, in order."""
        return (raw_folder, *(mirror.expanduser() for mirror in self.mirrors))
