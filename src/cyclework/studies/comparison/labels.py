"""What readers see in place of the comparison's names."""

MODELS = {
    "stages": "Stages",
    "inventories": "Input and output",
    "pipeline": "Pipeline",
    "no_inventories": "No inventories",
}

FACT_LABELS = {
    "output_sd": "S.d. of output, %",
    "relative_sd": "S.d. of output over s.d. of sales",
    "investment_output_correlation": "Inventory investment: correlation with output",
    "investment_sales_correlation": "Inventory investment: correlation with sales",
    "ratio_output_correlation": "Inventory/sales ratio: correlation with output",
    "ratio_autocorrelation": "Inventory/sales ratio: autocorrelation",
    "recession_share": "Inventories' share of the fall in recessions",
}
