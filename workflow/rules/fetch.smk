# Source files, from data/raw/, a mirror or the network. See docs/data.md.

if not BUNDLED:

    rule fetch:
        input:
            code=code("sources.fetch"),
        output:
            receipt=source("{source}"),
        log:
            log_file("fetch_{source}"),
        wildcard_constraints:
            source="|".join(CATALOG.names),
        conda:
            ENVIRONMENT
        params:
            step="fetch_source",
            entry=lambda wildcards: CATALOG[wildcards.source].model_dump(mode="json"),
            # Snakemake does not track a param whose function takes `output`. That is wanted:
            # checksums fix the content, so going offline or adding a mirror must rerun nothing.
            settings=lambda wildcards, output: SETTINGS.for_sources(),
            raw_folder=lambda wildcards, output: str(Path(output.receipt).parents[1]),
        script:
            STEP

    rule sources:
        input:
            [source(name) for name in CATALOG.names],
