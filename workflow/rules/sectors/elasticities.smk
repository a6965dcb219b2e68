# The regressions that estimate the elasticities of substitution. See docs/elasticities.md.

ELASTICITIES = config["sectors"]["elasticities"]


include: "wiod.smk"
include: "plants.smk"


rule sectors_panel:
    input:
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        concordance=SECTORS_CONCORDANCE,
    output:
        panel=processed("sectors_panel"),
    params:
        settings=ELASTICITIES["sample"],
    script:
        step("studies.sectors.elasticities.data.samples.regression_sample")


rule sectors_table1:
    input:
        panel=processed("sectors_panel"),
    output:
        table=table("sectors", "table1_elasticities"),
        statistics=statistics("sectors", "table1"),
        inference=table("sectors", "weak_instruments"),
        inference_statistics=statistics("sectors", "weak_instruments"),
        sets=estimate("sectors", "eps_m_sets.json"),
    params:
        covariance=ELASTICITIES["covariance"],
        level=ELASTICITIES["level"],
    script:
        step("studies.sectors.elasticities.exhibits.table1.main_estimates")


rule sectors_elasticity_robustness:
    input:
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        concordances=concordance_files("atalay9", "atalay30", "atalay67"),
    output:
        table11=table("sectors", "table11_classifications"),
        table12=table("sectors", "table12_buyer_sectors"),
        table13=table("sectors", "table13_suppliers"),
        statistics=statistics("sectors", "elasticity_robustness"),
    priority: APPENDIX
    params:
        sample=ELASTICITIES["sample"],
        covariance=ELASTICITIES["covariance"],
    script:
        step("studies.sectors.elasticities.exhibits.appendix.robustness_tables")


rule sectors_elasticities_abroad:
    input:
        flows=processed("wiod_flows"),
        accounts=processed("wiod_accounts"),
        concordance=concordance_files("wiod28"),
    output:
        table=table("sectors", "table14_countries"),
        statistics=statistics("sectors", "elasticities_abroad"),
    priority: APPENDIX
    params:
        suppliers=ELASTICITIES["sample"]["suppliers"],
        abroad=ELASTICITIES["abroad"],
        covariance=ELASTICITIES["covariance"],
    script:
        step("studies.sectors.elasticities.exhibits.appendix.countries_table")


rule sectors_instrument_readings:
    input:
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        nipa=processed("nipa_section1"),
        concordance=SECTORS_CONCORDANCE,
    output:
        table=table("sectors", "instrument_readings"),
        statistics=statistics("sectors", "instrument_readings"),
    priority: APPENDIX
    params:
        sample=ELASTICITIES["sample"],
        covariance=ELASTICITIES["covariance"],
    script:
        step("studies.sectors.elasticities.exhibits.table1.readings_table")


rule sectors_share_figures:
    input:
        panel=processed("sectors_panel"),
        concordance=SECTORS_CONCORDANCE,
    output:
        figure1=figure("sectors", "figure1_supplier_shares"),
        figure2=figure("sectors", "figure2_input_shares"),
        figure1_all=figure("sectors", "figure1_all_industries"),
        figure2_all=figure("sectors", "figure2_all_industries"),
        statistics=statistics("sectors", "share_figures"),
    priority: APPENDIX
    params:
        codes=ELASTICITIES["figure_codes"],
    script:
        step("studies.sectors.elasticities.exhibits.figures.share_figures")


rule sectors_elasticity_checks:
    input:
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        wiod_flows=processed("wiod_flows"),
        wiod_accounts=processed("wiod_accounts"),
        concordances=concordance_files("atalay30", "wiod28"),
    output:
        statistics=statistics("sectors", "elasticity_checks"),
    priority: APPENDIX
    params:
        sample=ELASTICITIES["sample"],
        abroad=ELASTICITIES["abroad"],
        covariance=ELASTICITIES["covariance"],
    script:
        step("studies.sectors.elasticities.exhibits.appendix.checks")


rule sectors_recipe_departures:
    input:
        use_tables=processed("use_tables"),
        indexes=processed("industry_indexes"),
        defense=processed("defense"),
        concordance=SECTORS_CONCORDANCE,
        economy=processed("sectors_economy"),
    output:
        iv_year=table("sectors", "recipe_departures"),
        iv=table("sectors", "recipe_departures_no_year_effects"),
        statistics=statistics("sectors", "recipe_departures"),
    priority: APPENDIX
    params:
        sample=ELASTICITIES["sample"],
        level=ELASTICITIES["level"],
        model=config["sectors"]["model"],
        span=config["sectors"]["uncertainty"]["eps_m"],
    script:
        step("studies.sectors.elasticities.exhibits.comparison.departure_tables")


# Any other vintage runs to the end of its own data.
if VINTAGE == "pinned":

    rule sectors_later_elasticities:
        input:
            use_tables=processed("use_tables"),
            indexes=processed("industry_indexes"),
            defense=processed("defense"),
            later_use_tables=processed("use_tables_2025"),
            later_indexes=processed("industry_indexes_2025"),
            later_nipa=processed("nipa_section1_2024"),
            concordance=SECTORS_CONCORDANCE,
            economy=processed("sectors_economy"),
        output:
            iv_year=table("sectors", "later_years"),
            iv=table("sectors", "later_years_no_year_effects"),
            statistics=statistics("sectors", "later_years"),
        priority: APPENDIX
        params:
            sample=ELASTICITIES["sample"],
            later=ELASTICITIES["later"],
            level=ELASTICITIES["level"],
            model=config["sectors"]["model"],
            span=config["sectors"]["uncertainty"]["eps_m"],
        script:
            step("studies.sectors.elasticities.exhibits.comparison.later_tables")
