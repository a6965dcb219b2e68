# The tables and figures of the log-linear accounts.


for fit in ACCOUNTING_FOLDERS:

    rule:
        name:
            f"accounting_{fit}_exhibits"
        input:
            sample=sample_files([fit]),
            fit=fit_file(fit),
            replications=replication_files([fit]),
        output:
            **folder_files(fit),
            table2=table("accounting", f"{fit}/table2_wedges"),
            table3=table("accounting", f"{fit}/table3_output"),
            figure=figure("accounting", f"{fit}/wedges"),
            wedges=result("accounting", fit, "wedges.csv"),
            statistics=statistics("accounting", fit),
        params:
            name=fit,
            coverage=ACCOUNTING["bootstrap"]["coverage"],
            moments=ACCOUNTING["moments"],
            episodes={
                name: ACCOUNTING["episodes"][name] for name in ACCOUNTING_FITS[fit]["episodes"]
            },
            headline=fit == ACCOUNTING_HEADLINE,
        script:
            step("studies.accounting.exhibits.fits.folder_exhibits")


if ACCOUNTING_CASES:

    rule accounting_joint_exhibits:
        input:
            samples=sample_files(ACCOUNTING_FITS),
            fits=[fit_file(fit) for fit in ACCOUNTING_FITS],
            replications=replication_files(ACCOUNTING_FITS),
        output:
            **joint_files(),
            linear_check=table("accounting", "linear_check"),
            statistics=statistics("accounting", "joint"),
        params:
            cases=ACCOUNTING_CASES,
            episodes=ACCOUNTING["episodes"],
            coverage=ACCOUNTING["bootstrap"]["coverage"],
        script:
            step("studies.accounting.exhibits.fits.joint_exhibits")


if ACCOUNTING_COMPARED:

    rule accounting_objectives:
        input:
            fits=[fit_file(fit) for fit in ACCOUNTING_COMPARED],
            quarterly=source("ckm_quarterly"),
            annual=source("ckm_annual"),
        output:
            statistics=statistics("accounting", "objectives"),
        script:
            step("studies.accounting.estimate.authors.saved_sample_objectives")


if ACCOUNTING["appendix"]["episode"] in ACCOUNTING["episodes"] and all(
    ACCOUNTING_FITS.get(fit, {}).get("sample") == "authors" for fit in ACCOUNTING_APPENDIX
):

    rule accounting_appendix_figures:
        input:
            sample=processed("accounting_authors"),
            fits=[fit_file(fit) for fit in ACCOUNTING_APPENDIX],
        output:
            a4=figure("accounting", "figure_a4_government"),
            a7=figure("accounting", "figure_a7_gross_return"),
            a8=figure("accounting", "figure_a8_frozen_states"),
            paths=result("accounting", "figures_a7_a8.csv"),
            statistics=statistics("accounting", "appendix"),
        priority: APPENDIX
        params:
            episode=ACCOUNTING["episodes"][ACCOUNTING["appendix"]["episode"]],
            settings=ACCOUNTING["appendix"],
        script:
            step("studies.accounting.exhibits.appendix.appendix_figures")


if ACCOUNTING_AUDITED:

    rule accounting_band_checks:
        input:
            replications=rules.accounting_authors_bootstrap.output.replications,
        output:
            table=table("accounting", "authors_bootstrap"),
            statistics=statistics("accounting", "band_checks"),
        script:
            step("studies.accounting.exhibits.appendix.band_checks")
