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
    if case["folder"]
]


def specification(name):
    case = ACCOUNTING_CASES[name]
    variant = {"variant": ACCOUNTING["variants"][case["variant"]]}
    return variant | {key: case[key] for key in ("last", "growth", "authors_estimate")}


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


# The cases of one sample share a job: a search takes less time than Python's start.
for sample in dict.fromkeys(case["sample"] for case in ACCOUNTING_CASES.values()):
    fits = {fit: case for fit, case in ACCOUNTING_FITS.items() if case["sample"] == sample}

    rule:
        name:
            f"accounting_{sample}_estimates"
        input:
            code=code("studies.accounting.estimate"),
            sample=processed(f"accounting_{sample}"),
            source=source("ckm_estimates") if fits.keys() - ACCOUNTING_CASES else [],
        output:
            **{fit: estimate("accounting", f"{fit}.json") for fit in fits},
        log:
            log_file(f"accounting_{sample}_estimates"),
        conda:
            ENVIRONMENT
        params:
            step="estimate_cases",
            calibration=ACCOUNTING["calibration"],
            cases={fit: specification(fit) for fit in fits if fit in ACCOUNTING_CASES},
            starts=ACCOUNTING["starts"],
            seed=config["seed"],
            left_out=ACCOUNTING["left_out"],
        script:
            STEP


for fit, case in ACCOUNTING_FITS.items():
    if not case["folder"]:
        continue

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
            fits=[estimate("accounting", f"{fit}.json") for _, fit, _ in ACCOUNTING_EPISODES],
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
