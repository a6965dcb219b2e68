"""What readers see in place of the pipeline's names."""

STAGE_OF = {"aP": "Primary", "aM": "Intermediate", "aF": "Final"}
CAUSES = {a: f"{stage}-stage productivity" for a, stage in STAGE_OF.items()} | {"aN": "Labor wedge"}

CASE_LABELS = {"persistent_growth": "Persistent growth (ours)", "ar1": "AR(1), as in the paper"}

SERIES = {
    **{shock: f"{stage} shock" for shock, stage in STAGE_OF.items()},
    "aN": "Labor wedge",
    "vP": "Primary stocks",
    "vM": "Intermediate stocks",
    "Y": "Final output",
    "sales": "Final sales",
    "N": "Hours",
    "sales_growth": "Sales growth",
    "vP_growth": "Primary stock growth",
    "vM_growth": "Intermediate stock growth",
    "N_growth": "Hours growth",
}

# Each parameter's symbol and meaning.
PARAMETERS = {
    "beta": ("β", "Discount factor"),
    "sigma": ("σ", "Curvature of utility in consumption"),
    "delta": ("δ", "Depreciation of capital"),
    "hours": ("N", "Share of time at work"),
    "gamma": ("γ", "Gross growth per person"),
    "theta": ("θ", "Capital's share, primary"),
    "eta": ("η", "Labor's share, primary"),
    "xi": ("ξ", "Capital's share of value added, intermediate"),
    "alpha": ("α", "Capital's share of value added, final"),
    "share_M": ("s_M", "Primary goods' share of intermediate output"),
    "share_F": ("s_F", "Intermediate goods' share of final output"),
    "stock_P": ("v_P / Y", "Primary stocks over output"),
    "stock_M": ("v_M / Y", "Intermediate stocks over output"),
    "chi": ("χ", "Exponent of leisure"),
    "psi": ("ψ", "CES curvature, intermediate"),
    "epsilon": ("ε", "CES curvature, final"),
    "kappa_k": ("κ_k", "Capital adjustment cost"),
    "kappa_n": ("κ_n", "Labor adjustment cost"),
    **{f"rho_{a}": (f"ρ_{a[1]}", f"Persistence, {stage.lower()}") for a, stage in STAGE_OF.items()},
    **{
        f"growth_rho_{a}": (f"ρ_{a[1]} of growth", f"Persistence of growth, {stage.lower()}")
        for a, stage in STAGE_OF.items()
    },
    "rho_aN": ("ρ_N", "First root of the labor wedge"),
    "growth_rho_aN": ("ρ_N of growth", "Second root of the labor wedge"),
    "sd_aN": ("s.d. N", "Innovation, labor wedge"),
    "error_vM_growth": ("Error in v_M growth", "Measurement error"),
    **{f"sd_{a}": (f"s.d. {a[1]}", f"Innovation, {s.lower()}") for a, s in STAGE_OF.items()},
    **{
        f"corr_a{first}_a{second}": (f"corr. {first}, {second}", "Correlation of innovations")
        for first, second in ("PM", "PF", "MF", "PN", "MN", "FN")
    },
}

SYMBOLS = {
    name + suffix: symbol + words
    for name, (symbol, _) in PARAMETERS.items()
    for suffix, words in (("", ""), ("_pre", ", before"), ("_post", ", after"))
}
