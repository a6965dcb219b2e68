"""A folder of results, which is never left half written and never harms the data."""

import os
import tempfile
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from cyclework.errors import ConfigError


def write_whole(folder: Path, names: Collection[str], write: Callable[[Path], None]) -> None:
    """Earlier files are replaced only once `write` has made all the new ones elsewhere."""
    require_writable(folder, names)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=_existing(folder)) as scratch:
        write(Path(scratch))
        folder.mkdir(parents=True, exist_ok=True)
        for name in names:
            if Path(scratch, name).exists():
                os.replace(Path(scratch, name), folder / name)
            else:  # an earlier run's file would pass for this one's
                (folder / name).unlink(missing_ok=True)


def require_writable(folder: Path, names: Iterable[str], sources: Collection[Path] = ()) -> None:
    """Stop unless the files can go to `folder` without harm to the data in `sources`."""
    parent = _existing(folder)
    if not (parent.is_dir() and os.access(parent, os.W_OK | os.X_OK)):
        raise ConfigError(f"{parent} is not a folder that can be written to. Choose another.")
    for path in (folder / name for name in names):
        is_source = path.exists() and any(each.exists() and path.samefile(each) for each in sources)
        if is_source or path.is_dir():
            raise ConfigError(f"The results would overwrite {path}. Choose another folder.")


def _existing(folder: Path) -> Path:
    return next(path for path in (folder, *folder.absolute().parents) if path.exists())
