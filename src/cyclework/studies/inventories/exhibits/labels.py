"""What a reader sees in place of the model's names."""

from cyclework.estimate.bayes.fitted import Fitted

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
    **{f"sd_{shock}": f"s.d. {shock}, %" for shock in SHOCKS},
    "corr_Ag_As": "corr(Ag, As)",
    "shopping_cost": "Shopping cost, % of goods output",
}
# Two lines fit a narrow panel.
PANELS = {name: "\n".join(label.rsplit(" ", 1)) for name, label in (SERIES | SHOCKS).items()}
RESPONDING = ("Yg", "Ys", "I", "F", "M")
ORDER_NOTE = "What the two technology shocks have in common is counted with goods."


def case_label(fit: Fitted) -> str:
    return f"Usage only, {fit.span}" if fit.problem.model_options["usage"] else fit.span
