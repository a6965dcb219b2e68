# The multi-industry model on the data: shocks, their importance, and how sure that is.


rule sectors_robustness:
    input:
        code=code("studies.sectors.exhibits.robustness"),
        economy=processed("sectors_economy"),
        variants=list(SECTORS_VARIANTS.values()),
    output:
        table2=table("sectors", "table2_importance"),
        table4=table("sectors", "table4_specifications"),
        table5=table("sectors", "table5_other_elasticities"),
        table6=table("sectors", "table6_countries"),
        table10=table("sectors", "table10_consumption_abroad"),
        table15=table("sectors", "table15_samples"),
        table16=table("sectors", "table16_detrending"),
        klems=table("sectors", "klems_accounts"),
        statistics=statistics("sectors", "robustness"),
    log:
        log_file("sectors_robustness"),
    conda:
        ENVIRONMENT
    params:
        step="robustness_tables",
        model=config["sectors"]["model"],
        settings=config["sectors"]["robustness"],
    script:
        STEP


rule sectors_episodes:
    input:
        code=code("studies.sectors.exhibits.episodes"),
        economy=processed("sectors_economy"),
    output:
        table3=table("sectors", "table3_episodes"),
        figure4=figure("sectors", "figure4_history"),
        recessions=table("sectors", "recession_causes"),
        statistics=statistics("sectors", "episodes"),
    log:
        log_file("sectors_episodes"),
    conda:
        ENVIRONMENT
    params:
        step="episode_exhibits",
        model=config["sectors"]["model"],
    script:
        STEP


rule sectors_grids:
    input:
        code=code("studies.sectors.exhibits.grids"),
        economy=processed("sectors_economy"),
    output:
        figure3=figure("sectors", "figure3_importance"),
        grid=figure("sectors", "r2_grid"),
        network=figure("sectors", "input_network"),
        points=estimate("sectors", "r2_grids.csv"),
        statistics=statistics("sectors", "grids"),
    log:
        log_file("sectors_grids"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="grid_exhibits",
        model=config["sectors"]["model"],
        grids=config["sectors"]["grids"],
    script:
        STEP


rule sectors_uncertainty:
    input:
        code=code("studies.sectors.exhibits.uncertainty"),
        economy=processed("sectors_economy"),
        sets=estimate("sectors", "eps_m_sets.json"),
    output:
        table=table("sectors", "r2_ranges"),
        figure=figure("sectors", "r2_over_eps_m"),
        maxima=table("sectors", "factor_maxima"),
        points=estimate("sectors", "r2_over_eps_m.csv"),
        statistics=statistics("sectors", "uncertainty"),
    log:
        log_file("sectors_uncertainty"),
    priority: APPENDIX
    conda:
        ENVIRONMENT
    params:
        step="uncertainty_exhibits",
        model=config["sectors"]["model"],
        settings=config["sectors"]["uncertainty"],
        seed=config["seed"],
    script:
        STEP
