# From any study's problem to its posterior. See docs/estimation.md.


rule posterior_modes:
    input:
        code=posterior_code,
        problem=problem_file("{study}", "{case}"),
    output:
        modes=estimate("{study}", "modes/{case}.json"),
    log:
        log_file("{study}_{case}_modes"),
    priority: SAMPLING
    conda:
        ENVIRONMENT
    params:
        step="search",
        starts=lambda wildcards: sampler(wildcards)["starts"],
        seed=config["seed"],
    script:
        STEP


rule posterior_chain:
    input:
        code=posterior_code,
        problem=problem_file("{study}", "{case}"),
        modes=rules.posterior_modes.output.modes,
    output:
        draws=estimate("{study}", "chains/{case}-{chain,[0-9]+}.parquet"),
    log:
        log_file("{study}_{case}_chain_{chain}"),
    priority: SAMPLING
    conda:
        ENVIRONMENT
    params:
        step="sample",
        settings=sampler,
        seed=config["seed"],
        # No output, or Snakemake would delete it before the rerun that needs it.
        checkpoint=lambda wildcards, output: f"{output.draws}.checkpoint.npz",
    script:
        STEP


rule posterior:
    input:
        code=posterior_code,
        problem=problem_file("{study}", "{case}"),
        modes=rules.posterior_modes.output.modes,
        chains=chain_files,
    output:
        estimate=posterior_file("{study}", "{case}"),
    log:
        log_file("{study}_{case}_posterior"),
    conda:
        ENVIRONMENT
    params:
        step="combine",
        seed=config["seed"],
    script:
        STEP
