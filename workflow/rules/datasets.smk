# The reconstructed data as named sets, with their codebook. See docs/datasets.md.

from cyclework.datasets.schema import DATA_SETS

REGROUPING = config["datasets"]["concordance"]
REGROUPING = or_stop(input_file, REGROUPING, "datasets.concordance") if REGROUPING else []
data_set = LAYOUT.data_set


if not BUNDLED:

    rule dataset_us_quarterly:
        input:
            section1=processed(NEWEST_NIPA),
            labor=processed("accounting_labor"),
            rates=source_if_held("fred_qd"),
        output:
            table=data_set("us_quarterly"),
        script:
            step("datasets.national.us_quarterly")

    rule dataset_inventories:
        input:
            stocks=processed("inventory_stocks"),
        output:
            table=data_set("inventories"),
        script:
            step("datasets.national.inventories")

    rule dataset_wedges:
        input:
            sample=sample_files([ACCOUNTING_HEADLINE]),
            fit=fit_file(ACCOUNTING_HEADLINE),
        output:
            table=data_set("wedges"),
        script:
            step("datasets.national.wedges")

    rule dataset_industries:
        input:
            account=processed("production_account"),
            bridge=concordance_files("klems_bea_bls"),
            use_tables=processed("use_tables") if REGROUPING else [],
            concordance=REGROUPING,
        output:
            table=data_set("industries"),
        script:
            step("datasets.industry.industries")

    rule dataset_input_output:
        input:
            use_tables=[processed("use_tables")]
            + ([processed("use_tables_2025")] if VINTAGE == "pinned" else []),
            concordance=REGROUPING,
        output:
            table=data_set("input_output"),
        script:
            step("datasets.industry.input_output")

    rule dataset_investment_flows:
        input:
            capital_flows=processed("capital_flows"),
            use_tables=processed("use_tables"),
            bridge=concordance_files("capital_flows_1997"),
            concordance=REGROUPING,
        output:
            table=data_set("investment_flows"),
        script:
            step("datasets.industry.investment_flows")

    rule dataset_industry_shocks:
        input:
            shocks=processed("sectors_shocks"),
        output:
            table=data_set("industry_shocks"),
        script:
            step("datasets.industry.industry_shocks")

    rule codebook:
        input:
            sets=[data_set(name)[1] for name in DATA_SETS],
        output:
            table=data_set("codebook", (".csv",)),
        script:
            step("datasets.codebook.codebook", optional=["sets"])

    rule datasets:
        input:
            LAYOUT.products("datasets"),
