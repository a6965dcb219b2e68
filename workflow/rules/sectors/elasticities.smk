# The regressions that estimate the elasticities of substitution.


include: "wiod.smk"


rule sectors_panel:
    input:
        code=code("studies.sectors.elasticities.data"),
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        concordance=SECTORS_CONCORDANCE,
    output:
        panel=processed("sectors_panel"),
    log:
        log_file("sectors_panel"),
    conda:
        ENVIRONMENT
    params:
        step="regression_sample",
        settings=config["sectors"]["elasticities"]["sample"],
    script:
        STEP


rule sectors_table1:
    input:
        code=code("studies.sectors.elasticities.inference"),
        panel=processed("sectors_panel"),
    output:
        table=table("sectors", "table1_elasticities"),
        statistics=statistics("sectors", "table1"),
        inference=table("sectors", "weak_instruments"),
        inference_statistics=statistics("sectors", "weak_instruments"),
        sets=estimate("sectors", "eps_m_sets.json"),
    log:
        log_file("sectors_table1"),
    conda:
        ENVIRONMENT
    params:
        step="main_estimates",
        covariance=config["sectors"]["elasticities"]["covariance"],
        level=config["sectors"]["elasticities"]["level"],
    script:
        STEP
