# Appendix B's data, the estimations, and their exhibits.

INDUSTRY_CAPITAL = [processed("industry_capital")] * (INVENTORIES["sample"]["capital"] == "stocks")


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
        sample=INVENTORIES["sample"],
        calibration=INVENTORIES["calibration"],
        priors=INVENTORIES["priors"],
    script:
        step("studies.inventories.estimate.problems.problems")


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
