# Appendix B's data, four estimations, and their exhibits.

INVENTORY_CASES = ("full", "pre", "post", "usage")
INVENTORY_POSTERIORS = [posterior_file("inventories", case) for case in INVENTORY_CASES]
INDUSTRY_CAPITAL = [processed("industry_capital")] * (INVENTORIES["sample"]["capital"] == "stocks")


rule inventories_series:
    input:
        sections=[processed(f"nipa_section{section}") for section in (1, 2, 7)],
        stocks=processed("inventory_stocks"),
        investment=processed("industry_investment"),
    output:
        series=processed("inventories_series"),
    script:
        step("studies.inventories.data.build_series")


rule inventories_problems:
    input:
        series=processed("inventories_series"),
        capital=INDUSTRY_CAPITAL,
    output:
        **{case: problem_file("inventories", case) for case in INVENTORY_CASES},
    params:
        sample=INVENTORIES["sample"],
        calibration=INVENTORIES["calibration"],
        priors=INVENTORIES["priors"],
    script:
        step("studies.inventories.samples.problems")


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
        step("studies.inventories.exhibits.data.data_exhibits")


rule inventories_parameters:
    input:
        estimates=INVENTORY_POSTERIORS,
    output:
        **{case: table("inventories", f"posterior_{case}") for case in INVENTORY_CASES},
        densities=figure("inventories", "posterior_densities"),
        implied=table("inventories", "implied_parameters"),
        comparison=table("inventories", "model_comparison"),
        statistics=statistics("inventories", "parameters"),
    script:
        step("studies.inventories.exhibits.parameters.parameter_exhibits")


rule inventories_dynamics:
    input:
        estimates=INVENTORY_POSTERIORS,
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
        aggregates=estimate("inventories", "aggregates/inventories.json"),
        statistics=statistics("inventories", "dynamics"),
    params:
        sample=INVENTORIES["sample"],
        settings=INVENTORIES["exhibits"],
        seed=config["seed"],
    script:
        step("studies.inventories.exhibits.dynamics.dynamic_exhibits")
