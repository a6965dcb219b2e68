# Inventories and stages of production. See docs/stages.md.

STAGES = config["stages"]


if BUNDLED:

    rule stages_calibrated:
        input:
            code=code("studies.stages.exhibits"),
        output:
            table1=table("stages", "table1_calibration"),
            targets=table("stages", "inventory_sales"),
            responses=figure("stages", "calibrated_responses"),
        log:
            log_file("stages_calibrated"),
        priority: APPENDIX
        conda:
            ENVIRONMENT
        params:
            step="calibrated_exhibits",
            calibration=STAGES["calibration"],
            parameters=STAGES["calibrated"],
            horizon=STAGES["exhibits"]["horizon"],
        script:
            STEP

else:

    rule stages_data:
        input:
            code=code("studies.stages.data"),
            accounts=[
                processed(name)
                for name in ("nipa_section1", "nipa_section7", "financial_accounts")
            ],
            stocks=processed("inventory_stocks"),
            hours=processed("hours_bls"),
            working_age=processed(WORKING_AGE),
            use_tables=processed("use_tables"),
            capital_flows=processed("capital_flows"),
            bridge=input_file("config/concordances/capital_flows_1997.csv"),
            concordance=or_stop(
                input_file, STAGES["data"]["concordance"], "stages.data.concordance"
            ),
        output:
            sample=processed("stages_sample"),
            shares=processed("stages_shares"),
        log:
            log_file("stages_data"),
        conda:
            ENVIRONMENT
        params:
            step="study_data",
            settings=STAGES["data"],
        script:
            STEP

    rule stages_problems:
        input:
            code=code("studies.stages.problems"),
            sample=processed("stages_sample"),
            shares=processed("stages_shares"),
        output:
            benchmark=problem_file("stages", "benchmark"),
            one_sector=problem_file("stages", "one_sector"),
        log:
            log_file("stages_problems"),
        conda:
            ENVIRONMENT
        params:
            step="state_problems",
            calibration=STAGES["calibration"],
            settings=STAGES["estimation"],
        script:
            STEP

    rule stages_variants:
        input:
            code=code("studies.stages.variants"),
            problem=problem_file("stages", "benchmark"),
            modes=estimate("stages", "modes/benchmark.json"),
            sample=processed("stages_sample"),
        output:
            peaks=estimate("stages", "variants.json"),
        log:
            log_file("stages_variants"),
        priority: SAMPLING
        conda:
            ENVIRONMENT
        params:
            step="find_peaks",
            calibration=STAGES["calibration"],
            priors=STAGES["estimation"]["priors"],
            settings=STAGES["variants"],
            seed=config["seed"],
        script:
            STEP

    rule stages_exhibits:
        input:
            code=code("studies.stages.exhibits"),
            benchmark=posterior_file("stages", "benchmark"),
            one_sector=posterior_file("stages", "one_sector"),
            peaks=estimate("stages", "variants.json"),
            sample=processed("stages_sample"),
        output:
            table1=table("stages", "table1_calibration"),
            targets=table("stages", "inventory_sales"),
            table2=table("stages", "table2_covariances"),
            benchmark_posterior=table("stages", "posterior"),
            benchmark_densities=figure("stages", "priors_and_posteriors"),
            benchmark_fit=table("stages", "fit"),
            benchmark_aggregates=estimate("stages", "aggregates/stages.json"),
            one_sector_posterior=table("stages", "one_sector_posterior"),
            one_sector_densities=figure("stages", "one_sector_priors_and_posteriors"),
            one_sector_fit=table("stages", "one_sector_fit"),
            one_sector_aggregates=estimate("stages", "aggregates/no_inventories.json"),
            figure1=figure("stages", "figure1_responses"),
            response_paths=result("stages", "figure1_responses.csv"),
            wedges=figure("stages", "wedges"),
            wedge_paths=result("stages", "wedges.csv"),
            figure2=figure("stages", "figure2_recession"),
            recession_paths=figure("stages", "recession_paths"),
            recessions=table("stages", "recessions"),
            recession_causes=table("stages", "recession_causes"),
            frequencies=table("stages", "moments_by_frequency"),
            subsamples=table("stages", "subsamples"),
            moderation=table("stages", "moderation"),
            observables=table("stages", "observables"),
            statistics=statistics("stages", "exhibits"),
        log:
            log_file("stages_exhibits"),
        conda:
            ENVIRONMENT
        params:
            step="estimated_exhibits",
            calibration=STAGES["calibration"],
            settings=STAGES["exhibits"],
            seed=config["seed"],
        script:
            STEP
