# The industry accounts, each parsed once to Parquet for every study that needs it.

if not BUNDLED:

    rule parse_use_tables:
        input:
            source=source("{name}"),
        output:
            table=processed("{name}"),
        wildcard_constraints:
            name="use_tables|use_tables_early",
        script:
            step("sources.use_tables.use_tables")

    rule parse_industry_indexes:
        input:
            source=source("industry_indexes"),
        output:
            table=processed("industry_indexes"),
        script:
            step("sources.industry_indexes.industry_indexes")

    rule parse_industry_accounts_2025:
        input:
            source=source("industry_accounts_2025"),
        output:
            use_tables=processed("use_tables_2025"),
            indexes=processed("industry_indexes_2025"),
        script:
            step("sources.useeior.industry_accounts")

    rule parse_capital_flows:
        input:
            source=source("capital_flows"),
        output:
            table=processed("capital_flows"),
        script:
            step("sources.capital_flows.capital_flows")

    rule parse_defense:
        input:
            source=source("defense"),
        output:
            table=processed("defense"),
        script:
            step("sources.fred.defense_spending")

    rule parse_klems:
        input:
            atalay=source("atalay"),
            jorgenson88=source("jorgenson88"),
            bea_bls=source("bea_bls"),
        output:
            table=processed("klems"),
        script:
            step("sources.klems.klems")

    rule parse_production_account:
        input:
            source=source("bea_bls"),
        output:
            table=processed("production_account"),
        script:
            step("sources.production_account.production_account")

    rule parse_euklems:
        input:
            source=source("euklems"),
        output:
            table=processed("euklems"),
        script:
            step("sources.klems.euklems")

    rule industry_coverage:
        input:
            use_tables=[processed("use_tables"), processed("use_tables_early")],
            indexes=processed("industry_indexes"),
            capital_flows=processed("capital_flows"),
            defense=processed("defense"),
            klems=processed("klems"),
            account=processed("production_account"),
            euklems=processed("euklems"),
        output:
            table=table("data", "industry_coverage"),
        script:
            step("exhibits.data.industry_coverage")
