"""`cyclework verify`."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from cyclework.errors import ConfigError


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("verify", help="check an archive's checksums, and rebuild it")
    parser.add_argument("archive", type=Path)
    parser.add_argument(
        "--rebuild",
        action="store_true",
        help="also run the archive's own code, offline, and compare every number",
    )
    parser.add_argument(
        "--tolerance", type=float, default=1e-6, help="relative, for --rebuild (default 1e-6)"
    )
    parser.add_argument(
        "--packages",
        choices=["locked", "installed"],
        help="for --rebuild: install those of the archive's lock file, or use this Python's "
        "(default: this Python's if they are the same)",
    )
    parser.add_argument("--cores", default="all", help="for --rebuild (default all)")
    parser.set_defaults(command=_verify)


def _verify(options: argparse.Namespace) -> int:
    from cyclework.archive.verify import ABSOLUTE_TOLERANCE, OpenArchive, without_avx512

    if not 0 <= options.tolerance < 1:
        raise ConfigError(f"--tolerance is {options.tolerance}. Give a number from 0 to below 1.")
    archive = OpenArchive(options.archive)
    manifest = archive.manifest
    if faults := list(archive.faults()):
        print(*faults, f"FAILED: {options.archive} is not as it was written.", sep="\n")
        return 1
    print(f"All {len(manifest.files)} files match their checksums ({manifest.vintage} vintage).")
    if manifest.scenario:
        print(f"Its results are those of the scenario {manifest.scenario}.")
    if manifest.only:
        print(f"It holds only {', '.join(manifest.only)}.")
    if manifest.quick:
        print("This is a draft: its results come from a quick build with few draws.")
    if not options.rebuild:
        return 0

    differing = archive.other_packages()
    if differing:
        print(f"It was made with {', '.join(differing)}.")
    can_lock = {"run", "requirements.lock"} <= manifest.files.keys()
    locked = options.packages == "locked" or (not options.packages and bool(differing) and can_lock)
    packages = "the packages of its lock file" if locked else "the installed packages"
    print(f"Rebuilding with {packages} ...", flush=True)
    with tempfile.TemporaryDirectory(prefix="cyclework-") as folder:

        def rebuilt(variables: dict[str, str]) -> tuple[int, list[str]]:
            archive.rebuild(Path(folder), options.cores, variables, locked)
            return archive.differences(Path(folder), options.tolerance)

        count, moved = rebuilt({})
        if moved and (older := without_avx512()):
            print(
                f"{len(moved)} cells moved. This processor has AVX-512, which rounds in its own "
                "way. Rebuilding without it, in case the archive was made so ...",
                flush=True,
            )
            count, moved = min((count, moved), rebuilt(older), key=lambda each: len(each[1]))
    limit = f"{options.tolerance:g} relative and {ABSOLUTE_TOLERANCE:g} absolute"
    outcome = f"FAILED: {len(moved)}" if moved else "None"
    print(*moved, f"{outcome} of {count} cells moved by more than {limit}.", sep="\n")
    return int(bool(moved))
