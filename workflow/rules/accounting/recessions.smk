# US recessions under both papers' methods. See docs/accounting-methods.md.


rule accounting_later_method:
    input:
        sample=lambda wildcards: sample_files([wildcards.case])[0],
        fit=fit_file("{case}"),
    output:
        fit=estimate("accounting", "bckm2016/{case}.json"),
    params:
        starts=ACCOUNTING["starts"],
        seed=config["seed"],
    script:
        step("studies.accounting.estimate.search.later_method_fit")


rule accounting_recession_methods:
    input:
        samples=sample_files(ACCOUNTING_RECESSIONS),
        ckm2007=[fit_file(case) for case in ACCOUNTING_RECESSIONS],
        bckm2016=expand(rules.accounting_later_method.output.fit, case=ACCOUNTING_RECESSIONS),
    output:
        table=table("accounting", "recession_methods"),
        statistics=statistics("accounting", "recession_methods"),
    params:
        sample_of={
            case: f"accounting_{ACCOUNTING_CASES[case]['sample']}"
            for case in ACCOUNTING_RECESSIONS
        },
    script:
        step("studies.accounting.exhibits.fits.method_exhibits")
