"""`cyclework doctor`, `supply` and `freeze`."""

import argparse
from pathlib import Path
from typing import Any

from cyclework.arguments import add_config_option
from cyclework.project import ROOT, RUN

RAW = Path("data/raw")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("doctor", help="try each source of data, and say what to do")
    add_config_option(parser, "vintage=pinned leaves out today's publishers")
    parser.set_defaults(command=_doctor)

    parser = commands.add_parser("supply", help="give `latest` a source that you saved by hand")
    parser.add_argument("source", help="its name in config/latest.yaml, such as hours_bls")
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.set_defaults(command=_supply)

    parser = commands.add_parser("freeze", help="keep the downloads of `latest` as a named vintage")
    parser.add_argument("name")
    parser.set_defaults(command=_freeze)


def _doctor(options: argparse.Namespace) -> int:
    from cyclework.settings import assigned
    from cyclework.sources.catalog import load_catalog
    from cyclework.sources.live.catalog import load_live_catalog
    from cyclework.sources.live.doctor import Doctor
    from cyclework.sources.settings import SourceSettings

    settings = SourceSettings.configured(assigned(options.config))
    doctor, pinned = Doctor(settings, RAW), load_catalog(ROOT / "config/sources.yaml")
    parts = {"Pinned files (the papers' data)": doctor.pinned(pinned)}
    if settings.vintage not in ("pinned", "bundled"):
        parts["Today's publishers (vintage=latest only)"] = doctor.live(load_live_catalog())
    verdicts = []
    for title, diagnoses in parts.items():
        print(title)
        for source, works, words in diagnoses:
            print(f"  {'ok' if works else 'FAILS':<5}  {source:<22}  {words}", flush=True)
            verdicts.append(works)
    print(f"{sum(verdicts)} of {len(verdicts)} sources work.")
    return 0 if all(verdicts) else 1


def _supply(options: argparse.Namespace) -> None:
    from cyclework.sources.live.arrivals import supply
    from cyclework.sources.live.catalog import load_live_catalog

    source = supply(options.source, options.files, load_live_catalog(), RAW / "latest")
    print(f"`--config vintage=latest` now builds from: {source.credit}.")


def _freeze(options: argparse.Namespace) -> None:
    from cyclework.sources.live.catalog import load_live_catalog
    from cyclework.sources.live.records import freeze

    folder = freeze(options.name, RAW, load_live_catalog())
    print(f"Frozen in {folder}. Build it with `{RUN} --config vintage={options.name}`.")
