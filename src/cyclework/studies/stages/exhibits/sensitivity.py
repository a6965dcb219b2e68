"""Every specification that was tried, by its evidence and by what it implies."""

import pandas as pd

from cyclework.estimate.bayes.estimates import Estimate
from cyclework.estimate.bayes.problem import Problem
from cyclework.exhibits.tables import Table
from cyclework.measure.left_out import observed_recessions
from cyclework.studies.stages.estimate.frequencies import BUSINESS_CYCLE
from cyclework.studies.stages.estimate.results import implications, implications_in_data
from cyclework.studies.stages.estimate.variants import Peak, VariantModes
from cyclework.studies.stages.exhibits.labels import MODELS, observed_series, stalled_note
from cyclework.studies.stages.settings import EXTENDED, MAIN_CASE

_COLUMNS = {
    "observables": "Observables",
    "changes": "Other changes",
    "log_evidence": "Log evidence",
    "varrho": "ϱ",
    "investment": "Investment wedge's part",
    "efficiency": "Efficiency of durables",
    "price": "Price of durables",
    "variance_gdp_sales": "Variance of GDP over sales'",
    "investment_sales": "Corr. of inventory investment with sales",
}


def sensitivity_exhibits(
    estimates: dict[str, Estimate], peaks: VariantModes, sample: pd.DataFrame
) -> dict[str, object]:
    """Workflow step."""
    main = estimates[MAIN_CASE].problem
    cases = {x: Peak.of(estimates[x].problem, estimates[x].modes) for x in (MAIN_CASE, EXTENDED)}
    groups = {"case": cases, "tried": peaks.tried, "observables": peaks.observables}
    before = slice(pd.Period(main.break_period) - 1)
    rows: dict[tuple[str, str], dict] = {("data", "data"): implications_in_data(sample, before)}
    for group, members in groups.items():
        for name, peak in members.items():
            rows[group, name] = {
                "observables": observed_series(peak.problem),
                "changes": _changes(peak.problem, main),
                "log_evidence": peak.log_evidence,
                **implications(peak.economy(), peak.problem.sample),
            }
    index = pd.MultiIndex.from_tuples(rows, names=["group", "specification"])
    data = pd.DataFrame(rows.values(), index, list(_COLUMNS))
    note = (
        "All were chosen after seeing results on these data. Each row is its posterior's highest "
        "mode that the searches found, and no more. * With measurement error. Evidence is by "
        "Laplace's method at that mode, and compares only rows with the same observables. The "
        "wedge's part in GDP, the efficiency wedge and the relative price are percent changes "
        f"over the recession of {observed_recessions(sample)[-1].label}, less mean growth. The "
        "last two columns are of cycles of {}-{} quarters before the break.".format(*BUSINESS_CYCLE)
        + stalled_note({name: x.converged for each in groups.values() for name, x in each.items()})
    )
    names = {("data", "data"): "Data"} | {("case", case): MODELS[case] for case in cases}
    display = data.set_axis([names.get(key, key[1].replace("_", " ")) for key in index])
    digits = dict.fromkeys(_COLUMNS.values(), 1) | dict.fromkeys(list(_COLUMNS.values())[-2:], 2)
    table = Table(
        "The specifications that were tried",
        data,
        note,
        digits,
        display.rename(columns=_COLUMNS).rename_axis("Specification"),
    )
    numbers = data.drop(columns=["observables", "changes"]).astype(float).stack().dropna()
    statistics = {f"stages.sensitivity.{'.'.join(key)}": x for key, x in numbers.items()}
    return {"table": table, "statistics": statistics}


def _changes(problem: Problem, main: Problem) -> str:
    cost = problem.priors.get("psi_K_1")
    changes = [f"adjustment costs ({cost.distribution} prior)"] if cost else []
    first = next((name for name in main.priors if name.startswith("T_")), None)
    if first and (prior := problem.priors.get(first)) and prior != main.priors[first]:
        changes.append(f"prior s.d. of T {prior.sd:g}" if prior.sd else f"{prior.distribution} T")
    if problem.shock_scales != main.shock_scales:
        changes.append("own units of shocks")
    return ", ".join(changes)
