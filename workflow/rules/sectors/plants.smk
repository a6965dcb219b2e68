# Appendix B: the elasticity between materials and other inputs, from records of single plants.

PLANTS = config["sectors"]["elasticities"]["plants"]


rule sectors_equation23_check:
    input:
        published=study_file("sectors", "plants/published/table9.csv"),
    output:
        table=table("sectors", "table9_printed_check"),
        statistics=statistics("sectors", "equation23"),
    script:
        step("studies.sectors.plants.exhibits.check_printed_table")


if PLANTS["file"] is not None:

    rule sectors_plants:
        input:
            plants=or_stop(input_file, PLANTS["file"], "sectors.elasticities.plants.file", True),
        output:
            table=table("sectors", "table9_plants"),
            statistics=statistics("sectors", "plants"),
        params:
            settings=PLANTS,
            seed=config["seed"],
        script:
            step("studies.sectors.plants.exhibits.table9")
