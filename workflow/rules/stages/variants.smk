# The stages study's modes under other choices, a job for each. See docs/stages.md.

from cyclework.studies.stages.settings import REGIMES

STAGES_OBSERVED = {each["name"]: each for each in STAGES["variants"]["cases"]}
STAGES_TRIED = {each["name"]: each for each in STAGES["variants"]["tried"]}


if not BUNDLED:

    rule stages_observed_variant:
        input:
            problem=problem_file("stages", STAGES_MAIN),
            modes=estimate("stages", f"modes/{STAGES_MAIN}.json"),
            sample=processed("stages_sample"),
        output:
            peak=estimate("stages", "variants/observables/{name}.json"),
        priority: SAMPLING
        params:
            priors=STAGES["estimation"]["priors"],
            variant=lambda wildcards: STAGES_OBSERVED[wildcards.name],
            starts=STAGES["variants"]["starts"],
            seed=config["seed"],
        script:
            step("studies.stages.estimate.problems.variant_peak")

    rule stages_tried_variant:
        input:
            problem=problem_file("stages", STAGES_MAIN),
            modes=estimate("stages", f"modes/{STAGES_MAIN}.json"),
            sample=processed("stages_sample"),
        output:
            peak=estimate("stages", "variants/tried/{name}.json"),
        priority: SAMPLING
        params:
            priors=STAGES["estimation"]["priors"],
            variant=lambda wildcards: STAGES_TRIED[wildcards.name],
            starts=STAGES["variants"]["starts"],
            seed=config["seed"],
        script:
            step("studies.stages.estimate.problems.variant_peak")

    rule stages_subsample:
        input:
            problem=problem_file("stages", STAGES_MAIN),
            modes=estimate("stages", f"modes/{STAGES_MAIN}.json"),
        output:
            peak=estimate("stages", "variants/subsamples/{regime}.json"),
        priority: SAMPLING
        params:
            calibration=STAGES["calibration"],
            starts=STAGES["variants"]["starts"],
            seed=config["seed"],
        script:
            step("studies.stages.estimate.problems.subsample_peak")

    rule stages_variants:
        input:
            observables=expand(rules.stages_observed_variant.output.peak, name=STAGES_OBSERVED),
            subsamples=expand(rules.stages_subsample.output.peak, regime=REGIMES),
            tried=expand(rules.stages_tried_variant.output.peak, name=STAGES_TRIED),
        output:
            peaks=estimate("stages", "variants.json"),
        script:
            step("studies.stages.estimate.problems.gather_peaks")
