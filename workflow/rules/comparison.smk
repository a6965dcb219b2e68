# The inventory models against the same facts. See docs/comparison.md.

if not BUNDLED:

    rule comparison_facts:
        input:
            sections=[processed("nipa_section1"), processed("nipa_section7")],
            stocks=processed("inventory_stocks"),
            models=[aggregates_file(name, x) for name in STUDIES for x in STUDIES[name].compared],
        output:
            table=table("comparison", "facts"),
            figure=figure("comparison", "facts"),
            statistics=statistics("comparison", "facts"),
        params:
            settings=config["comparison"],
            labels={x: label for each in STUDIES.values() for x, label in each.compared.items()},
            seed=config["seed"],
        script:
            step("studies.comparison.exhibits.facts.comparison_exhibits")
