"""Equation 23 checked against the paper's own Table 9, whose Census records are confidential."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.sectors.plants.estimators import METHODS, eps_q

SAMPLES = {
    "boxes_to_1987": "Boxes, to 1987",
    "boxes_from_1992": "Boxes, from 1992",
    "coffee": "Coffee",
    "concrete": "Concrete",
    "flour": "Flour",
    "gasoline": "Gasoline",
    "milk_bulk": "Milk, bulk",
    "milk_packaged": "Milk, packaged",
    "sugar": "Sugar",
    "yarn": "Yarn",
    "pooled": "Pooled",
}
_ROUNDING = 0.0005
_PRINTED, _IMPLIED = "ε_Q, printed", "ε_Q, equation 23"


def check_printed_table(published: pd.DataFrame) -> dict[str, object]:
    """Workflow step: each printed ε_Q beside the one that its printed components imply."""
    printed = published.set_index("key")["published"]
    rows = []
    for key, sample in SAMPLES.items():
        for method in METHODS:
            names = [f"eta_p_{method}", "eta_d", "chi", f"eps_q_{method}"]
            eta_p, eta_d, chi, total = printed.reindex([f"sectors.table9.{key}.{n}" for n in names])
            implied = eps_q(eta_p, eta_d, chi)
            # To first order: the two elasticities together, then χ, then the total itself.
            rounding = _ROUNDING * (1 + abs(eta_d - eta_p) + 1)
            rows.append([sample, method.upper(), eta_p, eta_d, chi, total, implied, rounding])
    columns = ["Sample", "Estimator", "η_P", "η_D", "χ", _PRINTED, _IMPLIED, "Rounding allows"]
    table = pd.DataFrame(rows, columns=columns).dropna().reset_index(drop=True)
    gaps = (table[_PRINTED] - table[_IMPLIED]).abs()
    note = (
        "Nothing here is estimated: the plant records of the Census of Manufactures are "
        "confidential. η_P, η_D, χ and the first ε_Q are as Atalay (2017) prints them. The second "
        "ε_Q is χ η_D + (1 − χ) η_P. The last column is the largest gap between the two that "
        "printing to three decimals could cause."
    )
    title = "Equation 23 applied to the printed components of Table 9"
    return {
        "table": Table(title, table, note, digits={_IMPLIED: 4, "Rounding allows": 4}),
        "statistics": {
            "sectors.equation23.largest_gap": gaps.max(),
            "sectors.equation23.beyond_rounding": (gaps > table["Rounding allows"]).sum(),
        },
    }
