# Business cycle accounting. See docs/accounting.md.

ACCOUNTING = config["accounting"]
ACCOUNTING_CASES = {
    name: case
    for name, case in ACCOUNTING["cases"].items()
    if (case["sample"] == "bundled") == BUNDLED
}
# A fit is a case at our estimate or at the authors', and has a folder of results.
ACCOUNTING_FITS = {
    name + suffix: case
    for name, case in ACCOUNTING_CASES.items()
    for suffix in (["_published", ""] if case["authors_estimate"] else [""])
}
# The statistics of the paper's own results have the short keys.
ACCOUNTING_KEYS = {
    fit: "accounting" if fit == "quarterly_published" else f"accounting.{fit}"
    for fit in ACCOUNTING_FITS
}
ACCOUNTING_EPISODES = [
    (episode, fit, f"{ACCOUNTING_KEYS[fit]}.{episode}")
    for fit, case in ACCOUNTING_FITS.items()
    for episode in case["episodes"]
]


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
            hours=processed("hours_cpu"),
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


for fit, case in ACCOUNTING_CASES.items():

    rule:
        name:
            f"accounting_{fit}_estimate"
        input:
            code=code("studies.accounting.estimate"),
            sample=processed(f"accounting_{case['sample']}"),
        output:
            fit=estimate("accounting", f"{fit}.json"),
        log:
            log_file(f"accounting_{fit}_estimate"),
        conda:
            ENVIRONMENT
        params:
            step="estimate",
            calibration=ACCOUNTING["calibration"],
            variant=ACCOUNTING["variants"][case["variant"]],
            growth=case["growth"],
            starts=ACCOUNTING["starts"],
            seed=config["seed"],
        script:
            STEP

    if case["authors_estimate"]:

        rule:
            name:
                f"accounting_{fit}_published_estimate"
            input:
                code=code("studies.accounting.estimate"),
                sample=processed(f"accounting_{case['sample']}"),
                source=source("ckm_estimates"),
            output:
                fit=estimate("accounting", f"{fit}_published.json"),
            log:
                log_file(f"accounting_{fit}_published_estimate"),
            conda:
                ENVIRONMENT
            params:
                step="authors_estimate",
                calibration=ACCOUNTING["calibration"],
                variant=ACCOUNTING["variants"][case["variant"]],
                growth=case["growth"],
                file=case["authors_estimate"],
            script:
                STEP

        rule:
            name:
                f"accounting_{fit}_published_objective"
            input:
                code=code("studies.accounting.estimate"),
                fit=estimate("accounting", f"{fit}_published.json"),
                source=source("ckm_quarterly"),
            output:
                statistics=statistics("accounting", f"{fit}_published_objective"),
            log:
                log_file(f"accounting_{fit}_published_objective"),
            conda:
                ENVIRONMENT
            params:
                step="objective_on_saved_sample",
                key=f"accounting.{fit}.objective_at_published",
            script:
                STEP


for fit, case in ACCOUNTING_FITS.items():

    rule:
        name:
            f"accounting_{fit}_exhibits"
        input:
            code=code("studies.accounting.exhibits"),
            sample=processed(f"accounting_{case['sample']}"),
            fit=estimate("accounting", f"{fit}.json"),
        output:
            table1=table("accounting", f"{fit}/table1_process"),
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
            step="sample_exhibits",
            settings=ACCOUNTING["moments"],
            prefix=ACCOUNTING_KEYS[fit],
        script:
            STEP

    for episode in case["episodes"]:

        rule:
            name:
                f"accounting_{fit}_episode_{episode}"
            input:
                code=code("studies.accounting.exhibits"),
                sample=processed(f"accounting_{case['sample']}"),
                fit=estimate("accounting", f"{fit}.json"),
            output:
                wedges=figure("accounting", f"{fit}/{episode}_wedges"),
                figure=figure("accounting", f"{fit}/{episode}_decomposition"),
                table=table("accounting", f"{fit}/{episode}_trough"),
                paths=result("accounting", fit, f"{episode}_decomposition.csv"),
                statistics=statistics("accounting", f"{fit}_episode_{episode}"),
            log:
                log_file(f"accounting_{fit}_episode_{episode}"),
            conda:
                ENVIRONMENT
            params:
                step="episode_exhibits",
                episode=ACCOUNTING["episodes"][episode],
                prefix=f"{ACCOUNTING_KEYS[fit]}.{episode}",
            script:
                STEP


if ACCOUNTING_EPISODES:

    rule accounting_comparison:
        input:
            code=code("studies.accounting.exhibits"),
            fits=[estimate("accounting", f"{fit}.json") for fit in ACCOUNTING_FITS],
            statistics=[
                statistics("accounting", f"{fit}_episode_{episode}")
                for episode, fit, _ in ACCOUNTING_EPISODES
            ],
        output:
            table=table("accounting", "comparison"),
        log:
            log_file("accounting_comparison"),
        conda:
            ENVIRONMENT
        params:
            step="comparison",
            rows=ACCOUNTING_EPISODES,
        script:
            STEP


if not BUNDLED:

    include: "accounting/depression.smk"
