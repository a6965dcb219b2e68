"""What a process must not take over from the user's environment."""

import os
import sys
import tempfile
from pathlib import Path


def settle_environment() -> None:
    """For this process and those that it starts. Call it before matplotlib is imported."""
    os.environ["MPLBACKEND"] = "agg"  # a notebook's backend may not even be installed here
    cache = os.environ.get("XDG_CACHE_HOME") or (
        "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    )
    if not _writable(Path(cache)):
        os.environ["XDG_CACHE_HOME"] = _spare_folder()
    if not _writable(Path(os.environ.get("MPLCONFIGDIR") or "~")):
        os.environ["MPLCONFIGDIR"] = _spare_folder()


def _writable(folder: Path) -> bool:
    try:
        folder = folder.expanduser()
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return False
    return True


def _spare_folder() -> str:
    """The same one at each run, unless it is not this user's alone: caches hold code."""
    folder = Path(tempfile.gettempdir(), f"cyclework-cache-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    private = status.st_uid == os.getuid() and not status.st_mode & 0o077
    return str(folder) if private else tempfile.mkdtemp(prefix="cyclework-")
