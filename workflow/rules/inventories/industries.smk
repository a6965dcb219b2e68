# Investment and capital by industry, from the pinned files.


rule industry_investment:
    input:
        code=code("studies.inventories.industries"),
        vomlehn_winberry=source("vomlehn_winberry"),
        fixed_assets=source("fixed_assets"),
        section1=processed("nipa_section1"),
    output:
        investment=processed("industry_investment"),
        capital=processed("industry_capital"),
    log:
        log_file("industry_investment"),
    conda:
        ENVIRONMENT
    params:
        step="industry_tables",
    script:
        STEP
