# The regressions that estimate the elasticities of substitution. See docs/elasticities.md.

ELASTICITIES = config["sectors"]["elasticities"]


include: "wiod.smk"
include: "plants.smk"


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
        settings=ELASTICITIES["sample"],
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
        covariance=ELASTICITIES["covariance"],
        level=ELASTICITIES["level"],
    script:
        STEP


rule sectors_elasticity_robustness:
    input:
        code=code("studies.sectors.elasticities.robustness"),
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        wiod_flows=processed("wiod_flows"),
        wiod_accounts=processed("wiod_accounts"),
        concordances=[
            input_file(f"config/concordances/{name}.csv")
            for name in ("atalay9", "atalay30", "atalay67", "wiod28")
        ],
    output:
        table11=table("sectors", "table11_classifications"),
        table12=table("sectors", "table12_buyer_sectors"),
        table13=table("sectors", "table13_suppliers"),
        table14=table("sectors", "table14_countries"),
        statistics=statistics("sectors", "elasticity_robustness"),
    log:
        log_file("sectors_elasticity_robustness"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="robustness_tables",
        sample=ELASTICITIES["sample"],
        abroad=ELASTICITIES["abroad"],
        covariance=ELASTICITIES["covariance"],
    script:
        STEP


rule sectors_instrument_readings:
    input:
        code=code("studies.sectors.elasticities.readings"),
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        nipa=processed("nipa_section1"),
        concordance=SECTORS_CONCORDANCE,
    output:
        table=table("sectors", "instrument_readings"),
        statistics=statistics("sectors", "instrument_readings"),
    log:
        log_file("sectors_instrument_readings"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="readings_table",
        sample=ELASTICITIES["sample"],
        covariance=ELASTICITIES["covariance"],
    script:
        STEP


rule sectors_share_figures:
    input:
        code=code("studies.sectors.elasticities.figures"),
        panel=processed("sectors_panel"),
        concordance=SECTORS_CONCORDANCE,
    output:
        figure1=figure("sectors", "figure1_supplier_shares"),
        figure2=figure("sectors", "figure2_input_shares"),
        figure1_all=figure("sectors", "figure1_all_industries"),
        figure2_all=figure("sectors", "figure2_all_industries"),
        statistics=statistics("sectors", "share_figures"),
    log:
        log_file("sectors_share_figures"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="share_figures",
        codes=ELASTICITIES["figure_codes"],
    script:
        STEP
