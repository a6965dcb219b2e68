"""What a reader sees in place of the model's names."""

SERIES = {
    "GDP": "Private GDP",
    "Yg": "Goods output",
    "Ys": "Services output",
    "C": "Goods consumption",
    "I": "Fixed investment",
    "Ig": "Investment in goods",
    "Is": "Investment in services",
    "F": "Output inventories",
    "M": "Input inventories",
    "price": "Relative price of goods",
}
OBSERVED = SERIES | {f"{name}_growth": f"{words}, growth" for name, words in SERIES.items()}
CASES = {"growth": "Growth rates (main)", "usage": "Usage only, levels"}
CASES |= dict.fromkeys(("full", "pre", "post"), "Levels")
SHOCKS = {
    "Ag": "Goods technology",
    "As": "Services technology",
    "ebeta": "Discount factor",
    "egamma": "Taste for goods",
    "eF": "Weight on consumption",
    "target": "Output stock shock",
    "eM": "Input stock shock",
}
RATIOS = {
    "f": "Output inventories, F",
    "m": "Input inventories, M",
    "k_g": "Capital in goods, K_g",
    "k_s": "Capital in services, K_s",
    "y_s": "Services output",
}
PARAMETERS = {
    **{"mu": "μ", "nu": "ν", "phi": "φ", "alpha": "α", "sigma": "σ", "gamma": "γ"},
    **{"beta": "β", "tau": "τ", "theta_g": "θ_g", "theta_s": "θ_s"},
    **{
        f"{name}_{stock}": f"{letter}_{stock}"
        for name, letter in (("delta", "δ"), ("psi", "ψ"), ("zeta", "ζ"))
        for stock in ("Kg", "Ks", "F", "M")
    },
    **{f"rho_{shock}": f"ρ {shock}" for shock in SHOCKS},
    **{f"growth_rho_{shock}": f"second ρ {shock}" for shock in SHOCKS},
    **{
        f"sd_{shock}{suffix}": f"s.d. {shock}{words}, %"
        for shock in SHOCKS
        for suffix, words in (("", ""), ("_pre", " pre"), ("_post", " post"))
    },
    **{f"error_{name}_growth": f"Error in {name}" for name in SERIES},
    "corr_Ag_As": "corr(Ag, As)",
    "elasticity_M": "Elasticity of M and capital, 1 / (1 + ν)",
    "shopping_cost": "Shopping cost, % of goods output",
}
# Two lines fit a narrow panel.
PANELS = {name: "\n".join(label.rsplit(" ", 1)) for name, label in (SERIES | SHOCKS).items()}
RESPONDING = ("Yg", "Ys", "I", "F", "M")
ORDER_NOTE = "What the two technology shocks have in common is counted with goods."
# Those that the abstract's first claim is about.
CLAIMED_FACTS = {
    f"{series}_{moment}": pattern.format(words)
    for series, words in {
        "output_investment": "investment in output inventories",
        "input_investment": "investment in input inventories",
        "output_ratio": "output inventories over goods consumption",
        "input_ratio": "input inventories over goods output",
    }.items()
    for moment, pattern in {"sd": "s.d. of {}", "correlation": "correlation of {} with GDP"}.items()
}
FACTS = {
    "gdp_sd": "s.d. of private GDP's cycle",
    "output_stocks_sd": "s.d. of output inventories around their trend",
    "input_stocks_sd": "s.d. of input inventories around their trend",
    **CLAIMED_FACTS,
}
CAUSES = {
    "inventory_shocks": "Inventory shocks",
    "inventory_parameters": "Inventory parameters and ratios",
    "other_shocks": "Other shocks",
    "other_parameters": "Other parameters and ratios",
}
