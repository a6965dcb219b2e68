# Cost shares and the materials and investment matrices.

from cyclework.project import PACKAGE

CAPITAL_FLOW_BRIDGE = input_file("config/concordances/capital_flows_1997.csv")


rule sectors_network:
    input:
        code=code("studies.sectors.network.calibration"),
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        bridge=CAPITAL_FLOW_BRIDGE,
        concordance=SECTORS_CONCORDANCE,
    output:
        shares=processed("sectors_shares"),
        materials=processed("sectors_materials"),
        investment=processed("sectors_investment"),
    log:
        log_file("sectors_network"),
    conda:
        ENVIRONMENT
    params:
        step="network_data",
        settings=config["sectors"]["network"],
    script:
        STEP


rule sectors_network_tables:
    input:
        code=code("studies.sectors.network.exhibits"),
        shares=processed("sectors_shares"),
        materials=processed("sectors_materials"),
        investment=processed("sectors_investment"),
    output:
        shares=table("sectors", "table_a1_shares"),
        materials=table("sectors", "materials_matrix"),
        investment=table("sectors", "investment_matrix"),
    log:
        log_file("sectors_network_tables"),
    conda:
        ENVIRONMENT
    params:
        step="network_tables",
        settings=config["sectors"]["network"],
    script:
        STEP


rule sectors_network_comparison:
    input:
        code=code("studies.sectors.network.comparison"),
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        bridge=CAPITAL_FLOW_BRIDGE,
        concordance=input_file("config/concordances/atalay30.csv"),
        printed=portable(PACKAGE / "studies/sectors/network/printed_shares.csv"),
        atalay=source("atalay"),
    output:
        statistics=statistics("sectors", "network"),
    log:
        log_file("sectors_network_comparison"),
    conda:
        ENVIRONMENT
    params:
        step="compare_with_author",
        settings=config["sectors"]["network"],
    script:
        STEP
