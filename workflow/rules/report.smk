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
