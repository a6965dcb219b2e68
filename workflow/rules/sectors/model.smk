# The multi-industry model on the data: shocks, their importance, and how sure that is.

# The tables of R², by the other economies that they need, so that a lost source costs only its own.
SECTORS_ROBUSTNESS = {
    "robustness": (
        {},
        {
            "table2": "table2_importance",
            "table5": "table5_other_elasticities",
            "table15": "table15_samples",
            "table16": "table16_detrending",
        },
    ),
    "robustness_variants": (
        SECTORS_VARIANTS,
        {"table4": "table4_specifications", "klems": "klems_accounts"},
    ),
    "robustness_abroad": (
        SECTORS_ABROAD,
        {"table6": "table6_countries", "table10": "table10_consumption_abroad"},
    ),
}


for group, (economies, tables) in SECTORS_ROBUSTNESS.items():

    rule:
        name:
            f"sectors_{group}"
        input:
            economy=processed("sectors_economy"),
            variants=list(economies.values()),
            published=[study_file("sectors", f"published/table{n}.csv") for n in (2, 4, 5, 15, 16)],
        output:
            **{name: table("sectors", file) for name, file in tables.items()},
            cells=estimate("sectors", f"{group}_cells.csv"),
            statistics=statistics("sectors", group),
        params:
            tables=list(tables),
            model=config["sectors"]["model"],
            settings=config["sectors"]["robustness"],
        script:
            step("studies.sectors.exhibits.robustness.robustness_tables")


rule sectors_paper_checks:
    input:
        economy=processed("sectors_economy"),
        variants=[*SECTORS_VARIANTS.values(), *SECTORS_ABROAD.values()],
        ours=[estimate("sectors", f"{group}_cells.csv") for group in SECTORS_ROBUSTNESS],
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
        measures=processed("sectors_measures"),
        gdp=processed("sectors_gdp"),
    output:
        importance=table("sectors", "extended_importance"),
        history=table("sectors", "extended_history"),
        industries=table("sectors", "pandemic_industries"),
        figure=figure("sectors", "pandemic_by_industry"),
        statistics=statistics("sectors", "extended"),
    params:
        model=config["sectors"]["model"],
        eps_m=config["sectors"]["readings"]["eps_m"],
    script:
        step("studies.sectors.exhibits.later_years.later_exhibits")


rule sectors_episodes:
    input:
        economy=processed("sectors_economy"),
        extended=processed("sectors_economy_extended"),
        measures=processed("sectors_measures"),
        gdp=processed("sectors_gdp"),
        published=study_file("sectors", "published/table3.csv"),
    output:
        table3=table("sectors", "table3_episodes"),
        figure4=figure("sectors", "figure4_history"),
        recessions=table("sectors", "recession_causes"),
        statistics=statistics("sectors", "episodes"),
    params:
        model=config["sectors"]["model"],
        eps_m=config["sectors"]["readings"]["eps_m"],
    script:
        step("studies.sectors.exhibits.episodes.episode_exhibits")


rule sectors_shocks:
    input:
        economy=processed("sectors_economy"),
        extended=processed("sectors_economy_extended"),
        measures=processed("sectors_measures"),
    output:
        shocks=processed("sectors_shocks"),
    params:
        model=config["sectors"]["model"],
    script:
        step("studies.sectors.estimate.readings.industry_shocks")


rule sectors_observed:
    input:
        economy=processed("sectors_economy"),
        measures=processed("sectors_measures"),
        gdp=processed("sectors_gdp"),
    output:
        table=table("sectors", "what_is_observed"),
        figure=figure("sectors", "what_is_observed"),
        statistics=statistics("sectors", "observed"),
    params:
        model=config["sectors"]["model"],
        eps_m=config["sectors"]["readings"]["eps_m"],
        settings=config["sectors"]["uncertainty"],
        seed=config["seed"],
    script:
        step("studies.sectors.exhibits.observed.observed_exhibits")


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
