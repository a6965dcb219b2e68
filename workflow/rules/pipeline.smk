# McIntyre and Pingley's production pipeline. See docs/pipeline.md.

PIPELINE = config["pipeline"]
PIPELINE_MODEL_EXHIBITS = {
    "calibration": table("pipeline", "calibration"),
    "responses": table("pipeline", "responses"),
    "response_figure": figure("pipeline", "responses"),
    "propagation": table("pipeline", "propagation"),
    "moments": table("pipeline", "moments"),
    "shares": table("pipeline", "variance_shares"),
    "statistics": statistics("pipeline", "exhibits"),
}


if BUNDLED:

    rule pipeline_calibrated:
        input:
            code=code("studies.pipeline.calibrated"),
        output:
            **PIPELINE_MODEL_EXHIBITS,
        log:
            log_file("pipeline_calibrated"),
        priority: APPENDIX
        conda:
            ENVIRONMENT
        params:
            step="calibrated_exhibits",
            assumed=PIPELINE["assumed"],
            calibrated=PIPELINE["calibrated"],
            horizon=PIPELINE["exhibits"]["horizon"],
        script:
            STEP

else:

    rule pipeline_data:
        input:
            code=code("studies.pipeline.data"),
            sections=[processed("nipa_section1"), processed("nipa_section7")],
            stocks=processed("inventory_stocks"),
            use_tables=processed("use_tables"),
            concordance=or_stop(input_file, PIPELINE["concordance"], "pipeline.concordance"),
        output:
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
        log:
            log_file("pipeline_data"),
        conda:
            ENVIRONMENT
        params:
            step="build_data",
            settings=PIPELINE["data"],
        script:
            STEP

    rule pipeline_problem:
        input:
            code=code("studies.pipeline.estimate"),
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
        output:
            problem=problem_file("pipeline", "baseline"),
        log:
            log_file("pipeline_problem"),
        conda:
            ENVIRONMENT
        params:
            step="build_problem",
            land_rent=PIPELINE["data"]["land_rent"],
            assumed=PIPELINE["assumed"],
            fixed={
                name: value
                for name, value in PIPELINE["calibrated"]["dynamics"].items()
                if not PIPELINE["estimation"]["priors"].get(name)
            },
            settings=PIPELINE["estimation"],
        script:
            STEP

    rule pipeline_exhibits:
        input:
            code=code("studies.pipeline.exhibits"),
            estimate=posterior_file("pipeline", "baseline"),
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
            stocks=processed("inventory_stocks"),
            census=source("census_m3"),
        output:
            **PIPELINE_MODEL_EXHIBITS,
            accounts=table("pipeline", "stage_accounts"),
            census=table("pipeline", "census_check"),
            sample=figure("pipeline", "sample"),
            posterior=table("pipeline", "posterior"),
            densities=figure("pipeline", "posterior"),
            recessions=table("pipeline", "recession_causes"),
            aggregates=estimate("pipeline", "aggregates/pipeline.json"),
        log:
            log_file("pipeline_exhibits"),
        conda:
            ENVIRONMENT
        params:
            step="estimated_exhibits",
            settings=PIPELINE["exhibits"],
            seed=config["seed"],
        script:
            STEP
