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
            sample="authors|corrected",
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
            accounts=[
                processed(name)
                for name in ("nipa_section1", "nipa_section3", "financial_accounts")
            ],
            hours=processed(WORKING_AGE),
        output:
            sample=processed("accounting_{sample}"),
        wildcard_constraints:
            sample="nipa|nipa_one_price",
        params:
            settings=lookup("samples/{sample}", within=ACCOUNTING),
        script:
            step("studies.accounting.data.nipa_sample")


if ACCOUNTING_PINNED:

    rule accounting_later_sample:
        input:
            section1=source("nipa_section1_2024"),
            hours=processed("hours_bls"),
            population=source("adult_population"),
        output:
            sample=processed("accounting_later"),
        params:
            settings=ACCOUNTING["samples"]["later"],
        script:
            step("studies.accounting.data.later_sample")
