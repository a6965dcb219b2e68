# What the studies add up to.

TEMPLATES = [
    portable(file)
    for package in ("exhibits", "report")
    for file in sorted(PACKAGE.glob(f"{package}/templates/[!.]*"))
]
NEWEST_GDP = "nipa_section1_2024" if VINTAGE == "pinned" else "nipa_section1"


rule statistics:
    input:
        parts=statistics_parts,
    output:
        statistics=result("{study,[a-z0-9_]+}", "statistics.csv"),
    script:
        step("exhibits.scorecard.merge_statistics", optional=["parts"])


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
        nipa=[] if BUNDLED else processed(NEWEST_GDP),
    output:
        table=table("overview", "recessions"),
        figure=figure("overview", "recessions"),
        summary=result("summary.json"),
    params:
        vintage=VINTAGE,
        quick=config["quick"],
    script:
        step("report.overview.exhibits.overview")


rule report:
    input:
        code=[*STUDIES_CODE, *TEMPLATES],
        summary=rules.overview.output.summary,
        exhibits=LAYOUT.readable_exhibits(),
        sources=lambda wildcards: receipts_of([*LAYOUT.readable_exhibits(), result("summary.json")]),
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
    output:
        page=result("report.html"),
    params:
        vintage=VINTAGE,
        quick=config["quick"],
        changed=CHANGED,
        seed=config["seed"],
    script:
        step("report.page.report", optional=["exhibits", "sources"])


rule archive:
    input:
        template=portable(PACKAGE / "archive/templates/README.md"),
        products=archived_products,
        inputs=declared_inputs,
        sources=lambda wildcards: receipts_of(build_products()),
        project=lambda wildcards: [portable(file) for file in project_files().values()],
    output:
        archive=result(f"cyclework-{LAYOUT.build}.zip"),
    params:
        makers=exhibit_rules,
        own_files=LAYOUT.own_files,
        confidential_files=LAYOUT.confidential_files,
        logs=lambda wildcards: str(Path(log_file("any")).parent),
        changed=CHANGED,
        settings=config | {"vintage": VINTAGE},
    script:
        step("archive.write.archive")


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
