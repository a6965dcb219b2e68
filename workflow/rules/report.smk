# What the studies add up to.

TEMPLATES = [
    portable(file)
    for package in ("exhibits", "report", "compare")
    for file in sorted(PACKAGE.glob(f"{package}/templates/[!.]*"))
]


rule statistics:
    input:
        parts=statistics_parts,
    output:
        statistics=result("{study,[a-z0-9_]+}", "statistics.csv"),
        errors=result("{study,[a-z0-9_]+}", "monte_carlo_errors.csv"),
    script:
        step("exhibits.scorecard.study_statistics", optional=["parts"])


rule scorecard:
    input:
        code=STUDIES_CODE,
        statistics=LAYOUT.statistics_files(),
        published=PUBLISHED,
    output:
        scorecard=result("scorecard.csv"),
    params:
        vintage=VINTAGE,
        quick=config["quick"],
        changed=by_study(CHANGED),
    script:
        step("report.scorecard.scorecard")


rule macros:
    input:
        statistics=LAYOUT.statistics_files(),
    output:
        macros=result("statistics.tex"),
    params:
        quick=config["quick"],
    script:
        step("exhibits.macros.latex_macros")


rule overview:
    input:
        code=STUDIES_CODE,
        causes=[
            file
            for name in STUDIES
            for file in LAYOUT.products(name)
            if file == result(name, "recession_causes.csv")
        ],
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
        nipa=[] if BUNDLED else processed(NEWEST_NIPA),
    output:
        table=table("overview", "recessions"),
        figure=figure("overview", "recessions"),
        comparison=figure("overview", "studies"),
        summary=result("summary.json"),
    params:
        vintage=VINTAGE,
        quick=config["quick"],
        models=config["models"],
    script:
        step("report.overview.exhibits.overview")


rule summary:
    input:
        code=TEMPLATES,
        summary=rules.overview.output.summary,
        figure=result("overview", "recessions.png"),
    output:
        pages=SUMMARY,
    script:
        step("report.summary.summary_pages")


rule report:
    input:
        code=[*STUDIES_CODE, *TEMPLATES, *SUMMARY],
        summary=rules.overview.output.summary,
        exhibits=LAYOUT.readable_exhibits(),
        sources=lambda wildcards: receipts_of([*LAYOUT.readable_exhibits(), result("summary.json")]),
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
    output:
        **{f"appendix_{name}": file for name, file in PAGES.items()},
        page=result("report.html"),
    params:
        vintage=VINTAGE,
        quick=config["quick"],
        changed=CHANGED,
        seed=config["seed"],
        scenario=config["scenario"],
        models=config["models"],
    script:
        step("report.page.report", optional=["exhibits", "sources"])


# With no output it runs whenever it is named, and Snakemake deletes nothing in its folder.
rule snapshot:
    input:
        code=STUDIES_CODE,
        exhibits=snapshot_exhibits,
        summary=rules.overview.output.summary,
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
    params:
        folder="docs/results",
    script:
        step("report.snapshot.snapshot")
