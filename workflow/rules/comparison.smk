# The inventory models against the same facts. See docs/comparison.md.

# Each model, and the study that estimates it.
COMPARED = {
    "stages": "stages",
    "inventories": "inventories",
    "pipeline": "pipeline",
    "no_inventories": "stages",
}


if not BUNDLED:

    rule comparison_facts:
        input:
            code=code("studies.comparison.exhibits"),
            sections=[processed("nipa_section1"), processed("nipa_section7")],
            stocks=processed("inventory_stocks"),
            models=[estimate(study, f"aggregates/{name}.json") for name, study in COMPARED.items()],
        output:
            table=table("comparison", "facts"),
            figure=figure("comparison", "facts"),
            statistics=statistics("comparison", "facts"),
        log:
            log_file("comparison_facts"),
        conda:
            ENVIRONMENT
        params:
            step="comparison_exhibits",
            settings=config["comparison"],
            seed=config["seed"],
        script:
            STEP
