# Cost shares, the materials and investment matrices, and industry output.

CAPITAL_FLOW_BRIDGE = input_file("config/concordances/capital_flows_1997.csv")
# The paper's countries, of those that are read from WIOD.
SECTORS_ABROAD = {
    country: processed(f"sectors_economy_{country}")
    for country in COUNTRIES
    if country in config["sectors"]["elasticities"]["abroad"]["countries"]
}
SECTORS_VARIANTS = {
    name: processed(f"sectors_economy_{name}") for name in ("nine", "early", *KLEMS_ACCOUNTS)
}


rule sectors_network:
    input:
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        indexes=processed("industry_indexes"),
        klems=processed("klems"),
        bridges=concordance_files(*BRIDGES),
        concordance=SECTORS_CONCORDANCE,
    output:
        economy=processed("sectors_economy"),
        shares=processed("sectors_shares"),
        materials=processed("sectors_materials"),
        investment=processed("sectors_investment"),
        history=processed("sectors_output"),
    params:
        network=config["sectors"]["network"],
        sample=config["sectors"]["output"],
    script:
        step("studies.sectors.data.united_states.economy_data")


# The pinned sample is carried on by later releases. Any other vintage runs to the end of its own.
rule sectors_extension:
    input:
        economy=processed("sectors_economy"),
        concordance=SECTORS_CONCORDANCE,
        indexes=processed("industry_indexes_2025") if VINTAGE == "pinned" else [],
        nipa=processed(NEWEST_NIPA),
    output:
        extended=processed("sectors_economy_extended"),
        gdp=processed("sectors_gdp"),
    script:
        step("studies.sectors.data.united_states.extension_data")


rule sectors_measures:
    input:
        account=processed("production_account"),
        use_tables=processed("use_tables"),
        bridge=input_file("config/concordances/klems_bea_bls.csv"),
        concordance=SECTORS_CONCORDANCE,
    output:
        measures=processed("sectors_measures"),
    script:
        step("studies.sectors.data.observed.industry_measures")


rule sectors_variants:
    input:
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        indexes=processed("industry_indexes"),
        klems=processed("klems"),
        use_tables_early=processed("use_tables_early"),
        bridges=concordance_files(*BRIDGES),
        concordances=concordance_files("atalay30", "atalay9"),
    output:
        **SECTORS_VARIANTS,
    params:
        network=config["sectors"]["network"],
        sample=config["sectors"]["output"],
    script:
        step("studies.sectors.data.variants.variant_economies")


rule sectors_countries:
    input:
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        euklems=processed("euklems"),
        wiod=processed("wiod_flows"),
        bridges=concordance_files("capital_flows_1997", "euklems_us"),
        concordances=concordance_files("atalay30", "wiod28"),
    output:
        **SECTORS_ABROAD,
    params:
        network=config["sectors"]["network"],
        countries=list(SECTORS_ABROAD),
    script:
        step("studies.sectors.data.variants.country_economies")


rule sectors_network_tables:
    input:
        shares=processed("sectors_shares"),
        materials=processed("sectors_materials"),
        investment=processed("sectors_investment"),
    output:
        shares=table("sectors", "table_a1_shares"),
        materials=table("sectors", "materials_matrix"),
        investment=table("sectors", "investment_matrix"),
    params:
        settings=config["sectors"]["network"],
    script:
        step("studies.sectors.exhibits.network.network_tables")


rule sectors_network_comparison:
    input:
        use_tables=processed("use_tables"),
        capital_flows=processed("capital_flows"),
        bridge=CAPITAL_FLOW_BRIDGE,
        concordance=input_file("config/concordances/atalay30.csv"),
        printed=study_file("sectors", "published/table_a1/shares.csv"),
        atalay=source("atalay"),
    output:
        statistics=statistics("sectors", "network"),
    params:
        settings=config["sectors"]["network"],
    script:
        step("studies.sectors.exhibits.network.compare_with_author")
