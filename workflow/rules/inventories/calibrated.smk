# The model at the config's parameters, for a vintage with no inventory data.


rule inventories_calibrated:
    input:
        code=code("studies.inventories.exhibits.calibrated"),
    output:
        parameters=table("inventories", "calibrated_parameters"),
        responses=figure("inventories", "calibrated_responses"),
        variances=table("inventories", "calibrated_variance_decomposition"),
        moments=table("inventories", "calibrated_moments"),
        shopping=figure("inventories", "shopping_cost"),
        statistics=statistics("inventories", "calibrated"),
    log:
        log_file("inventories_calibrated"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="calibrated_exhibits",
        calibration=INVENTORIES["calibration"],
        calibrated=INVENTORIES["calibrated"],
        horizon=INVENTORIES["exhibits"]["horizon"],
    script:
        STEP
