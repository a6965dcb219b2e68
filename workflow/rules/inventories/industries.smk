# Investment and capital by industry. Capital is pinned in every vintage.


rule industry_investment:
    input:
        investment=source("industry_investment" if CURRENT else "vomlehn_winberry"),
        fixed_assets=source("fixed_assets"),
        section1=processed("nipa_section1"),
    output:
        investment=processed("industry_investment"),
        capital=processed("industry_capital"),
    params:
        current=CURRENT,
    script:
        step("studies.inventories.data.industries.industry_tables")
