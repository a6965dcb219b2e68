# Appendix B's data, four estimations, and their exhibits.

MEASURED_CAPITAL = INVENTORIES["sample"]["capital"] == "stocks"


rule inventories_series:
    input:
        code=code("studies.inventories.data"),
        sections=[processed(f"nipa_section{section}") for section in (1, 2, 7)],
        stocks=processed("inventory_stocks"),
        investment=processed("industry_investment"),
    output:
        series=processed("inventories_series"),
    log:
        log_file("inventories_series"),
    conda:
        ENVIRONMENT
    params:
        step="build_series",
    script:
        STEP


rule inventories_problems:
    input:
        code=code("studies.inventories.samples"),
        series=processed("inventories_series"),
        capital=processed("industry_capital") if MEASURED_CAPITAL else [],
    output:
        **{case: problem_file("inventories", case) for case in INVENTORY_CASES},
    log:
        log_file("inventories_problems"),
    conda:
        ENVIRONMENT
    params:
        step="problems",
        sample=INVENTORIES["sample"],
        calibration=INVENTORIES["calibration"],
        priors=INVENTORIES["priors"],
    script:
        STEP
