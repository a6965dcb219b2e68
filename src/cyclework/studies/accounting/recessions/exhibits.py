"""Whether each US recession's leading wedge is the same under both papers' methods."""

import pandas as pd

from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import Result
from cyclework.studies.accounting.estimate.wedges import Decomposition
from cyclework.studies.accounting.exhibits.tables import METHOD, PHI
from cyclework.studies.accounting.exhibits.terms import case_name
from cyclework.studies.accounting.settings import WEDGES


def method_exhibits(
    samples: dict[str, pd.DataFrame],
    ckm2007: dict[str, WedgeFit],
    bckm2016: dict[str, WedgeFit],
    sample_of: dict[str, str],
) -> dict[str, object]:
    """Workflow step. A recession's statistics are under `methods` for the first case that covers
    it, and under `second_sample` for the other."""
    rows, bases = {}, []
    for case, name in sample_of.items():
        fits = {"ckm2007": ckm2007[case], "bckm2016": bckm2016[case]}
        for method, fit in fits.items():
            result = Result.of(case, samples[name], fit, jobs=[], coverage=0)
            for label, episode in result.recessions.items():
                rows[label, case, method] = _row(result.decompose(episode))
        trends = " and ".join(f"{fit.economy.technology_growth:.2%}" for fit in fits.values())
        bases.append(f"{case_name(case)}, with trends of {trends} a year. {result.basis}")
    data = pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows))
    data = data.rename_axis(["recession", "case", "method"])
    data = data.loc[sorted(data.index, key=lambda row: row[0])]

    again = data.index.droplevel("case").duplicated()
    statistics = {
        f"accounting.{kind}.{label.partition('-')[0]}.{method}.{wedge}": row[f"phi_{wedge}"]
        for kind, part in (("methods", data[~again]), ("second_sample", data[again]))
        for (label, _, method), row in part.dropna(subset="verdict").iterrows()
        for wedge in WEDGES
    }
    note = (
        f"Data is detrended output per person at the trough (the peak = 100). {PHI} The method "
        "BCKM 2016 has the calibration, adjustment cost and anchored trend of Brinca, Chari, Kehoe "
        f"and McGrattan (2016). Absurd paths get no verdict. {METHOD} {' '.join(bases)}"
    )
    display = data.rename(index=case_name, level="case").rename(index=case_name, level="method")
    display = display.reset_index().rename(columns=lambda x: x.capitalize().replace("Phi_", "φ "))
    title = "The leading wedge in every NBER recession, under both methods"
    return {"table": Table(title, data, note, 2, display), "statistics": statistics}


def _row(parts: Decomposition) -> dict[str, object]:
    shares = parts.phi.loc["output"].add_prefix("phi_")
    return {"data": parts.at_trough.loc["data", "output"], **shares, "verdict": parts.verdict}
