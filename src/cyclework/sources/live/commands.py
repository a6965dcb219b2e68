"""`cyclework freeze`."""

import argparse
from pathlib import Path
from typing import Any


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("freeze", help="keep the downloads of `latest` as a named vintage")
    parser.add_argument("name")
    parser.set_defaults(command=_freeze)


def _freeze(options: argparse.Namespace) -> None:
    from cyclework.sources.live.catalog import load_live_catalog
    from cyclework.sources.live.freeze import freeze

    folder = freeze(options.name, Path("data/raw"), load_live_catalog())
    print(f"Frozen in {folder}. Build it with `./run --config vintage={options.name}`.")
