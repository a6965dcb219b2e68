"""Where machine code is kept. Finding that out needs no numba."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

from cyclework.project import module_file, source_files


def kernel_folder(module: str) -> Path:
    return cache_folder() / "compiled" / code_digest(module)


@cache
def code_digest(module: str) -> str:
    """A digest of a module's name and, for one of this package, of all the code it stands on."""
    digest = hashlib.sha256(module.encode())
    if module.startswith("cyclework.") and module_file(module).is_file():
        for file in source_files(module):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:20]


@cache
def cache_folder() -> Path:
    """$CYCLEWORK_CACHE, else the environment's own folder, so that both are deleted together."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    places = [Path(sys.prefix, "var", "cache", "cyclework"), home / "cyclework"]
    if chosen := os.environ.get("CYCLEWORK_CACHE"):
        places.insert(0, Path(chosen))
    for place in places:
        try:
            place.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(place, os.W_OK):
            return place
    return Path(tempfile.mkdtemp(prefix="cyclework-"))
