# Investment and capital by industry. Capital is pinned in every vintage.

INVESTMENT_SOURCE = "industry_investment" if CURRENT else "vomlehn_winberry"


rule industry_investment:
    input:
        **{INVESTMENT_SOURCE: source(INVESTMENT_SOURCE)},
        fixed_assets=source("fixed_assets"),
        section1=processed("nipa_section1"),
    output:
        investment=processed("industry_investment"),
        capital=processed("industry_capital"),
    script:
        step(
            "studies.inventories.industries."
            + ("current_tables" if CURRENT else "industry_tables")
        )
