"""Which vintage of the data a run builds."""

from dataclasses import dataclass
from pathlib import Path

from cyclework.errors import ConfigError
from cyclework.sources.catalog import Catalog
from cyclework.sources.fetch import first_copy
from cyclework.sources.live.records import FROZEN, read_versioned
from cyclework.sources.settings import BUILT_IN, SourceSettings, Vintage

FALLBACK_NOTICE = """\
This run uses the BUNDLED data, not the papers' data. Its results are in results/bundled*/.
Why: no pinned source file is in data/raw/pinned or a folder of `mirrors`, and {obstacle}.
Built: wedge accounting on the US series that come with statsmodels (1959-2009, with the \
employment rate in place of hours), and the other models at the parameters in the config.
Left out: all that needs the BEA, BLS, Census, Federal Reserve, KLEMS or authors' files, and so \
the replication of the published estimates.
To get it: run again with a connection{online}, or name a folder that holds the files with \
`--config mirrors=FOLDER`. `cyclework doctor` tries each source. See docs/data.md."""


@dataclass(frozen=True)
class VintageChoice:
    """The vintage to build and, if it is a fallback, the words that tell the user so."""

    name: Vintage
    notice: str | None = None


def choose_vintage(settings: SourceSettings, catalog: Catalog, raw_root: Path) -> VintageChoice:
    """The vintage asked for; else pinned, unless its files are neither on disk nor reachable.

    One pinned file on disk settles it. A run fetches only the sources that its target needs, so a
    partial set is normal, and a user who has one should not find the data changed by a lost
    connection. If a file that is needed cannot be had, fetching it stops the run.
    """
    if settings.vintage is not None:
        if settings.vintage not in BUILT_IN:
            require_frozen(raw_root / settings.vintage)
        return VintageChoice(settings.vintage)
    places = settings.places(raw_root / "pinned")
    if any(first_copy(file, places) for file in catalog.files):
        return VintageChoice("pinned")
    obstacle = _obstacle_to_downloads(settings, catalog)
    if obstacle is None:
        return VintageChoice("pinned")
    notice = FALLBACK_NOTICE.format(
        obstacle=obstacle,
        online=" and offline=false" if settings.offline else "",
    )
    return VintageChoice("bundled", notice)


def require_frozen(folder: Path) -> None:
    if not (folder / FROZEN).is_file():
        frozen = sorted(file.parent.name for file in folder.parent.glob(f"*/{FROZEN}"))
        raise ConfigError(
            f"There is no vintage `{folder.name}`. Set `vintage` to one of "
            f"{', '.join([*BUILT_IN, *frozen])}, or put a frozen vintage in {folder}."
        )
    read_versioned(folder / FROZEN)


def _obstacle_to_downloads(settings: SourceSettings, catalog: Catalog) -> str | None:
    """Any answer, even a 404, proves a connection: fetching then says which source is amiss."""
    if settings.offline:
        return "offline is true"
    # requests is slow to import, and most runs never come this far.
    from cyclework.sources.web import RequestFailed, get

    for address in settings.downloads.hosts_of(catalog.files[0]):
        try:
            get(address, settings.downloads.for_probes(), peek=True)
        except RequestFailed as fault:
            if fault.status is None:
                cause = fault
                continue
        return None
    return f"no host answers: {cause}"
