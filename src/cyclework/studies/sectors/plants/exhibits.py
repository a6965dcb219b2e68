"""Table 9: estimated from a user's plant file, and checked against its own printed components."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.errors import DataError
from cyclework.exhibits.tables import Table, format_cell
from cyclework.studies.sectors.exhibits.notes import keyed
from cyclework.studies.sectors.plants.data import plant_variables, read_plants
from cyclework.studies.sectors.plants.estimate import METHODS, POOLED, eps_q, estimate_plants
from cyclework.studies.sectors.settings import PlantSettings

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
_WEAK_F = 10
_HEADINGS = {
    **{f"eta_p_{method}": f"η_P, {method.upper()}" for method in METHODS},
    "chi": "χ",
    "eta_d": "η_D",
    **{f"eps_q_{method}": f"ε_Q, {method.upper()}" for method in METHODS},
}
_NOTE = (
    "After Atalay (2017), Table 9, from records of single plants. η_P is a plant's elasticity "
    "between materials and other inputs (equation 22), within industry and year. FE adds plant "
    "effects. IV uses the mean log prices of output and materials at the industry's other plants "
    "within {radius_miles:g} miles, and leaves out plants that have none of them, or all, that "
    "near. η_D is the elasticity of demand (equation 24), with average cost as the instrument. "
    "χ is the dispersion of materials shares, "
    "averaged over records, and ε_Q = χ η_D + (1 − χ) η_P (equation 23). Parentheses hold "
    "heteroskedasticity-robust standard errors, and brackets {level:.0%} percentile intervals from "
    "{draws:,} bootstrap draws of each industry's plants. † marks a first-stage F below {weak}: "
    "the instruments are then weak, and the errors and intervals that rest on them unreliable. A "
    "cell is empty where the records, or those of some draw, do not identify it."
)


def table9(plants: Path, settings: PlantSettings, seed: int) -> dict[str, object]:
    """Workflow step: the table, and its numbers as statistics.

    They take the scorecard's keys only if the file's industries are named as the paper's ten are.
    """
    records = read_plants(plants, settings.file_options)
    keys = _keys([*records["industry"].unique(), POOLED], plants)
    variables = plant_variables(records, settings.radius_miles)
    numbers = estimate_plants(variables, settings.draws, settings.level, seed)
    if np.isnan(numbers.loc[POOLED, "eta_p_ols"]):
        raise DataError(
            f"In {plants}, relative prices do not vary among the plants of an industry and year, "
            "so nothing can be estimated. Give several plants, with their own quantities, for each."
        )
    table = Table(
        "Components of the industry-level elasticity of substitution",
        numbers,
        _NOTE.format(**settings.model_dump(), weak=_WEAK_F),
        display=pd.DataFrame(line for row in numbers.iterrows() for line in _shown(*row)),
    )
    prefix = "table9" if set(keys.values()) == set(SAMPLES) else "plants"
    return {"table": table, "statistics": keyed(prefix, numbers[np.isfinite(numbers)].rename(keys))}


def _keys(samples: list[str], path: Path) -> dict[str, str]:
    keys = [re.sub(r"\W+", "_", sample.casefold()).strip("_") for sample in samples]
    if alike := [sample for sample, key in zip(samples, keys, strict=True) if keys.count(key) > 1]:
        raise DataError(
            f"In {path}, the industries {', '.join(alike)} differ only in case or punctuation, or "
            f"take the name of the row {POOLED}. Rename them, or spell one industry in one way."
        )
    return dict(zip(samples, keys, strict=True))


def _shown(sample: str, row: pd.Series) -> list[dict[str, str]]:
    """An industry's estimates, and under them their errors or intervals."""
    above, below = {"Sample": sample}, {"Sample": ""}
    for name, heading in _HEADINGS.items():
        is_weak = row.get(f"{name}_f", np.inf) < _WEAK_F
        above[heading] = format_cell(row[name], 3) + "†" * int(is_weak)
        if f"{name}_se" in row:
            below[heading] = f"({format_cell(row[f'{name}_se'], 3)})" * int(pd.notna(row[name]))
        else:
            low, high = (format_cell(row[f"{name}_{end}"], 3) for end in ("low", "high"))
            below[heading] = f"[{low}, {high}]" if low else ""
    for method in METHODS:
        above[f"N, {method.upper()}"] = f"{row[f'eta_p_{method}_n']:,.0f}"
    return [above, below]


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
