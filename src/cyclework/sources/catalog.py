"""The list of raw files in config/sources.yaml: whose they are, where, and their checksums."""

from collections import Counter
from pathlib import Path, PurePosixPath
from typing import Annotated, Self
from urllib.parse import quote

from pydantic import Field, RootModel, ValidationError, model_validator

from cyclework.errors import ConfigError
from cyclework.settings import Section, read_yaml

# A name holds no separator and starts with no dot, so that a path cannot leave its folder.
_NAME = r"[^./\\:][^/\\:]*"
Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
FileName = Annotated[str, Field(pattern=f"^{_NAME}$")]
SourceName = Annotated[str, Field(pattern=r"^\w+$")]


class PinnedFile(Section):
    """One exact file. Its path is relative to data/raw/<vintage>/ and to each mirror."""

    path: str
    address: str
    sha256: Sha256

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


class Folder(Section):
    """Files that lie side by side, both on disk and at their address."""

    path: str = Field(pattern=f"^{_NAME}(/{_NAME})*$")
    address: str = Field(pattern=r"^https?://[^/]+/(.*/)?$")
    files: dict[FileName, Sha256] = Field(min_length=1)
    # The files that have another name at the address.
    served_as: dict[FileName, FileName] = Field(default_factory=dict)


class Entry(Section):
    """A source: files that are read together and share a credit."""

    title: str
    publisher: str
    credit: str
    folders: tuple[Folder, ...] = Field(min_length=1)

    @property
    def files(self) -> tuple[PinnedFile, ...]:
        return tuple(
            PinnedFile(
                path=f"{folder.path}/{name}",
                address=folder.address + quote(folder.served_as.get(name, name)),
                sha256=sha256,
            )
            for folder in self.folders
            for name, sha256 in folder.files.items()
        )

    @model_validator(mode="after")
    def _names_tell_files_apart(self) -> Self:
        counts = Counter(name for folder in self.folders for name in folder.files)
        if repeated := [name for name, count in counts.items() if count > 1]:
            raise ValueError(f"more than one file is named {', '.join(repeated)}")
        return self


class Catalog(RootModel[Annotated[dict[SourceName, Entry], Field(min_length=1)]]):
    """Every source, by name."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.root)

    @property
    def files(self) -> tuple[PinnedFile, ...]:
        return tuple(file for entry in self.root.values() for file in entry.files)

    def __getitem__(self, name: str) -> Entry:
        if name not in self.root:
            raise ConfigError(
                f"config/sources.yaml has no source named {name!r}. It has: {', '.join(self.root)}."
            )
        return self.root[name]


def load_catalog(path: Path | str) -> Catalog:
    """Read and check a file laid out like config/sources.yaml."""
    try:
        return Catalog.model_validate(read_yaml(Path(path)))
    except ValidationError as error:
        faults = (
            f"  {'.'.join(map(str, fault['loc'])) or 'top level'}: {fault['msg']}"
            for fault in error.errors()
        )
        raise ConfigError("\n".join([f"Correct these entries of {path}:", *faults])) from None
