"""The 2016 paper's Tables 1, 2 and 5, and how far each country's verdict holds."""

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.countries.settings import AT_PUBLISHED, AUTHORS, CountrySettings
from cyclework.studies.accounting.estimate.results import keyed
from cyclework.studies.accounting.estimate.wedges import SHOWN
from cyclework.studies.accounting.exhibits.figures import STYLES
from cyclework.studies.accounting.exhibits.tables import LINEAR_CHECK, METHOD, PHI
from cyclework.studies.accounting.exhibits.terms import CHANGES
from cyclework.studies.accounting.settings import WEDGES
from cyclework.studies.accounting.verdict import RULE, Verdict, tally, verdict
from cyclework.style import line_style

AVERAGE = "average"

_PRINTED = WEDGES[:3]  # the paper's tables leave out the government wedge
_SCORED = ("main", "printed_trend")  # the runs that the scorecard reads
_US_ROWS = {AUTHORS: "US, the authors' sample", AT_PUBLISHED: "US, their sample and estimate"}
_RUNS = {
    "main": "2016 method",
    "with_taxes": "Sales taxes left in",
    "printed_trend": "The paper's trend",
    "ckm2007": "2007 method",
}
_BASIS = (
    "After Brinca, Chari, Kehoe and McGrattan (2016), at our estimates. Series are from the OECD, "
    "per person aged 15-64 and net of sales taxes. Unlike the paper's, they do not count consumer "
    "durables as capital; the authors' US sample does."
)


def country_exhibits(
    runs: dict[str, pd.DataFrame], published: pd.DataFrame, settings: CountrySettings
) -> dict[str, object]:
    """Workflow step. `runs` are those of `country_accounts`, and `published` is Table 1."""
    found = {
        name: _with_average(table.set_index("country"), settings) for name, table in runs.items()
    }
    main, (first, last) = found["main"], (settings.episode.first, settings.episode.last)
    names = {code: country.name for code, country in settings.members.items()}
    names |= {AVERAGE: "Average"} | _US_ROWS
    printed = printed_phi(published)

    def table(
        title: str, statistics: dict[str, str], wedges: tuple, note: str, digits: int
    ) -> Table:
        columns = {
            f"{statistic}.{variable}.{wedge}": f"{variable.capitalize()}{label}: {wedge}"
            for statistic, label in statistics.items()
            for variable in SHOWN
            for wedge in wedges
        }
        data = main[[key for key in main if key.split(".")[0] in statistics]]
        display = main[list(columns)].rename(index=names, columns=columns).rename_axis("Country")
        note = f"{note} The CSV file has the government wedge too. {METHOD} {_BASIS}"
        return Table(title, data, note, digits, display)

    troughs = ", ".join(f"{code} {each.trough}" for code, each in settings.members.items())
    cycles = (
        "Each wedge's path alone against the data, over the whole sample, logged and HP-filtered."
    )
    judged = main.index.drop([AVERAGE, AT_PUBLISHED], errors="ignore")
    verdicts = {code: _verdict(found, code) for code in judged}
    statistics = _statistics(found, printed, list(settings.members))
    statistics |= keyed("verdict", tally(verdicts[code] for code in settings.members))
    return {
        "phi": table(
            f"Table 1. Each wedge's share of the fit, {first} to {last}",
            {"phi": ""},
            _PRINTED,
            PHI,
            2,
        ),
        "changes": table(
            f"Tables 2A-C. Percent change from {first} to the trough",
            {"change": ""},
            ("data", *_PRINTED),
            f"In the data and with each wedge alone, detrended. The troughs: {troughs}.",
            1,
        ),
        "deviations": table(
            "Tables 5A-C. Standard deviations, relative to the data's",
            {"relative_sd": ""},
            _PRINTED,
            cycles,
            2,
        ),
        "correlations": table(
            "Tables 5A-C. Correlations with the data", {"correlation": ""}, _PRINTED, cycles, 2
        ),
        "verdicts": _verdict_table(found, verdicts, printed, names, statistics),
        "parameters": _parameter_table(main, names, settings),
        "figure": _figure(main.loc[list(settings.members)], printed, names, f"{first} to {last}"),
        "statistics": keyed("accounting.countries", statistics),
    }


def leaders(run: pd.DataFrame) -> pd.Series:
    """The wedge with the highest φ for output; missing where the paths are absurd."""
    return _output_phi(run).idxmax(axis=1).where(run["absurd"] == 0)


def _verdict(runs: dict[str, pd.DataFrame], code: str) -> Verdict:
    """The other runs are its changes."""
    shares = {
        name: None if run.loc[code, "absurd"] else _output_phi(run).loc[code]
        for name, run in runs.items()
        if code in run.index
    }
    if (phi := shares.pop("main")) is None:
        return Verdict((), "the paths are absurd")
    parts = {wedge: runs["main"].loc[code, f"change.output.{wedge}"] for wedge in WEDGES}
    return verdict(phi, parts, {CHANGES[name]: each for name, each in shares.items()})


def _output_phi(run: pd.DataFrame) -> pd.DataFrame:
    return run[[f"phi.output.{wedge}" for wedge in WEDGES]].set_axis(WEDGES, axis=1)


def _with_average(run: pd.DataFrame, settings: CountrySettings) -> pd.DataFrame:
    members = run.loc[list(settings.members)]
    average = members.filter(like=".").mean().to_frame(AVERAGE).T
    return pd.concat([members, average, run.drop(members.index)]).rename_axis("country")


def printed_phi(published: pd.DataFrame) -> pd.DataFrame:
    """Output's φ by country. The government wedge has what the three printed ones leave."""
    keys = published["key"].str.extract(r"countries\.(?P<country>\w+)\.phi\.output\.(?P<wedge>\w+)")
    rows = keys.assign(phi=published["published"]).dropna()
    printed = rows.pivot_table("phi", "country", "wedge")[list(_PRINTED)]
    return printed.assign(government=1 - printed.sum(axis=1))


def _statistics(
    runs: dict[str, pd.DataFrame], printed: pd.DataFrame, codes: list[str]
) -> dict[str, float]:
    """A run's name ends its keys, but for the main one's."""
    values: dict[str, float] = {}
    theirs = printed.loc[printed.index.intersection(codes)]
    for name, run in runs.items():
        kept = run if name in _SCORED else run.filter(like="phi.output")
        own = {f"{code}.{key}": x for (code, key), x in kept.stack().dropna().items()}
        best = leaders(run)
        if len(theirs):
            errors = (_output_phi(run).loc[theirs.index] - theirs)[list(_PRINTED)]
            own["phi_error"] = errors.abs().to_numpy().mean()
            own["as_printed"] = (best[theirs.index] == theirs.idxmax(axis=1)).sum()
        own["as_main"] = (best[codes] == leaders(runs["main"])[codes]).sum()
        values |= {key if name == "main" else f"{key}_{name}": x for key, x in own.items()}
    values["rough"] = runs["main"].loc[codes, "rough"].sum()
    return values | {"count": len(codes), "count_printed": len(theirs)}


def _verdict_table(
    runs: dict[str, pd.DataFrame],
    verdicts: dict[str, Verdict],
    printed: pd.DataFrame,
    names: dict[str, str],
    s: dict[str, float],
) -> Table:
    rows = pd.Index(verdicts, name="country")
    data = pd.DataFrame(index=rows)
    shown = pd.DataFrame({"Verdict": [each.label for each in verdicts.values()]}, rows)
    columns = {"printed": (printed.idxmax(axis=1), printed.max(axis=1))}
    columns |= {name: (leaders(run), _output_phi(run).max(axis=1)) for name, run in runs.items()}
    for name, (wedges, shares) in columns.items():
        data[name], data[f"{name}_phi"] = wedges, shares.where(wedges.notna())
        cells = wedges.dropna() + shares[wedges.notna()].map(" {:.2f}".format)
        shown[_RUNS.get(name, "Printed")] = cells.reindex(rows, fill_value="")
    data["verdict"] = shown["Verdict"]
    data["rough"] = runs["main"]["rough"] == 1
    shown["Linear model"] = data["rough"].map({True: "rough", False: ""})
    data["reason"] = shown["Why"] = [each.reason for each in verdicts.values()]
    endings = {name: "" if name == "main" else f"_{name}" for name in runs}
    scores = "; ".join(
        f"{_RUNS[name]}, {s[f'phi_error{end}']:.3f} and {s[f'as_printed{end}']:.0f}"
        for name, end in endings.items()
        if s["count_printed"]
    )
    note = (
        f"{RULE} The parts are those of Table 2. Beside the verdict stand the wedge with "
        "the highest φ for output and that φ: as printed, under the 2016 method, and with one "
        "change to it. A cell is empty if that run was not made or its paths are absurd. "
        f"{LINEAR_CHECK} That changes no verdict here, since the recipe is the paper's. "
        + f"The mean absolute gap from the three printed φ, and how many of {s['count_printed']} "
        f"countries have the printed leader: {scores}. " * bool(scores) + _BASIS
    )
    display = shown.rename(index=names).rename_axis("Country")
    return Table("The verdict on each country, and what it rests on", data, note, 2, display)


def _parameter_table(main: pd.DataFrame, names: dict[str, str], settings: CountrySettings) -> Table:
    labels = {
        "periods": "Quarters",
        "population_growth": "Population growth",
        "technology_growth": "Trend growth",
        "adjustment_cost_quarterly": "Adjustment cost",
        "objective": "Objective",
        "times_found": "Searches at the optimum",
        "linear_error": "Linear error",
    }
    data = main[list(labels)].drop(AVERAGE)
    unanchored = main.index[main["anchored"] == 0]
    note = (
        f"Samples end in {settings.sample.last}. Growth rates are yearly, and the adjustment cost "
        f"is for quarterly rates. Each estimate is the best of {settings.starts} searches; a lower "
        f"objective is better. {LINEAR_CHECK}"
    )
    if len(unanchored):
        note += f" The trend is that of least squares for {', '.join(unanchored)}."
    digits = dict(zip(labels.values(), (0, 4, 4, 3, 2, 0, 1), strict=True))
    display = data.rename(index=names, columns=labels).rename_axis("Country")
    return Table("What each country's accounts rest on", data, note, digits, display)


def _figure(main: pd.DataFrame, printed: pd.DataFrame, names: dict[str, str], span: str) -> Figure:
    ours = _output_phi(main).sort_values("efficiency")
    places, note = np.arange(len(ours)), f"{PHI} {_BASIS}"
    title = f"Which wedge tracks output, {span}"
    with draw(title, note, columns=3, size=(7.0, 1.6 + 0.2 * len(ours)), sharey=True) as figure:
        for axes, wedge in zip(figure.axes, _PRINTED, strict=True):
            axes.barh(places, ours[wedge], color=line_style(STYLES[wedge])["color"], alpha=0.7)
            theirs = printed[wedge].reindex(ours.index)
            axes.plot(theirs, places, "k|", markersize=8, markeredgewidth=1.5, label="As printed")
            axes.set(title=f"{wedge.capitalize()} wedge", xlim=(0, 1), xlabel="φ (bars: ours)")
        figure.axes[0].set_yticks(places, [names[code] for code in ours.index])
        figure.axes[0].set_ylim(-0.7, len(ours) - 0.3)
        figure.legend()
    return figure
