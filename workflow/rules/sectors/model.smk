# The multi-industry model on the data: shocks, their importance, and how sure that is.


rule sectors_robustness:
    input:
        economy=processed("sectors_economy"),
        variants=list(SECTORS_VARIANTS.values()),
        published=[study_file("sectors", f"published/table{n}.csv") for n in (2, 4, 5, 15, 16)],
    output:
        table2=table("sectors", "table2_importance"),
        table4=table("sectors", "table4_specifications"),
        table5=table("sectors", "table5_other_elasticities"),
        table6=table("sectors", "table6_countries"),
        table10=table("sectors", "table10_consumption_abroad"),
        table15=table("sectors", "table15_samples"),
        table16=table("sectors", "table16_detrending"),
        klems=table("sectors", "klems_accounts"),
        cells=estimate("sectors", "robustness_cells.csv"),
        statistics=statistics("sectors", "robustness"),
    params:
        model=config["sectors"]["model"],
        settings=config["sectors"]["robustness"],
    script:
        step("studies.sectors.exhibits.robustness.robustness_tables")


rule sectors_paper_checks:
    input:
        economy=processed("sectors_economy"),
        variants=list(SECTORS_VARIANTS.values()),
        ours=estimate("sectors", "robustness_cells.csv"),
        published=[study_file("sectors", f"published/table{n}.csv") for n in (2, 4, 5, 6, 15, 16)],
        marks=study_file("sectors", "published/marks/filters.csv"),
    output:
        agreement=table("sectors", "agreement_with_print"),
        table6=table("sectors", "table6_misaligned"),
        statistics=statistics("sectors", "paper_checks"),
    priority: APPENDIX
    params:
        model=config["sectors"]["model"],
        delta_c=config["sectors"]["robustness"]["delta_c"],
    script:
        step("studies.sectors.exhibits.checks.check_tables")


rule sectors_extended_history:
    input:
        economy=processed("sectors_economy"),
        extended=processed("sectors_economy_extended"),
        gdp=processed("sectors_gdp"),
    output:
        importance=table("sectors", "extended_importance"),
        history=table("sectors", "extended_history"),
        industries=table("sectors", "pandemic_industries"),
        figure=figure("sectors", "pandemic_by_industry"),
        statistics=statistics("sectors", "extended"),
    params:
        model=config["sectors"]["model"],
    script:
        step("studies.sectors.exhibits.later_years.later_exhibits")


rule sectors_episodes:
    input:
        economy=processed("sectors_economy"),
        extended=processed("sectors_economy_extended"),
        gdp=processed("sectors_gdp"),
        published=study_file("sectors", "published/table3.csv"),
    output:
        table3=table("sectors", "table3_episodes"),
        figure4=figure("sectors", "figure4_history"),
        recessions=table("sectors", "recession_causes"),
        statistics=statistics("sectors", "episodes"),
    params:
        model=config["sectors"]["model"],
    script:
        step("studies.sectors.exhibits.episodes.episode_exhibits")


rule sectors_grids:
    input:
        economy=processed("sectors_economy"),
    output:
        figure3=figure("sectors", "figure3_importance"),
        grid=figure("sectors", "r2_grid"),
        network=figure("sectors", "input_network"),
        points=estimate("sectors", "r2_grids.csv"),
        statistics=statistics("sectors", "grids"),
    priority: APPENDIX
    params:
        model=config["sectors"]["model"],
        grids=config["sectors"]["grids"],
    script:
        step("studies.sectors.exhibits.grids.grid_exhibits")


rule sectors_uncertainty:
    input:
        economy=processed("sectors_economy"),
        sets=estimate("sectors", "eps_m_sets.json"),
    output:
        table=table("sectors", "r2_ranges"),
        figure=figure("sectors", "r2_over_eps_m"),
        maxima=table("sectors", "factor_maxima"),
        points=estimate("sectors", "r2_over_eps_m.csv"),
        statistics=statistics("sectors", "uncertainty"),
    priority: APPENDIX
    params:
        model=config["sectors"]["model"],
        settings=config["sectors"]["uncertainty"],
        seed=config["seed"],
    script:
        step("studies.sectors.exhibits.uncertainty.uncertainty_exhibits")
