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

    rule industry_coverage:
        input:
            code=code("exhibits.industry_data"),
            use_tables=[processed("use_tables"), processed("use_tables_early")],
            indexes=processed("industry_indexes"),
            capital_flows=processed("capital_flows"),
            defense=processed("defense"),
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
