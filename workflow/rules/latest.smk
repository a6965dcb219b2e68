# Today's releases and their frozen copies. See docs/latest.md.


include: "latest/names.smk"


if CURRENT:

    rule fetch_current:
        output:
            receipt=source("{source}"),
        log:
            Layout(VINTAGE, quick=False).log_file("fetch_{source}"),
        params:
            entry=pinned_entry,
            request=lambda wildcards: LIVE.request(wildcards.source, SETTINGS.fred_as_of),
            # Untracked, as in the rule `fetch`.
            catalog=lambda wildcards, output: LIVE.model_dump(mode="json"),
            settings=lambda wildcards, output: SETTINGS.for_sources(),
            raw_folder=lambda wildcards, output: str(Path(output.receipt).parents[1]),
        script:
            step("sources.live.fetch.fetch_current")

    for study in ("data", *STUDIES):

        rule:
            name:
                f"{study}_sources_used"
            input:
                sources=receipts_behind(study),
            output:
                table=table(study, "sources_used"),
            script:
                step("exhibits.data.sources_used", optional=["sources"])


# With no output it runs whenever it is named, and never otherwise.
rule refresh:
    log:
        LATEST.log_file("refresh"),
    params:
        catalog=LIVE.model_dump(mode="json"),
        settings=SETTINGS.for_sources(),
        raw_folder=lambda wildcards: str(Path(LATEST.source("any")).parents[1]),
    script:
        step("sources.live.fetch.refresh")
