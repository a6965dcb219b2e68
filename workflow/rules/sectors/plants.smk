# Appendix B: the elasticity between materials and other inputs, from records of single plants.

from cyclework.project import PACKAGE

PLANTS = config["sectors"]["elasticities"]["plants"]


rule sectors_equation23_check:
    input:
        code=code("studies.sectors.plants.printed"),
        published=portable(PACKAGE / "studies/sectors/plants/published/table9.csv"),
    output:
        table=table("sectors", "table9_printed_check"),
        statistics=statistics("sectors", "equation23"),
    log:
        log_file("sectors_equation23_check"),
    conda:
        ENVIRONMENT
    params:
        step="check_printed_table",
    script:
        STEP


if PLANTS["file"] is not None:

    rule sectors_plants:
        input:
            code=code("studies.sectors.plants.table9"),
            plants=or_stop(input_file, PLANTS["file"], "sectors.elasticities.plants.file", True),
        output:
            table=table("sectors", "table9_plants"),
            statistics=statistics("sectors", "plants"),
        log:
            log_file("sectors_plants"),
        conda:
            ENVIRONMENT
        params:
            step="table9",
            settings=PLANTS,
            seed=config["seed"],
        script:
            STEP
