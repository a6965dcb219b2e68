# Atalay (2017): how much of GDP volatility comes from single industries. See docs/sectors.md.

SECTORS_CONCORDANCE = or_stop(input_file, config["sectors"]["concordance"], "sectors.concordance")


rule sectors_example:
    input:
        code=code("studies.sectors.exhibits.example"),
    output:
        table=table("sectors", "symmetric_example"),
        statistics=statistics("sectors", "example"),
    log:
        log_file("sectors_example"),
    priority: 1  # it needs no data, so it compiles the solver while the other cores read files
    conda:
        ENVIRONMENT
    params:
        step="example_table",
        example=config["sectors"]["example"],
        parameters=config["sectors"]["model"]["parameters"],
    script:
        STEP


if not BUNDLED:

    include: "sectors/network.smk"
    include: "sectors/model.smk"
    include: "sectors/elasticities.smk"
