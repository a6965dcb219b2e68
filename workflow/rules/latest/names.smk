# The live sources, those behind each study, and the build that `changes` compares with.

from cyclework.sources.live.catalog import load_live_catalog
from cyclework.sources.live.records import FROZEN, Download

LIVE = or_stop(load_live_catalog)
LATEST = Layout("latest", quick=False)
OTHER_BUILD = Layout(config["compare_with"], config["quick"])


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


def receipts_behind(study):
    """An input function: the sources that the study's other products are made from."""

    return lambda wildcards: receipts_of(
        [file for file in LAYOUT.products(study) if Path(file).stem != "sources_used"]
    )


def other_statistics(wildcards):
    other = OTHER_BUILD.vintage
    if other == VINTAGE:
        sys.exit(
            f"cyclework: error: `vintage` and `compare_with` are both {other}. Change one of them."
        )
    if not Path(OTHER_BUILD.result("statistics.tex")).exists():
        sys.exit(
            f"cyclework: error: {OTHER_BUILD.result()}/ holds no whole build to compare with. "
            f"Run `./run {'quick ' * config['quick']}--config vintage={other}`, "
            "or change `compare_with`."
        )
    return sorted(map(str, Path(OTHER_BUILD.result()).glob("*/statistics.csv")))
