"""What a reader sees in place of the code's names."""

from collections.abc import Iterable

MODELS = {"benchmark": "Sectors and stages", "one_sector": "One sector, no stages"}
REGIME_WORDS = {"pre": "before", "post": "after"}
SYMBOLS = {"u": "u", "a2": "a2", "g": "g", "labour": "Υ", "zeta": "ζ"}
SHOCKS = {
    "u": "Transitory\ntechnology",
    "a2": "Nondurables\ntechnology",
    "g": "Trend growth",
    "labour": "Disutility\nof labour",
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
CAUSES = {
    "technology": "Technology",
    "labour": "Labour wedge",
    "investment": "Investment wedge",
    "initial": "Earlier shocks",
    "total": "Total",
}
_GREEK = {"varrho": "ϱ", "rho": "ρ", "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ"}
_GREEK |= {"eta": "η", "theta": "θ", "kappa": "κ", "phi": "φ"}


def parameter_labels(names: Iterable[str]) -> dict[str, str]:
    return {name: _parameter(name) for name in names}


def _parameter(name: str) -> str:
    kind, *rest = name.split("_")
    if kind == "error":
        return f"Error in {SERIES[name.removeprefix('error_')].lower()}"
    symbol = _GREEK.get(kind, kind)
    if kind not in ("rho", "D", "T"):
        return "_".join([symbol, *rest])
    shocks = ", ".join(SYMBOLS[part] for part in rest if part in SYMBOLS)
    return f"{symbol}({shocks}) {REGIME_WORDS.get(rest[-1], '')}".strip()
