"""Section I.D's example. It needs no data."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.sectors.estimate.calibration import solved_responses
from cyclework.studies.sectors.exhibits.robustness import SIX_ROWS, Row
from cyclework.studies.sectors.settings import Example, Parameters

_LABELS = {
    "eps_m": "ε_M",
    "eps_d": "ε_D",
    "eps_q": "ε_Q",
    "own": "Own shock",
    "own_formula": "Own, formula",
    "common": "Common shock",
    "common_formula": "Common, formula",
    "common_printed": "Common, as printed",
    "correlation": "Output correlation",
}


def example_table(example: Example, parameters: Parameters) -> dict[str, object]:
    """Workflow step: the general model's responses beside the closed forms."""
    mu, configured = example.mu, Row(parameters.eps_m, parameters.eps_d, parameters.eps_q)
    data = pd.DataFrame(
        row._asdict()
        | solved_responses(example, parameters.model_copy(update=row._asdict()))._asdict()
        for row in dict.fromkeys([configured, *SIX_ROWS])
    )
    data["own_formula"] = mu * data["eps_m"] + (1 - mu) * data["eps_d"]
    data["common_formula"] = (1 + mu * (data["eps_q"] - 1)) / (1 - mu)
    data["common_printed"] = 1 / (1 - mu) ** 2
    data = data[list(_LABELS)]
    note = (
        f"After Atalay (2017), section I.D: {example.industries} like industries without capital, "
        f"each spending μ = {mu:g} of its revenue evenly on all. No data are used. Own: the "
        "percent by which an industry's output outgrows the others' after 1% more productivity of "
        "its own. Common: its growth after 1% more in all. Both come from the model and from "
        "formulas: μ ε_M + (1 − μ) ε_D, and (1 + μ (ε_Q − 1)) / (1 − μ). Equation 12 prints the "
        "second as 1 / (1 − μ)², in error. The correlation is that of two industries' output when "
        "shocks are independent."
    )
    gaps = data[["own", "common"]].to_numpy() - data[["own_formula", "common_formula"]].to_numpy()
    title = "Why the elasticities matter: a symmetric economy"
    return {
        "table": Table(title, data, note, 2, data.rename(columns=_LABELS)),
        "statistics": {"sectors.example.formula_gap": abs(gaps).max()},
    }
