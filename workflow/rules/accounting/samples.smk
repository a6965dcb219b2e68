# The quarterly samples.

if BUNDLED:

    rule accounting_bundled_sample:
        input:
            code=code("studies.accounting.samples"),
        output:
            sample=processed("accounting_bundled"),
        log:
            log_file("accounting_bundled_sample"),
        conda:
            ENVIRONMENT
        params:
            step="bundled_sample",
            settings=ACCOUNTING["samples"]["bundled"],
        script:
            STEP

else:

    rule accounting_authors_sample:
        input:
            code=code("studies.accounting.samples"),
            source=source("ckm_quarterly"),
        output:
            sample=processed("accounting_{sample}"),
        log:
            log_file("accounting_{sample}_sample"),
        wildcard_constraints:
            sample="authors|corrected",
        conda:
            ENVIRONMENT
        params:
            step="authors_sample",
            settings=lookup("samples/{sample}", within=ACCOUNTING),
        script:
            STEP

    rule accounting_sample_gap:
        input:
            code=code("studies.accounting.samples"),
            sample=processed("accounting_authors"),
            source=source("ckm_quarterly"),
        output:
            statistics=statistics("accounting", "sample_gap"),
        log:
            log_file("accounting_sample_gap"),
        conda:
            ENVIRONMENT
        params:
            step="gap_to_authors",
        script:
            STEP

    rule accounting_nipa_sample:
        input:
            code=code("studies.accounting.samples"),
            accounts=[
                processed(name)
                for name in ("nipa_section1", "nipa_section3", "financial_accounts")
            ],
            hours=processed(WORKING_AGE),
        output:
            sample=processed("accounting_{sample}"),
        log:
            log_file("accounting_{sample}_sample"),
        wildcard_constraints:
            sample="nipa|nipa_one_price",
        conda:
            ENVIRONMENT
        params:
            step="nipa_sample",
            settings=lookup("samples/{sample}", within=ACCOUNTING),
        script:
            STEP
