"""The schema of config/latest.yaml."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from cyclework.project import ROOT
from cyclework.settings import Section, checked, read_yaml
from cyclework.sources.catalog import SourceName

Address = Annotated[str, Field(pattern=r"^https?://[^/@\s]+/\S*$")]
Reader = Literal["nipa", "fixed_assets", "use_tables", "industry_indexes", "hours", "census_m3"]


class LiveEntry(Section):
    credit: str
    address: Address | None = None
    member: str | None = None
    reader: Reader | None = None
    fred: tuple[Annotated[str, Field(pattern=r"^\w+$")], ...] = ()
    release: str | None = None

    @model_validator(mode="after")
    def _is_a_file_or_series(self) -> Self:
        if bool(self.fred) == bool(self.address) or bool(self.address) != bool(self.reader):
            raise ValueError("give either `address` and `reader`, or `fred`")
        return self


class FredAddresses(Section):
    csv: Address
    api: Address

    def graph(self, series: str) -> str:
        """A series as a CSV file, with no key."""
        return f"{self.csv}?id={series}"


class LiveCatalog(Section):
    fred: FredAddresses
    sources: dict[SourceName, LiveEntry]

    def request(self, name: str, as_of: date | None) -> dict[str, Any] | None:
        """All that decides which data a source brings; None for a source that stays pinned."""
        if (entry := self.sources.get(name)) is None:
            return None
        asked = entry.model_dump(mode="json", include={"address", "member", "fred"})
        return asked | {"as_of": str(as_of) if as_of and entry.fred else None}

    def releases(self) -> list[list[str]]:
        """The sources in groups that are published together, and so must be renewed together."""
        groups: dict[str, list[str]] = {}
        for name, entry in self.sources.items():
            groups.setdefault(entry.release or entry.credit, []).append(name)
        return list(groups.values())


def load_live_catalog() -> LiveCatalog:
    """config/latest.yaml of the current folder, or else the project's."""
    local = Path("config/latest.yaml")
    path = local if local.is_file() else ROOT / local
    return checked(LiveCatalog, read_yaml(path), where=str(local))
