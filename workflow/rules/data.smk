# The national accounts, hours and inventory stocks that the studies share.

# The hours and population of those aged 16-64.
WORKING_AGE = "working_age" if CURRENT else "hours_cpu"
NEWEST_NIPA = "nipa_section1_2024" if VINTAGE == "pinned" else "nipa_section1"
NATIONAL_FILES = [
    *(f"nipa_section{section}" for section in (1, 2, 3, 5, 6, 7)),
    WORKING_AGE,
    "hours_bls",
    "financial_accounts",
]


if not BUNDLED:

    rule parse_nipa:
        input:
            source=source("nipa_section{section}"),
        output:
            tidy=processed("nipa_section{section}"),
        wildcard_constraints:
            section=r"\d",
        script:
            step("sources.nipa.parse_section")

    rule parse_nipa_2024:
        input:
            source=source("nipa_section1_2024"),
        output:
            tidy=processed("nipa_section1_2024"),
        params:
            section=1,
        script:
            step("sources.nipa.parse_section")

    rule parse_hours:
        input:
            source=source("hours_{publisher}"),
        output:
            hours=processed("hours_{publisher}"),
        wildcard_constraints:
            publisher="cpu|bls",
        script:
            step("sources.hours.parse_hours")

    if CURRENT:

        rule fred_financial_accounts:
            input:
                source=source("financial_accounts"),
                section1=processed("nipa_section1"),
            output:
                tidy=processed("financial_accounts"),
            script:
                step("sources.fred.financial_accounts")

        rule working_age:
            input:
                source=source("population"),
                hours=processed("hours_bls"),
                earlier=processed("hours_cpu") if POPULATION_STARTS_LATE else [],
            output:
                table=processed("working_age"),
            script:
                step("sources.fred.working_age")

    else:

        rule parse_financial_accounts:
            input:
                source=source("financial_accounts"),
            output:
                tidy=processed("financial_accounts"),
            script:
                step("sources.financial_accounts.parse_financial_accounts")

    rule accounting_labor:
        input:
            hours=processed("hours_bls"),
            working_age=processed(WORKING_AGE),
            survey=processed("hours_cpu") if source_if_held("hours_cpu") else [],
            adults=source_if_held("adult_population"),
        output:
            labor=processed("accounting_labor"),
        script:
            step("measure.labor.hours_and_population")

    rule inventory_stocks:
        input:
            section5=processed("nipa_section5"),
        output:
            stocks=processed("inventory_stocks"),
        params:
            at=config["data"]["inventory_splice"],
        script:
            step("measure.inventory_stocks.build_stocks")

    rule inventory_stock_exhibits:
        input:
            stocks=processed("inventory_stocks"),
            section5=processed("nipa_section5"),
        output:
            table=table("data", "inventory_stocks"),
            figure=figure("data", "inventory_stocks"),
            statistics=statistics("data", "inventory_stocks"),
        params:
            at=config["data"]["inventory_splice"],
        script:
            step("exhibits.data.stock_exhibits")

    rule index_check:
        input:
            section1=processed("nipa_section1"),
        output:
            statistics=statistics("data", "index_check"),
        script:
            step("exhibits.data.index_check")

    rule national_coverage:
        input:
            files=[processed(name) for name in NATIONAL_FILES],
        output:
            table=table("data", "national_coverage"),
        script:
            step("exhibits.data.national_coverage")
