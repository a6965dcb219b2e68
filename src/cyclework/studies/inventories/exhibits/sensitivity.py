"""The table of complements against substitutes."""

import pandas as pd

from cyclework.dsge.analysis import spectra
from cyclework.estimate.bayes.results.alternatives import peak_cautions
from cyclework.estimate.bayes.results.estimates import Estimate
from cyclework.exhibits.tables import Table
from cyclework.studies.inventories.data.samples import BAND_PASS
from cyclework.studies.inventories.estimate.problems import Specification
from cyclework.studies.inventories.estimate.signs import SIGNS, results_by_sign
from cyclework.studies.inventories.settings import ProblemSettings, SensitivitySettings

_COLUMNS = {
    "evidence": "Evidence",
    "nu": "ν",
    "mu": "μ",
    "inventory_shocks_share": "Inventory shocks, % of GDP's cycle",
    "input_stocks_sd": "S.d. of M, %",
    "input_stocks_sd_data": "In the data",
}


def sensitivity_exhibits(
    estimates: dict[str, Estimate],
    series: pd.DataFrame,
    capital: pd.DataFrame,
    stated: ProblemSettings,
    settings: SensitivitySettings,
    cycle: tuple[float, float],
    seed: int,
) -> dict[str, object]:
    """Workflow step."""
    specification, window = Specification(series, capital, stated), spectra.band(*cycle)
    data, peaks = results_by_sign(specification, estimates, settings, window, seed)
    words = {each.name: each.label for each in settings.tried}
    display = data.rename(index=words, columns=_COLUMNS).rename_axis(["Specification", "Sign"])
    note = (
        "Each row is at the highest mode that the searches found. Evidence is the log marginal "
        "likelihood, by Laplace's method, less that of the same specification with complements; it "
        "is empty if a Hessian is not positive definite. The s.d. of input inventories M is the "
        "median of simulated samples, which lose a trend as the data do. The band-pass keeps "
        f"{BAND_PASS[0]} to {BAND_PASS[1]} quarters."
        + peak_cautions({f"{words[name]}, {sign}": x for (name, sign), x in peaks.items()})
    )
    title = "Are input inventories and capital complements or substitutes?"
    digits = dict.fromkeys(display, 1) | {"ν": 2, "μ": 2}
    statistics = {
        f"inventories.sensitivity.{name}{'' if sign == SIGNS[0] else f'.{sign}'}.{key}": value
        for (name, sign, key), value in data.stack().dropna().items()
    }
    return {"table": Table(title, data, note, digits, display), "statistics": statistics}
