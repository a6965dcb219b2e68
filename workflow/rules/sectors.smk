# Atalay (2017): how much of GDP volatility comes from single industries. See docs/sectors.md.

from cyclework.studies.sectors.settings import BRIDGES, COUNTRIES, KLEMS_ACCOUNTS

SECTORS_CONCORDANCE = or_stop(input_file, config["sectors"]["concordance"], "sectors.concordance")


rule sectors_example:
    output:
        table=table("sectors", "symmetric_example"),
        statistics=statistics("sectors", "example"),
    priority: 1  # it needs no data, so it compiles the solver while the other cores read files
    params:
        example=config["sectors"]["example"],
        parameters=config["sectors"]["model"]["parameters"],
    script:
        step("studies.sectors.exhibits.example.example_table")


if not BUNDLED:

    include: "sectors/network.smk"
    include: "sectors/model.smk"
    include: "sectors/elasticities.smk"
    include: "sectors/bottlenecks.smk"
