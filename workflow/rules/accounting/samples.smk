# The quarterly samples.

if BUNDLED:

    rule accounting_bundled_sample:
        output:
            sample=processed("accounting_bundled"),
        params:
            settings=ACCOUNTING["samples"]["bundled"],
        script:
            step("studies.accounting.data.bundled_sample")

else:

    rule accounting_authors_sample:
        input:
            source=source("ckm_quarterly"),
        output:
            sample=processed("accounting_{sample}"),
        wildcard_constraints:
            sample="authors|corrected|one_price",
        params:
            settings=lookup("samples/{sample}", within=ACCOUNTING),
        script:
            step("studies.accounting.data.authors_sample")

    rule accounting_sample_gap:
        input:
            sample=processed("accounting_authors"),
            source=source("ckm_quarterly"),
        output:
            statistics=statistics("accounting", "sample_gap"),
        script:
            step("studies.accounting.data.gap_to_authors")

    rule accounting_nipa_sample:
        input:
            section1=processed(NEWEST_NIPA),
            section3=processed("nipa_section3"),
            labor=processed("accounting_labor"),
        output:
            sample=processed("accounting_nipa"),
            changed=processed("accounting_nipa_changed"),
        params:
            settings=ACCOUNTING["samples"]["nipa"],
        script:
            step("studies.accounting.data.nipa_samples")
