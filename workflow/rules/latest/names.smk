# The live sources, and those behind each study.

from cyclework.sources.live.catalog import load_live_catalog
from cyclework.sources.live.records import FROZEN, Download

LIVE = or_stop(load_live_catalog)
LATEST = Layout("latest", quick=False)


def pinned_entry(wildcards):
    if wildcards.source in LIVE.sources:
        return None
    return CATALOG[wildcards.source].model_dump(mode="json")


def series_of(name):
    """The FRED series of a source: those that a frozen vintage holds, else those asked for today."""
    folder = Path(source(name)).parents[1]
    record = (folder / FROZEN).exists() and or_stop(Download.read, folder, name)
    return record.request["fred"] if record else LIVE.sources[name].fred


# FRED's one series starts in 1977. A vintage with two, adults and those over 64, has them all.
POPULATION_STARTS_LATE = CURRENT and len(series_of("population")) == 1


def source_if_held(name):
    """A frozen vintage has only the sources that its release used."""
    folder = Path(source(name)).parents[1]
    lacking = (folder / FROZEN).exists() and not or_stop(Download.read, folder, name)
    return [] if lacking else source(name)


def receipts_behind(study):
    """An input function: the sources that the study's other products are made from."""

    return lambda wildcards: receipts_of(
        [file for file in LAYOUT.products(study) if Path(file).stem != "sources_used"]
    )
