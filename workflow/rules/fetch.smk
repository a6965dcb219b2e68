# The pinned source files, from data/raw/, a mirror or the network. See docs/data.md.

PINNED = Layout("pinned", quick=False)
CURRENT = SETTINGS.is_current


include: "latest.smk"


rule fetch:
    output:
        receipt=PINNED.source("{source}"),
    log:
        PINNED.log_file("fetch_{source}"),
    params:
        entry=lambda wildcards: CATALOG[wildcards.source].model_dump(mode="json"),
        # Snakemake does not track a param whose function takes `output`. That is wanted:
        # checksums fix the content, so going offline or adding a mirror must rerun nothing.
        settings=lambda wildcards, output: SETTINGS.for_sources(),
        raw_folder=lambda wildcards, output: str(Path(output.receipt).parents[1]),
    script:
        step("sources.fetch.fetch_source")


# Every source, whether or not a study needs it: the way to make a mirror.
rule sources:
    input:
        (
            [source(name) for name in dict.fromkeys([*LIVE.sources, *CATALOG.names])]
            if CURRENT
            else [PINNED.source(name) for name in CATALOG.names]
        ),
