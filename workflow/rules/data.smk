# The national accounts, hours and inventory stocks that the studies share.

# The hours and population of those aged 16-64.
WORKING_AGE = "working_age" if CURRENT else "hours_cpu"
NATIONAL_FILES = [
    *(f"nipa_section{section}" for section in (1, 2, 3, 5, 6, 7)),
    WORKING_AGE,
    "hours_bls",
    "financial_accounts",
]


if not BUNDLED:

    rule parse_nipa:
        input:
            code=code("sources.nipa"),
            source=source("nipa_section{section}"),
        output:
            tidy=processed("nipa_section{section}"),
        log:
            log_file("parse_nipa_section{section}"),
        wildcard_constraints:
            section=r"\d",
        conda:
            ENVIRONMENT
        params:
            step="parse_section",
        script:
            STEP

    rule parse_hours:
        input:
            code=code("sources.hours"),
            source=source("hours_{publisher}"),
        output:
            hours=processed("hours_{publisher}"),
        log:
            log_file("parse_hours_{publisher}"),
        wildcard_constraints:
            publisher="cpu|bls",
        conda:
            ENVIRONMENT
        params:
            step="parse_hours",
        script:
            STEP

    if CURRENT:

        rule fred_financial_accounts:
            input:
                code=code("sources.fred_tables"),
                source=source("financial_accounts"),
                section1=processed("nipa_section1"),
            output:
                tidy=processed("financial_accounts"),
            log:
                log_file("fred_financial_accounts"),
            conda:
                ENVIRONMENT
            params:
                step="financial_accounts",
            script:
                STEP

        rule working_age:
            input:
                code=code("sources.fred_tables"),
                source=source("population"),
                hours=processed("hours_bls"),
            output:
                table=processed("working_age"),
            log:
                log_file("working_age"),
            conda:
                ENVIRONMENT
            params:
                step="working_age",
            script:
                STEP

    else:

        rule parse_financial_accounts:
            input:
                code=code("sources.financial_accounts"),
                source=source("financial_accounts"),
            output:
                tidy=processed("financial_accounts"),
            log:
                log_file("parse_financial_accounts"),
            conda:
                ENVIRONMENT
            params:
                step="parse_financial_accounts",
            script:
                STEP

    rule inventory_stocks:
        input:
            code=code("measure.inventory_stocks"),
            section5=processed("nipa_section5"),
        output:
            stocks=processed("inventory_stocks"),
        log:
            log_file("inventory_stocks"),
        conda:
            ENVIRONMENT
        params:
            step="build_stocks",
            at=config["data"]["inventory_splice"],
        script:
            STEP

    rule inventory_stock_exhibits:
        input:
            code=code("exhibits.national_data"),
            stocks=processed("inventory_stocks"),
            section5=processed("nipa_section5"),
        output:
            table=table("data", "inventory_stocks"),
            figure=figure("data", "inventory_stocks"),
            statistics=statistics("data", "inventory_stocks"),
        log:
            log_file("inventory_stock_exhibits"),
        conda:
            ENVIRONMENT
        params:
            step="stock_exhibits",
            at=config["data"]["inventory_splice"],
        script:
            STEP

    rule index_check:
        input:
            code=code("exhibits.national_data"),
            section1=processed("nipa_section1"),
        output:
            statistics=statistics("data", "index_check"),
        log:
            log_file("index_check"),
        conda:
            ENVIRONMENT
        params:
            step="index_check",
        script:
            STEP

    rule national_coverage:
        input:
            code=code("exhibits.national_data"),
            files=[processed(name) for name in NATIONAL_FILES],
        output:
            table=table("data", "national_coverage"),
        log:
            log_file("national_coverage"),
        conda:
            ENVIRONMENT
        params:
            step="coverage",
        script:
            STEP
