# The industry accounts, each parsed once to Parquet for every study that needs it.

if not BUNDLED:

    rule parse_use_tables:
        input:
            code=code("sources.use_tables"),
            source=source("{name}"),
        output:
            table=processed("{name}"),
        log:
            log_file("parse_{name}"),
        wildcard_constraints:
            name="use_tables|use_tables_early",
        conda:
            ENVIRONMENT
        params:
            step="use_tables",
        script:
            STEP

    rule parse_industry_indexes:
        input:
            code=code("sources.industry_indexes"),
            source=source("industry_indexes"),
        output:
            table=processed("industry_indexes"),
        log:
            log_file("parse_industry_indexes"),
        conda:
            ENVIRONMENT
        params:
            step="industry_indexes",
        script:
            STEP

    rule parse_capital_flows:
        input:
            code=code("sources.capital_flows"),
            source=source("capital_flows"),
        output:
            table=processed("capital_flows"),
        log:
            log_file("parse_capital_flows"),
        conda:
            ENVIRONMENT
        params:
            step="capital_flows",
        script:
            STEP

    rule parse_defense:
        input:
            code=code("sources.fred_csv"),
            source=source("defense"),
        output:
            table=processed("defense"),
        log:
            log_file("parse_defense"),
        conda:
            ENVIRONMENT
        params:
            step="defense_spending",
        script:
            STEP

    rule parse_klems:
        input:
            code=code("sources.klems"),
            atalay=source("atalay"),
            jorgenson88=source("jorgenson88"),
            bea_bls=source("bea_bls"),
        output:
            table=processed("klems"),
        log:
            log_file("parse_klems"),
        conda:
            ENVIRONMENT
        params:
            step="klems",
        script:
            STEP

    rule parse_euklems:
        input:
            code=code("sources.euklems"),
            source=source("euklems"),
        output:
            table=processed("euklems"),
        log:
            log_file("parse_euklems"),
        conda:
            ENVIRONMENT
        params:
            step="euklems",
        script:
            STEP

    rule industry_coverage:
        input:
            code=code("exhibits.industry_data"),
            use_tables=[processed("use_tables"), processed("use_tables_early")],
            indexes=processed("industry_indexes"),
            capital_flows=processed("capital_flows"),
            defense=processed("defense"),
            klems=processed("klems"),
            euklems=processed("euklems"),
        output:
            table=table("data", "industry_coverage"),
        log:
            log_file("industry_coverage"),
        conda:
            ENVIRONMENT
        params:
            step="coverage",
        script:
            STEP
