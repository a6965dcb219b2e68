# The estimates of the wedges' process, and their bootstrap.


# The cases of one sample share a job: a search takes less time than Python's start.
for sample in dict.fromkeys(case["sample"] for case in ACCOUNTING_CASES.values()):
    fits = {fit: case for fit, case in ACCOUNTING_FITS.items() if case["sample"] == sample}

    rule:
        name:
            f"accounting_{sample}_estimates"
        input:
            sample=processed(f"accounting_{sample}"),
            source=source("ckm_estimates") if fits.keys() - ACCOUNTING_CASES else [],
        output:
            **{fit: fit_file(fit) for fit in fits},
        params:
            calibration=ACCOUNTING["calibration"],
            cases={fit: specification(fit) for fit in fits if fit in ACCOUNTING_CASES},
            starts=ACCOUNTING["starts"],
            seed=config["seed"],
            left_out=ACCOUNTING["left_out"],
        script:
            step("studies.accounting.estimate.search.estimate_cases")


rule accounting_bootstrap:
    input:
        samples=sample_files(ACCOUNTING_BANDED),
        fits=[fit_file(case) for case in ACCOUNTING_BANDED],
    output:
        replications=estimate("accounting", "bootstrap/{job}.parquet"),
    wildcard_constraints:
        job=r"\d+",
    params:
        sample_of={
            name: f"accounting_{ACCOUNTING_CASES[name]['sample']}" for name in ACCOUNTING_BANDED
        },
        per_job=ACCOUNTING["bootstrap"]["per_job"],
        replications=ACCOUNTING["bootstrap"]["replications"],
        seed=config["seed"],
    script:
        step("studies.accounting.estimate.search.replicate_cases")


if ACCOUNTING_AUDITED:

    rule accounting_authors_bootstrap:
        input:
            fits=[fit_file(f"{case}_published") for case in ACCOUNTING_AUDITED],
            source=source("ckm_estimates"),
        output:
            replications=estimate("accounting", "authors_bootstrap.parquet"),
        priority: APPENDIX
        params:
            files=ACCOUNTING_AUDITED,
            replications=ACCOUNTING["bootstrap"]["replications"],
            seed=config["seed"],
        script:
            step("studies.accounting.estimate.authors.searched_again")
