# The Great Recession in 24 countries. See docs/accounting-methods.md.

COUNTRIES = ACCOUNTING["countries"]


rule parse_oecd_outlook:
    input:
        source=source("oecd_outlook"),
    output:
        table=processed("oecd_outlook"),
    script:
        step("sources.countries.parse_outlook")


rule accounting_countries_annual:
    input:
        penn=source("penn_world_table"),
        working_age=source("oecd_working_age"),
        taxes=source("oecd_goods_tax"),
    output:
        table=processed("countries_annual"),
    script:
        step("sources.countries.parse_annual")


rule accounting_countries_samples:
    input:
        outlook=processed("oecd_outlook"),
        annual=processed("countries_annual"),
        authors=source("bckm_us"),
    output:
        samples=processed("accounting_countries"),
    params:
        codes=list(COUNTRIES["members"]),
        span=COUNTRIES["sample"],
    script:
        step("studies.accounting.countries.data.country_samples")


rule accounting_countries_estimates:
    input:
        samples=processed("accounting_countries"),
        authors=source("bckm_us"),
    output:
        accounts=estimate("accounting", "countries/{run}.parquet"),
    params:
        settings=COUNTRIES,
        calibration=ACCOUNTING["calibration"],
        variant=ACCOUNTING["variants"]["benchmark"],
        smoothing=ACCOUNTING["moments"]["smoothing"],
        seed=config["seed"],
    script:
        step("studies.accounting.countries.estimate.country_accounts")


rule accounting_countries:
    input:
        runs=expand(
            rules.accounting_countries_estimates.output.accounts,
            run=["main", *COUNTRIES["other_runs"]],
        ),
        published=study_file("accounting", "countries/published/table1.csv"),
    output:
        phi=table("accounting", "countries/table1_phi"),
        changes=table("accounting", "countries/table2_changes"),
        deviations=table("accounting", "countries/table5_deviations"),
        correlations=table("accounting", "countries/table5_correlations"),
        verdicts=table("accounting", "countries/verdicts"),
        parameters=table("accounting", "countries/parameters"),
        figure=figure("accounting", "countries/output_phi"),
        statistics=statistics("accounting", "countries"),
    params:
        settings=COUNTRIES,
    script:
        step("studies.accounting.countries.exhibits.country_exhibits")
