# Baqaee and Farhi (2019): large shocks in a production network. See docs/shocks.md.


rule sectors_baqaee_farhi:
    input:
        source=source("jorgenson88"),
    output:
        table=table("sectors", "baqaee_farhi_table1"),
        statistics=statistics("sectors", "baqaee_farhi"),
    priority: APPENDIX
    params:
        settings=config["sectors"]["bottlenecks"]["simulation"],
        seed=config["seed"],
    script:
        step("studies.sectors.bottlenecks.exhibits.table1")


rule sectors_bottlenecks:
    input:
        use_tables=processed("use_tables_2025" if VINTAGE == "pinned" else "use_tables"),
    output:
        table=table("sectors", "bottleneck_ranking"),
        figure=figure("sectors", "bottlenecks"),
        statistics=statistics("sectors", "bottlenecks"),
    params:
        shock=config["sectors"]["bottlenecks"]["shock"],
    script:
        step("studies.sectors.bottlenecks.exhibits.bottlenecks")
