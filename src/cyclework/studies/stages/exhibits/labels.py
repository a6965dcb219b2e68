"""What a reader sees in place of the code's names."""

import pandas as pd

from cyclework.estimate.bayes.pandemic import scale_label
from cyclework.studies.stages.settings import EXTENDED, MAIN_CASE, ONE_SECTOR

MODELS = {
    MAIN_CASE: "Sectors and stages",
    EXTENDED: "Our extension",
    ONE_SECTOR: "One sector, no stages",
}
REGIME_WORDS = {"pre": "before", "post": "after"}
SYMBOLS = {"u": "u", "a2": "a2", "g": "g", "labor": "Υ", "zeta": "ζ"}
SHOCKS = {
    "u": "Transitory\ntechnology",
    "a2": "Nondurables\ntechnology",
    "g": "Trend growth",
    "labor": "Disutility\nof labor",
    "zeta": "Discount factor",
}
SERIES = {
    "gdp": "GDP",
    "sales": "Final sales",
    "consumption": "Consumption",
    "hours": "Hours",
    "durables": "Durables output",
    "relative_price": "Price of durables",
    "inventories": "Inventories",
    "durable_inventories": "Durable inventories",
}
CAUSES = {"technology": "Technology", "labor": "Labor wedge", "investment": "Investment wedge"}
MOMENTS = {
    "sd_gdp": "S.d. of GDP, percent",
    "relative_sd_consumption": "S.d. of consumption over GDP's",
    "relative_sd_hours": "S.d. of hours over GDP's",
    "productivity_gdp": "Correlation of GDP per hour with GDP",
    "productivity_hours": "Correlation of GDP per hour with hours",
    "variance_gdp_sales": "Variance of GDP over that of final sales",
    "investment_sales": "Correlation of inventory investment with final sales",
    "ratio_gdp": "Correlation of the inventory-sales ratio with GDP",
    "inventory_autocorrelation": "Autocorrelation of the growth of inventories",
}
_GREEK = {"varrho": "ϱ", "rho": "ρ", "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ"}
_GREEK |= {"eta": "η", "theta": "θ", "kappa": "κ", "phi": "φ", "psi": "ψ"}


def parameter_label(name: str) -> str:
    kind, *rest = name.split("_")
    if kind == "error":
        return f"Error in {SERIES[name.removeprefix('error_')].lower()}"
    if kind == "scale":
        return scale_label(name)
    if name == "growth_rho_labor":
        return "Second root of Υ"
    symbol = _GREEK.get(kind, kind)
    if kind == "psi":
        return "ψ({}), sector {}".format(*rest)
    if kind not in ("rho", "D", "T"):
        return "_".join([symbol, *rest])
    shocks = ", ".join(SYMBOLS[part] for part in rest if part in SYMBOLS)
    return f"{symbol}({shocks}) {REGIME_WORDS.get(rest[-1], '')}".strip()


def result_labels(recession: str) -> dict[str, str]:
    """For `cited_results`, whose causes are those of that recession."""
    return {
        "varrho": "Elasticity of substitution between stages, ϱ",
        "volatility_change": "S.d. of GDP growth: 100 times the change in its log",
        **{x: f"{words}: part in GDP's change in {recession}, %" for x, words in CAUSES.items()},
        "credit": "Correlation of the investment wedge with the credit spread, cycles",
    }


def by_frequency(display: pd.DataFrame, group: str, row: str) -> pd.DataFrame:
    """Rows by frequency and moment, in words, under those two headings."""
    shown = display.rename(index=MOMENTS).rename_axis([group, row]).reset_index()
    return shown.assign(**{group: shown[group].mask(shown[group].duplicated(), "")})
