# McIntyre and Pingley's production pipeline. See docs/pipeline.md.

from cyclework.studies.pipeline.settings import CASES as PIPELINE_CASES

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
        output:
            **PIPELINE_MODEL_EXHIBITS,
        priority: APPENDIX
        params:
            assumed=PIPELINE["assumed"],
            calibrated=PIPELINE["calibrated"],
            horizon=PIPELINE["exhibits"]["horizon"],
        script:
            step("studies.pipeline.exhibits.calibration.calibrated_exhibits")

else:

    rule pipeline_data:
        input:
            sections=[processed("nipa_section1"), processed("nipa_section7")],
            stocks=processed("inventory_stocks"),
            use_tables=processed("use_tables"),
            concordance=or_stop(input_file, PIPELINE["concordance"], "pipeline.concordance"),
        output:
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
        params:
            settings=PIPELINE["data"],
        script:
            step("studies.pipeline.data.build_data")

    rule pipeline_hours:
        input:
            population=processed("nipa_section7"),
            hours=processed("hours_bls"),
        output:
            hours=processed("pipeline_hours"),
        script:
            step("studies.pipeline.data.hours_per_person")

    rule pipeline_problem:
        input:
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
            hours=processed("pipeline_hours"),
        output:
            **problem_files("pipeline"),
            **holdout_files("pipeline"),
        params:
            land_rent=PIPELINE["data"]["land_rent"],
            assumed=PIPELINE["assumed"],
            fixed={
                name: value
                for name, value in PIPELINE["calibrated"]["dynamics"].items()
                if not PIPELINE["estimation"]["priors"].get(name)
            },
            settings=PIPELINE["estimation"],
        script:
            step("studies.pipeline.estimate.problems.build_problems")

    rule pipeline_checks:
        input:
            estimates=posterior_files("pipeline"),
            forecasts=forecast_files("pipeline"),
            hours=processed("pipeline_hours"),
        output:
            **check_files("pipeline"),
        params:
            main=PIPELINE["estimation"]["productivity"],
            horizon=PIPELINE["exhibits"]["horizon"],
            draws=config["checks"]["draws"],
            seed=config["seed"],
        script:
            step("studies.pipeline.exhibits.estimated.case_exhibits")

    rule pipeline_exhibits:
        input:
            estimates=posterior_files("pipeline"),
            series=processed("pipeline_series"),
            accounts=processed("pipeline_accounts"),
        output:
            **PIPELINE_MODEL_EXHIBITS,
            accounts=table("pipeline", "stage_accounts"),
            sample=figure("pipeline", "sample"),
            posterior=table("pipeline", "posterior"),
            other_posterior=table("pipeline", "posterior_other_case"),
            densities=figure("pipeline", "posterior"),
            recessions=table("pipeline", "recession_causes"),
            aggregates=aggregates_file("pipeline", "pipeline"),
        params:
            main=PIPELINE["estimation"]["productivity"],
            settings=PIPELINE["exhibits"],
            seed=config["seed"],
        script:
            step("studies.pipeline.exhibits.estimated.estimated_exhibits")

    rule pipeline_census:
        input:
            estimate=posterior_file(
                "pipeline", PIPELINE_CASES[PIPELINE["estimation"]["productivity"]]
            ),
            series=processed("pipeline_series"),
            stocks=processed("inventory_stocks"),
            census=source("census_m3"),
        output:
            table=table("pipeline", "census_check"),
            statistics=statistics("pipeline", "census"),
        params:
            horizon=PIPELINE["exhibits"]["horizon"],
        script:
            step("studies.pipeline.exhibits.estimated.census_exhibits")
