# Appendix B's data, the estimations, and their exhibits.

from cyclework.studies.inventories.settings import CHECKED as INVENTORIES_CHECKED
from cyclework.studies.inventories.settings import ProblemSettings as InventoriesProblemSettings

INDUSTRY_CAPITAL = [processed("industry_capital")] * (INVENTORIES["sample"]["capital"] == "stocks")
INVENTORIES_SPECIFICATION = {
    key: INVENTORIES[key] for key in InventoriesProblemSettings.model_fields
}


rule inventories_series:
    input:
        sections=[processed(f"nipa_section{section}") for section in (1, 2, 7)],
        stocks=processed("inventory_stocks"),
        investment=processed("industry_investment"),
    output:
        series=processed("inventories_series"),
    script:
        step("studies.inventories.data.series.build_series")


rule inventories_problems:
    input:
        series=processed("inventories_series"),
        capital=INDUSTRY_CAPITAL,
    output:
        **problem_files("inventories"),
    params:
        stated=INVENTORIES_SPECIFICATION,
    script:
        step("studies.inventories.estimate.problems.problems")


rule inventories_holdouts:
    input:
        series=processed("inventories_series"),
        capital=INDUSTRY_CAPITAL,
    output:
        **{case: holdout_file("inventories", case) for case in INVENTORIES_CHECKED},
    params:
        stated=INVENTORIES_SPECIFICATION,
        training_share=INVENTORIES["training_share"],
    script:
        step("studies.inventories.estimate.problems.holdouts")


rule inventories_data_exhibits:
    input:
        series=processed("inventories_series"),
        capital=INDUSTRY_CAPITAL,
        sections=[processed(f"nipa_section{section}") for section in (1, 2, 5, 7)],
    output:
        sources=table("inventories", "data_sources"),
        ratios=table("inventories", "ratios"),
        series=figure("inventories", "observables"),
        shopping=figure("inventories", "shopping_cost"),
        statistics=statistics("inventories", "data"),
    params:
        sample=INVENTORIES["sample"],
        calibration=INVENTORIES["calibration"],
    script:
        step("studies.inventories.exhibits.measurement.data_exhibits")


rule inventories_parameters:
    input:
        estimates=posterior_files("inventories"),
    output:
        **{case: table("inventories", f"posterior_{case}") for case in STUDIES["inventories"].cases},
        densities=figure("inventories", "posterior_densities"),
        implied=table("inventories", "implied_parameters"),
        comparison=table("inventories", "model_comparison"),
        statistics=statistics("inventories", "parameters"),
    script:
        step("studies.inventories.exhibits.parameters.parameter_exhibits")


rule inventories_dynamics:
    input:
        estimates=posterior_files("inventories"),
        series=processed("inventories_series"),
    output:
        responses=figure("inventories", "responses"),
        responses_by_period=figure("inventories", "responses_by_period"),
        responses_by_model=figure("inventories", "responses_by_model"),
        response_values=table("inventories", "response_values"),
        variances=table("inventories", "variance_decomposition"),
        history=figure("inventories", "historical_decomposition"),
        recessions=table("inventories", "recession_causes"),
        moments=table("inventories", "moments"),
        aggregates=aggregates_file("inventories", "inventories"),
        statistics=statistics("inventories", "dynamics"),
    params:
        sample=INVENTORIES["sample"],
        settings=INVENTORIES["exhibits"],
        seed=config["seed"],
    script:
        step("studies.inventories.exhibits.dynamics.dynamic_exhibits")


rule inventories_checks:
    input:
        estimates=[posterior_file("inventories", case) for case in INVENTORIES_CHECKED],
        forecasts=[forecast_file("inventories", case) for case in INVENTORIES_CHECKED],
        series=processed("inventories_series"),
    output:
        **check_files("inventories"),
    params:
        sample=INVENTORIES["sample"],
        settings=INVENTORIES["claims"],
        draws=config["checks"]["draws"],
        seed=config["seed"],
    script:
        step("studies.inventories.exhibits.checks.checked_exhibits")


rule inventories_claims:
    input:
        estimates=posterior_files("inventories"),
    output:
        table=table("inventories", "claims"),
        statistics=statistics("inventories", "claims"),
    params:
        settings=INVENTORIES["claims"],
        draws=INVENTORIES["exhibits"]["draws"],
    script:
        step("studies.inventories.exhibits.claims.claim_exhibits")


rule inventories_sensitivity:
    input:
        estimates=posterior_files("inventories"),
        series=processed("inventories_series"),
        capital=processed("industry_capital"),
    output:
        table=table("inventories", "sensitivity"),
        statistics=statistics("inventories", "sensitivity"),
    priority: APPENDIX
    params:
        stated=INVENTORIES_SPECIFICATION,
        settings=INVENTORIES["sensitivity"],
        cycle=INVENTORIES["claims"]["cycle"],
        seed=config["seed"],
    script:
        step("studies.inventories.exhibits.sensitivity.sensitivity_exhibits")
