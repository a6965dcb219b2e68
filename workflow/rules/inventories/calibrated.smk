# The model at the config's parameters, for a vintage with no inventory data.


rule inventories_calibrated:
    output:
        parameters=table("inventories", "calibrated_parameters"),
        responses=figure("inventories", "calibrated_responses"),
        variances=table("inventories", "calibrated_variance_decomposition"),
        moments=table("inventories", "calibrated_moments"),
        shopping=figure("inventories", "shopping_cost"),
        statistics=statistics("inventories", "calibrated"),
    priority: APPENDIX
    params:
        calibration=INVENTORIES["calibration"],
        calibrated=INVENTORIES["calibrated"],
        horizon=INVENTORIES["exhibits"]["horizon"],
    script:
        step("studies.inventories.exhibits.calibrated.calibrated_exhibits")
