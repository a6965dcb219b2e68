"""The exhibits of a study's checks, with its cases side by side. See docs/checks.md."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.estimate.bayes.checks.forecasts import BVAR_LAGS, TIGHTNESS
from cyclework.estimate.bayes.checks.sensitivity import MAX_NARROWING, MAX_SHIFT
from cyclework.estimate.bayes.checks.summary import Checks
from cyclework.estimate.bayes.verdicts import BORDERLINE, ERRORS, USES
from cyclework.estimate.monte_carlo import Drawn
from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.posteriors import AS_NAMED, Labels, cautioned
from cyclework.exhibits.tables import Table, format_cell, with_bands
from cyclework.style import COLORS

_FARTHEST = 4.0  # half-widths of a band; a fact beyond is drawn at the edge
_PREDICTIVE_METHOD = (
    "Each posterior draw gives one simulated sample with the data's dates, gaps and measurement "
    "errors, measured as the data are. Innovations are one-step forecast errors. A fact is "
    "rejected if its two-sided p-value is below 0.05 over the number of facts (or of innovations), "
    "and borderline if other draws could put it on either side of that."
)
_NOT_SIMULATED = "Not checked: with a unit root, a simulation has no start."


class CheckedCase(NamedTuple):
    label: str  # as a reader knows the case
    prefix: str  # of its statistics, such as "stages" or "stages.extended"
    checks: Checks


def check_exhibits(
    cases: Sequence[CheckedCase],
    name: str,
    labels: Labels = AS_NAMED,
    statistics: Mapping[str, float] | None = None,
) -> dict[str, object]:
    """The products of `check_files`. `labels` are for parameters and series.

    `statistics` are the study's own, to be written with the checks'. If no case has forecasts,
    their table is None.
    """
    fits = _stacked({case.label: _fit(case.checks, labels) for case in cases})
    exhibits = {
        "checks": _summary_table(cases, name, labels),
        "forecasts_table": _forecast_table(cases, name),
        "predictive": _predictive_table(fits, name),
        "predictive_figure": _predictive_figure(fits, name),
        "prior_sensitivity": _sensitivity_table(cases, name, labels),
        "evidence": _evidence_table(cases, name),
        "specifications": _results_table(cases, name),
        "statistics": dict(statistics or {})
        | {
            f"{case.prefix}.{key}": value if key.startswith("forecast.") else Drawn(value)
            for case in cases
            for key, value in case.checks.statistics.items()
            if not key.startswith("posterior.")  # `posterior_statistics` has those
        },
    }
    estimates = {case.label: case.checks.estimate for case in cases}
    return cautioned(exhibits, estimates, spared=("checks", "forecasts_table"))


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["case"]).reset_index()


def _once(column: pd.Series) -> pd.Series:
    return column.mask(column.duplicated(), "")


def _summary_table(cases: Sequence[CheckedCase], name: str, labels: Labels) -> Table:
    data = _stacked({case.label: _named(case.checks, labels).summary for case in cases})
    failed = data["case"].isin([case.label for case in cases if case.checks.estimate.gate_caution])
    withheld = failed & data["check"].isin(USES)
    data.loc[withheld, ["verdict", "statement"]] = "withheld", "The chains fail a gate."
    columns = {"Case": _once(data["case"]), "Check": data["check"].str.capitalize()}
    display = pd.DataFrame(
        columns | {"Verdict": data["verdict"], "What follows": data["statement"]}
    )
    note = (
        "Convergence and divergences are gates, which say whether the computation can be trusted. "
        "The other checks say what a model should be used for, and are no score. A borderline "
        f"result is within {ERRORS} Monte Carlo errors of its limit. A miss is in standard "
        "deviations of the model's simulations. The other tables of checks have the details."
    )
    return Table(f"What the estimates should be used for: {name}", data, note, display=display)


def _named(checks: Checks, labels: Labels) -> Checks:
    tables = {x: getattr(checks, x).rename(labels) for x in ("innovations", "sensitivity")}
    return replace(checks, **tables)


def _forecast_table(cases: Sequence[CheckedCase], name: str) -> Table | None:
    scored = {x.label: x.checks.forecasts for x in cases if x.checks.forecasts is not None}
    if not scored:
        return None
    data = _stacked(scored)
    display = pd.DataFrame({"Case": _once(data["case"])})
    display["Tested on"], display["Periods"] = data["first"] + "-" + data["last"], data["periods"]
    for rival, words in (("ar2", "Less the better AR(2)"), ("bvar", "Less a BVAR")):
        display[words] = [
            f"{format_cell(gap, 2)} ({format_cell(se, 2)})".removesuffix(" ()")
            for gap, se in data[[f"gap_{rival}", f"se_{rival}"]].to_numpy()
        ]
    display["That AR(2) is of"] = np.where(data["ar2_in_growth"], "the changes", "the series")
    note = (
        "The model's one-step log score less the rival's, per period, for all its series jointly; "
        "Newey-West standard errors in parentheses. Below zero, the model forecasts worse. "
        "Parameters, means and trends are those of the periods before the test, and both sides "
        "take theirs as known. An AR(2) is fitted to each series, and another to its changes; the "
        f"BVAR has {BVAR_LAGS} lags and a Minnesota prior of tightness {TIGHTNESS}."
    )
    return Table(f"Forecasts out of sample: {name}", data, note, display=display)


def _fit(checks: Checks, labels: Labels) -> pd.DataFrame:
    innovations = checks.innovations.rename(
        lambda series: f"Autocorrelation of innovations: {labels.get(series, series)}"
    )
    return pd.concat([checks.facts, innovations])


def _verdicts(fits: pd.DataFrame) -> pd.Series:
    place = fits["inside"].map({True: "inside", False: "outside"})
    return place.mask(fits["rejected"], "rejected").mask(fits[BORDERLINE], BORDERLINE)


def _predictive_table(fits: pd.DataFrame, name: str) -> Table:
    title = f"Posterior predictive checks: {name}"
    if fits.empty:
        return Table(title, fits[["case"]], _NOT_SIMULATED)
    display = pd.DataFrame(
        {
            "Case": _once(fits["case"]),
            "Fact": fits["fact"],
            "Data": fits["data"],
            "Model (90% band)": with_bands(fits[["model", "low", "high"]], 2),
            "p": fits["p_value"],
            "Verdict": _verdicts(fits),
        }
    )
    return Table(title, fits, _PREDICTIVE_METHOD, {"Data": 2}, display)


def _predictive_figure(fits: pd.DataFrame, name: str) -> Figure:
    title = f"The data against the model's range: {name}"
    if fits.empty:
        with draw(title, _NOT_SIMULATED, size=(7, 0.6)) as figure:
            figure.axes[0].set_axis_off()
        return figure
    facts, cases = list(fits["fact"].unique()), fits["case"].unique()
    middle, half = (fits["low"] + fits["high"]) / 2, (fits["high"] - fits["low"]) / 2
    drawn = fits.assign(
        x=((fits["data"] - middle) / half).fillna(0.0).clip(-_FARTHEST, _FARTHEST),
        y=fits["fact"].map(facts.index),
        verdict=_verdicts(fits),
    )
    marks = {"inside": ("o", COLORS[0]), "outside": ("s", COLORS[5]), "rejected": ("X", COLORS[2])}
    marks[BORDERLINE] = "D", COLORS[1]
    note = (
        "Each row is scaled so that the model's 90% band is the gray strip. The mark is the data, "
        f"drawn at the edge if farther than that. {_PREDICTIVE_METHOD}"
    )
    size = (4.6 + 1.9 * len(cases), 1.5 + 0.2 * len(facts))
    with draw(title, note, 1, len(cases), size, sharey=True) as figure:
        for axes, case in zip(figure.axes, cases, strict=True):
            axes.axvspan(-1, 1, color="0.88", linewidth=0)
            for verdict, (marker, color) in marks.items():
                rows = drawn[(drawn["case"] == case) & (drawn["verdict"] == verdict)]
                axes.scatter(
                    rows["x"],
                    rows["y"],
                    22,
                    color,
                    marker=marker,
                    label=f"Data {verdict}",
                    zorder=3,
                )
            axes.set(title=case, xlim=(-_FARTHEST - 0.4, _FARTHEST + 0.4), ylim=(len(facts), -1))
            axes.set_xticks([-2.6, 0, 2.6], ["lower", "band", "higher"])
            axes.set_yticks(range(len(facts)), facts)
            axes.tick_params(length=0)
            axes.grid(axis="y", color="0.93", linewidth=0.5)
        figure.legend()
    return figure


def _sensitivity_table(cases: Sequence[CheckedCase], name: str, labels: Labels) -> Table:
    data = _stacked({case.label: case.checks.sensitivity for case in cases})
    shown = data[(data["kind"] == "result") | data["sensitive"] | data[BORDERLINE]]
    display = pd.DataFrame(
        {
            "Case": _once(shown["case"]),
            "Kind": shown["kind"],
            "Quantity": [labels.get(each, each) for each in shown["quantity"]],
            "Median": [f"{value:z.3g}".replace("-", "−") for value in shown["median"]],
            "Shift": shown["shift"],
            "Narrowing": shown["narrowing"],
            "Sensitive": np.select(
                [shown[BORDERLINE], shown["sensitive"]], [BORDERLINE, "yes"], "no"
            ),
        }
    )
    note = (
        "What doubling the prior's weight would do, by power-scaling the draws. Shift: of the "
        "center, in posterior standard deviations. Narrowing: the fall in the log of the spread, "
        f"which is 0.35 if the data say nothing. Sensitive: a shift beyond {MAX_SHIFT} or a "
        f"narrowing beyond {MAX_NARROWING}. Of the parameters, only those near or beyond a limit "
        "are shown; the CSV file has all."
    )
    return Table(f"Sensitivity to the priors: {name}", data, note, 2, display)


def _results_table(cases: Sequence[CheckedCase], name: str) -> Table:
    every = _stacked({case.label: case.checks.sensitivity for case in cases})
    data = every.loc[every["kind"] == "result", ["case", "quantity", "median", "low", "high"]]
    cells = data.assign(cell=with_bands(data[["median", "low", "high"]], 2))
    wide = cells.pivot(index="quantity", columns="case", values="cell")
    display = wide.loc[data["quantity"].unique(), data["case"].unique()].rename_axis("Result")
    note = (
        "Each result is computed at each draw that the checks use, and these are its median and "
        "90% band. A figure from all the draws, or from a median response, can differ slightly."
    )
    return Table(f"The main results under each specification: {name}", data, note, display=display)


def _evidence_table(cases: Sequence[CheckedCase], name: str) -> Table:
    estimates = [case.checks.estimate for case in cases]
    samples = [each.problem.sample for each in estimates]
    data = pd.DataFrame(
        {
            "case": [case.label for case in cases],
            "series": [sample.shape[1] for sample in samples],
            "log_evidence": [each.diagnostics.log_marginal_likelihood for each in estimates],
            "standard_error": [each.diagnostics.log_marginal_likelihood_se for each in estimates],
        }
    )
    same_data = pd.Series([[sample.equals(x) for x in samples].index(True) for sample in samples])
    peers = data["log_evidence"].groupby(same_data)
    data["less_best"] = (data["log_evidence"] - peers.transform("max")).where(
        peers.transform("size") > 1
    )
    columns = ["Case", "Series", "Log evidence", "Standard error", "Less the best on its data"]
    note = (
        "The evidence is the marginal likelihood, by bridge sampling. It compares only cases that "
        "are fitted to the same data, so the last column is empty for a case that has no peer."
    )
    return Table(
        f"Evidence for each specification: {name}", data, note, 2, data.set_axis(columns, axis=1)
    )
