"""An archive's manifest: what it holds and how that was made."""

import json
from typing import Any

import pydantic

from cyclework.errors import DataError

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
SETTINGS = "config/archived.yaml"


class Manifest(pydantic.BaseModel, frozen=True):
    format: int = FORMAT_VERSION
    vintage: str
    quick: bool
    seed: int
    commit: str | None  # None if the code was not in a git checkout
    uncommitted_changes: bool
    changed_settings: dict[str, str] | None = None  # from the shipped; None if not recorded
    python: str
    platform: str
    packages: dict[str, str]
    files: dict[str, str]  # path in the archive: SHA-256

    @property
    def results(self) -> str:
        return f"results/{self.vintage}{'-quick' if self.quick else ''}"

    @classmethod
    def parse(cls, text: bytes, where: object) -> "Manifest":
        try:
            fields: Any = json.loads(text)
            if fields["format"] > FORMAT_VERSION:
                raise DataError(
                    f"{where} has format {fields['format']}, and this cyclework reads up to "
                    f"{FORMAT_VERSION}. Upgrade cyclework."
                )
            return cls.model_validate(fields)
        except (ValueError, KeyError, TypeError):
            raise DataError(f"The manifest of {where} is damaged. Get a fresh copy.") from None
