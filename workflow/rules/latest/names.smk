# The live sources, and the build that `changes` compares with.

from cyclework.sources.live.catalog import load_live_catalog

LIVE = or_stop(load_live_catalog)
LATEST = Layout("latest", quick=False)
OTHER_BUILD = Layout(config["compare_with"], config["quick"])


def pinned_entry(wildcards):
    if wildcards.source in LIVE.sources:
        return None
    return CATALOG[wildcards.source].model_dump(mode="json")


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
