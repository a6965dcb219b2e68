"""An archive's manifest: what it holds and how that was made."""

import json
from typing import Any

import pydantic

from cyclework.errors import DataError
from cyclework.project import build_name

FORMAT_VERSION = 2  # 1 lacks `scenario` and `only`, and is read with their defaults
MANIFEST = "manifest.json"
SETTINGS = "config/archived.yaml"


class Manifest(pydantic.BaseModel, frozen=True):
    format: int = FORMAT_VERSION
    vintage: str
    scenario: str | None = None
    quick: bool
    only: tuple[str, ...] = ()  # the studies or exhibits that it holds, if not all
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
        return f"results/{build_name(self.vintage, self.scenario, self.quick)}"

    @property
    def targets(self) -> list[str]:
        """What a rebuild asks of the workflow."""
        return ["archived"] if self.only else []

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
