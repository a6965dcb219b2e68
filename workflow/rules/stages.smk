# Inventories and stages of production. See docs/stages.md.

STAGES = config["stages"]


if BUNDLED:

    rule stages_calibrated:
        output:
            table1=table("stages", "table1_calibration"),
            targets=table("stages", "inventory_sales"),
            responses=figure("stages", "calibrated_responses"),
        priority: APPENDIX
        params:
            calibration=STAGES["calibration"],
            parameters=STAGES["calibrated"],
            horizon=STAGES["exhibits"]["horizon"],
        script:
            step("studies.stages.exhibits.calibration.calibrated_exhibits")

else:

    rule stages_data:
        input:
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
            # The pinned stocks end in 2019, and the extension is carried on from there.
            later_section1=processed(NEWEST_NIPA) if VINTAGE == "pinned" else [],
            later_people=processed("accounting_labor") if VINTAGE == "pinned" else [],
        output:
            sample=processed("stages_sample"),
            longest=processed("stages_longest_sample"),
            shares=processed("stages_shares"),
        params:
            settings=STAGES["data"],
        script:
            step("studies.stages.data.study_data")

    rule stages_problems:
        input:
            sample=processed("stages_sample"),
            longest=processed("stages_longest_sample"),
            shares=processed("stages_shares"),
        output:
            **problem_files("stages"),
            **holdout_files("stages"),
        params:
            calibration=STAGES["calibration"],
            settings=STAGES["estimation"],
        script:
            step("studies.stages.estimate.problems.state_problems")

    rule stages_exhibits:
        input:
            estimates=posterior_files("stages"),
            sample=processed("stages_sample"),
        output:
            table1=table("stages", "table1_calibration"),
            targets=table("stages", "inventory_sales"),
            table2=table("stages", "table2_covariances"),
            posterior=table("stages", "posterior"),
            densities=figure("stages", "priors_and_posteriors"),
            fit=table("stages", "fit"),
            aggregates=aggregates_file("stages", "stages"),
            extended_posterior=table("stages", "extended_posterior"),
            extended_densities=figure("stages", "extended_priors_and_posteriors"),
            extended_fit=table("stages", "extended_fit"),
            extended_aggregates=aggregates_file("stages", "stages_extended"),
            one_sector_posterior=table("stages", "one_sector_posterior"),
            one_sector_densities=figure("stages", "one_sector_priors_and_posteriors"),
            one_sector_fit=table("stages", "one_sector_fit"),
            one_sector_aggregates=aggregates_file("stages", "no_inventories"),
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
            volatility=figure("stages", "volatility"),
            statistics=statistics("stages", "exhibits"),
        params:
            calibration=STAGES["calibration"],
            settings=STAGES["exhibits"],
            seed=config["seed"],
        script:
            step("studies.stages.exhibits.estimated.estimated_exhibits")

    rule stages_inventory_cycle:
        input:
            estimate=posterior_file("stages", "extended"),
            sample=processed("stages_longest_sample"),
        output:
            table=table("stages", "inventory_cycle"),
            figure=figure("stages", "inventory_cycle"),
            statistics=statistics("stages", "inventory_cycle"),
        params:
            draws=STAGES["exhibits"]["draws"],
        script:
            step("studies.stages.exhibits.inventory_cycle.cycle_exhibits")


include: "stages/checks.smk"
