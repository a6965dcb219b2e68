"""What a reader sees in place of the facts' names."""

TITLE = "Inventory facts in US data and in the models"
FACT_LABELS = {
    "output_sd": "S.d. of output, %",
    "relative_sd": "S.d. of output over s.d. of sales",
    "investment_output_correlation": "Inventory investment: correlation with output",
    "investment_sales_correlation": "Inventory investment: correlation with sales",
    "ratio_output_correlation": "Inventory/sales ratio: correlation with output",
    "ratio_autocorrelation": "Inventory/sales ratio: autocorrelation",
    "recession_share": "Inventories' share of the fall in recessions",
}
# The facts about inventories, as a sentence names them.
IN_WORDS = {
    "relative_sd": "output's volatility relative to sales",
    "investment_output_correlation": "inventory investment's comovement with output",
    "investment_sales_correlation": "inventory investment's comovement with sales",
    "ratio_output_correlation": "the inventory/sales ratio's cyclicality",
    "ratio_autocorrelation": "the inventory/sales ratio's persistence",
    "recession_share": "inventories' share in recessions",
}
