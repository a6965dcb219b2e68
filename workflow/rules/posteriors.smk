# From any study's problem to its posterior. See docs/estimation.md.


rule posterior_modes:
    input:
        code=model_code,
        files=model_files,
        problem=problem_file("{study}", "{case}"),
    output:
        modes=estimate("{study}", "modes/{case}.json"),
    priority: SAMPLING
    params:
        model=model_name,
        starts=lambda wildcards: sampler(wildcards)["starts"],
        seed=config["seed"],
    script:
        step("workflow.posteriors.search")


rule posterior_chain:
    input:
        code=model_code,
        files=model_files,
        problem=problem_file("{study}", "{case}"),
        modes=rules.posterior_modes.output.modes,
    output:
        draws=estimate("{study}", "chains/{case}-{chain,[0-9]+}.parquet"),
    priority: SAMPLING
    params:
        model=model_name,
        settings=sampler,
        seed=config["seed"],
        # No output, or Snakemake would delete it before the rerun that needs it.
        checkpoint=lambda wildcards, output: f"{output.draws}.checkpoint.npz",
    script:
        step("workflow.posteriors.sample")


rule posterior:
    input:
        code=model_code,
        files=model_files,
        problem=problem_file("{study}", "{case}"),
        modes=rules.posterior_modes.output.modes,
        chains=chain_files,
    output:
        estimate=posterior_file("{study}", "{case}"),
    params:
        model=model_name,
        settings=sampler,
        seed=config["seed"],
        quick=config["quick"],
    script:
        step("workflow.posteriors.combine")


rule posterior_forecasts:
    input:
        code=model_code,
        files=model_files,
        holdout=holdout_file("{study}", "{case}"),
    output:
        scores=forecast_file("{study}", "{case}"),
    priority: SAMPLING
    params:
        model=model_name,
        starts=lambda wildcards: sampler(wildcards)["starts"],
        seed=config["seed"],
    script:
        step("workflow.posteriors.forecast")
