# The Great Depression. See docs/depression.md.

DEPRESSION = config["accounting"]["depression"]


rule accounting_annual_sample:
    input:
        code=code("studies.accounting.depression.sample"),
        source=source("ckm_annual"),
    output:
        sample=processed("accounting_annual"),
    log:
        log_file("accounting_annual_sample"),
    conda:
        ENVIRONMENT
    params:
        step="annual_sample",
        settings=DEPRESSION["sample"],
    script:
        STEP


rule accounting_century:
    input:
        code=code("studies.accounting.depression.sample"),
        sample=processed("accounting_annual"),
        source=source("ckm_annual"),
    output:
        statistics=statistics("accounting", "century"),
    log:
        log_file("accounting_century"),
    conda:
        ENVIRONMENT
    params:
        step="gap_to_authors",
    script:
        STEP
