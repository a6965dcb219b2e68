# The verdict on each US recession. The bundled data get none. See docs/accounting.md.

if not BUNDLED:

    rule accounting_changes:
        input:
            sample=sample_files([ACCOUNTING_HEADLINE]),
            changed=(
                rules.accounting_nipa_sample.output.changed
                if ACCOUNTING_CASES[ACCOUNTING_HEADLINE]["sample"] == "nipa"
                else []
            ),
            fit=fit_file(ACCOUNTING_HEADLINE),
        output:
            changes=estimate("accounting", "changes.parquet"),
        params:
            name=ACCOUNTING_HEADLINE,
            case=specification(ACCOUNTING_HEADLINE),
            calibration=ACCOUNTING["calibration"],
            starts=ACCOUNTING["starts"],
            seed=config["seed"],
            left_out=ACCOUNTING["left_out"],
        script:
            step("studies.accounting.estimate.changes.changed_accounts")


rule accounting_recessions:
    input:
        sample=sample_files([ACCOUNTING_HEADLINE]),
        fit=fit_file(ACCOUNTING_HEADLINE),
        replications=replication_files([ACCOUNTING_HEADLINE]),
        changes=[] if BUNDLED else rules.accounting_changes.output.changes,
    output:
        **verdict_files(),
        recessions=table("accounting", "recessions"),
        figure=figure("accounting", "recession_paths"),
        causes=table("accounting", "recession_causes"),
        statistics=statistics("accounting", "recessions"),
    params:
        name=ACCOUNTING_HEADLINE,
        coverage=ACCOUNTING["bootstrap"]["coverage"],
    script:
        step("studies.accounting.exhibits.recessions.recession_exhibits")
