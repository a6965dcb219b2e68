# Today's releases, their frozen copies, and what moved between two vintages. See docs/latest.md.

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


if CURRENT:

    rule fetch_current:
        input:
            code=code("sources.live.fetch"),
        output:
            receipt=source("{source}"),
        log:
            Layout(VINTAGE, quick=False).log_file("fetch_{source}"),
        conda:
            ENVIRONMENT
        params:
            step="fetch_current",
            entry=pinned_entry,
            request=lambda wildcards: LIVE.request(wildcards.source, SETTINGS.fred_as_of),
            # Untracked, as in the rule `fetch`.
            catalog=lambda wildcards, output: LIVE.model_dump(mode="json"),
            settings=lambda wildcards, output: SETTINGS.for_sources(),
            raw_folder=lambda wildcards, output: str(Path(output.receipt).parents[1]),
        script:
            STEP


# With no output it runs whenever it is named, and never otherwise.
rule refresh:
    input:
        code=code("sources.live.fetch"),
    log:
        LATEST.log_file("refresh"),
    conda:
        ENVIRONMENT
    params:
        step="refresh",
        catalog=LIVE.model_dump(mode="json"),
        settings=SETTINGS.for_sources(),
        raw_folder=lambda wildcards: str(Path(LATEST.source("any")).parents[1]),
    script:
        STEP


rule changes:
    input:
        code=code("exhibits.vintages"),
        before=other_statistics,
        after=lambda wildcards: LAYOUT.statistics_files(),
        published=published_files(),
    output:
        table=[result(f"changes_from_{OTHER_BUILD.vintage}.{x}") for x in ("csv", "tex", "md")],
    log:
        log_file("changes"),
    conda:
        ENVIRONMENT
    params:
        step="changes",
        old=OTHER_BUILD.vintage,
        new=VINTAGE,
    script:
        STEP
