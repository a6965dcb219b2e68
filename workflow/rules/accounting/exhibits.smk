# The tables and figures of the log-linear accounts.


def replication_files(fits):
    if not set(fits) & set(ACCOUNTING_BANDED):
        return []
    settings = ACCOUNTING["bootstrap"]
    jobs = range(-(-settings["replications"] // settings["per_job"]))
    return expand(rules.accounting_bootstrap.output.replications, job=jobs)


def folder_files(fit, headline):
    files = {}
    for episode in ACCOUNTING_FITS[fit]["episodes"]:
        files |= {
            f"wedges_{episode}": figure("accounting", f"{fit}/{episode}_wedges"),
            f"figure_{episode}": figure("accounting", f"{fit}/{episode}_decomposition"),
            f"table_{episode}": table("accounting", f"{fit}/{episode}_trough"),
            f"paths_{episode}": result("accounting", fit, f"{episode}_decomposition.csv"),
        }
    if not headline:
        return files | {"recessions": table("accounting", f"{fit}/recessions")}
    return files | {
        "recessions": table("accounting", "recessions"),
        "recession_figure": figure("accounting", "recession_paths"),
        "causes": table("accounting", "recession_causes"),
    }


def joint_files():
    files = {
        f"process_{case}": table("accounting", f"processes/{case}") for case in ACCOUNTING_CASES
    }
    if ACCOUNTING_BANDED:
        files["bootstrap"] = table("accounting", "bootstrap")
    if any(case["episodes"] for case in ACCOUNTING_CASES.values()):
        files["comparison"] = table("accounting", "comparison")
    return files


ACCOUNTING_FOLDERS = [fit for fit, case in ACCOUNTING_FITS.items() if case["folder"]]
ACCOUNTING_HEADLINE = ACCOUNTING_FOLDERS[:1] if BUNDLED else [ACCOUNTING["headline"]]
ACCOUNTING_COMPARED = [
    name + suffix
    for name, case in ACCOUNTING_CASES.items()
    for suffix in ("_published", "")
    if case["authors_estimate"]
]
ACCOUNTING_APPENDIX = [
    "quarterly",
    "quarterly_published",
    "quarterly_4bgg",
    "quarterly_4bgg_published",
    "quarterly_gross_return",
]


for fit in ACCOUNTING_FOLDERS:

    rule:
        name:
            f"accounting_{fit}_exhibits"
        input:
            code=code("studies.accounting.exhibits"),
            sample=sample_files([fit]),
            fit=fit_file(fit),
            replications=replication_files([fit]),
        output:
            **folder_files(fit, fit in ACCOUNTING_HEADLINE),
            table2=table("accounting", f"{fit}/table2_wedges"),
            table3=table("accounting", f"{fit}/table3_output"),
            figure=figure("accounting", f"{fit}/wedges"),
            wedges=result("accounting", fit, "wedges.csv"),
            statistics=statistics("accounting", fit),
        log:
            log_file(f"accounting_{fit}_exhibits"),
        conda:
            ENVIRONMENT
        params:
            step="folder_exhibits",
            name=fit,
            coverage=ACCOUNTING["bootstrap"]["coverage"],
            moments=ACCOUNTING["moments"],
            episodes={
                name: ACCOUNTING["episodes"][name] for name in ACCOUNTING_FITS[fit]["episodes"]
            },
            headline=fit in ACCOUNTING_HEADLINE,
        script:
            STEP


if ACCOUNTING_CASES:

    rule accounting_joint_exhibits:
        input:
            code=code("studies.accounting.comparison"),
            samples=sample_files(ACCOUNTING_FITS),
            fits=[fit_file(fit) for fit in ACCOUNTING_FITS],
            replications=replication_files(ACCOUNTING_FITS),
        output:
            **joint_files(),
            statistics=statistics("accounting", "joint"),
        log:
            log_file("accounting_joint_exhibits"),
        conda:
            ENVIRONMENT
        params:
            step="joint_exhibits",
            cases=ACCOUNTING_CASES,
            episodes=ACCOUNTING["episodes"],
            coverage=ACCOUNTING["bootstrap"]["coverage"],
        script:
            STEP


if ACCOUNTING_COMPARED:

    rule accounting_objectives:
        input:
            code=code("studies.accounting.objectives"),
            fits=[fit_file(fit) for fit in ACCOUNTING_COMPARED],
            quarterly=source("ckm_quarterly"),
            annual=source("ckm_annual"),
        output:
            statistics=statistics("accounting", "objectives"),
        log:
            log_file("accounting_objectives"),
        conda:
            ENVIRONMENT
        params:
            step="saved_sample_objectives",
        script:
            STEP


if ACCOUNTING["appendix"]["episode"] in ACCOUNTING["episodes"] and all(
    ACCOUNTING_FITS.get(fit, {}).get("sample") == "authors" for fit in ACCOUNTING_APPENDIX
):

    rule accounting_appendix_figures:
        input:
            code=code("studies.accounting.appendix"),
            sample=processed("accounting_authors"),
            fits=[fit_file(fit) for fit in ACCOUNTING_APPENDIX],
        output:
            a4=figure("accounting", "figure_a4_government"),
            a7=figure("accounting", "figure_a7_gross_return"),
            a8=figure("accounting", "figure_a8_frozen_states"),
            paths=result("accounting", "figures_a7_a8.csv"),
            statistics=statistics("accounting", "appendix"),
        log:
            log_file("accounting_appendix_figures"),
        conda:
            ENVIRONMENT
        params:
            step="appendix_figures",
            episode=ACCOUNTING["episodes"][ACCOUNTING["appendix"]["episode"]],
            settings=ACCOUNTING["appendix"],
        script:
            STEP
