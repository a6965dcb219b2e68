# What the studies add up to.


rule statistics:
    input:
        code=code("exhibits.scorecard"),
        parts=statistics_parts,
    output:
        statistics=result("{study,[a-z_]+}", "statistics.csv"),
    log:
        log_file("{study}_statistics"),
    conda:
        ENVIRONMENT
    params:
        step="merge_statistics",
    script:
        STEP


rule scorecard:
    input:
        code=code("exhibits.scorecard"),
        statistics=LAYOUT.statistics_files(),
        published=published_files(),
    output:
        scorecard=result("scorecard.csv"),
    log:
        log_file("scorecard"),
    conda:
        ENVIRONMENT
    params:
        step="scorecard",
        vintage=VINTAGE,
        quick=config["quick"],
    script:
        STEP


rule macros:
    input:
        code=code("exhibits.macros"),
        statistics=LAYOUT.statistics_files(),
    output:
        macros=result("statistics.tex"),
    log:
        log_file("macros"),
    conda:
        ENVIRONMENT
    params:
        step="latex_macros",
        quick=config["quick"],
    script:
        STEP


rule report:
    input:
        code=[*code("report.page"), *study_findings()],
        template=portable(PACKAGE / "report/templates/report.html"),
        exhibits=LAYOUT.readable_exhibits(),
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
    output:
        page=result("report.html"),
    log:
        log_file("report"),
    conda:
        ENVIRONMENT
    params:
        step="report",
        receipts=lambda wildcards: str(Path(source("any")).parent),
        vintage=VINTAGE,
        quick=config["quick"],
        seed=config["seed"],
        notice=CHOICE.notice,
    script:
        STEP


rule archive:
    input:
        code=code("archive.write"),
        template=portable(PACKAGE / "archive/templates/README.md"),
        products=archived_products,
        project=lambda wildcards: [portable(file) for file in project_files().values()],
    output:
        archive=result(f"cyclework-{LAYOUT.build}.zip"),
    log:
        log_file("archive"),
    conda:
        ENVIRONMENT
    params:
        step="archive",
        makers=exhibit_rules,
        own_files=LAYOUT.own_files,
        confidential_files=LAYOUT.confidential_files,
        receipts=lambda wildcards: str(Path(source("any")).parent),
        logs=lambda wildcards: str(Path(log_file("any")).parent),
        settings=config | {"vintage": VINTAGE},
    script:
        STEP


rule snapshot:
    input:
        code=[*code("report.snapshot"), *study_findings()],
        exhibits=snapshot_exhibits,
        statistics=LAYOUT.statistics_files(),
        scorecard=rules.scorecard.output.scorecard,
    output:
        page="docs/results/README.md",
    log:
        log_file("snapshot"),
    conda:
        ENVIRONMENT
    params:
        step="snapshot",
        folder=lambda wildcards, output: str(Path(output.page).parent),
    script:
        STEP
