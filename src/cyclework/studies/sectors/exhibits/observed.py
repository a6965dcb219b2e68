"""Beyond the paper: the same model read from value added, and from measured productivity."""

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw
from cyclework.exhibits.tables import Table, with_bands
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.history import recession_parts
from cyclework.studies.sectors.estimate.importance import Importance, measured_growth
from cyclework.studies.sectors.estimate.readings import Readings
from cyclework.studies.sectors.estimate.sensitivity import bootstrap_band
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.settings import OBSERVED, Specification, Uncertainty
from cyclework.style import line_style

_LABELS = {
    "r2_from_textbook_start": "From the textbook start",
    "gdp_correlation": "Correlation with GDP",
    "productivity_correlation": "Shocks' correlation with productivity",
    "relative_sd": "Their volatility over its",
}
_MEASURES = {
    "gross_output": "Total sales, as in the paper",
    "value_added": "Value added",
    "productivity": "Measured productivity",
}
_BAND = ["r2", "r2_low", "r2_high"]


def observed_exhibits(
    economy: Economy,
    measures: pd.DataFrame,
    gdp: pd.DataFrame,
    model: Specification,
    eps_m: list[float],
    settings: Uncertainty,
    seed: int,
) -> dict[str, object]:
    """Workflow step: a row for each reading of the sample's years."""
    readings = Readings.of(economy, economy, measures, model, eps_m, OBSERVED)
    measured = measured_growth(gdp, economy.output.index, model, model.left_out)["less_trend"]
    rows = []
    statistics: dict[str, float] = {}
    for (observed, value), found in readings.found.items():
        row = _results(found, readings.found.get(("productivity", value)), measured)
        if value == model.parameters.eps_m:
            if found.shared_factor and observed != "gross_output":  # whose band is in `r2_ranges`
                row["r2_low"], row["r2_high"] = bootstrap_band(found, settings, seed)
            statistics |= {f"sectors.{observed}.{k}": x for k, x in row.items() if pd.notna(x)}
        if value == 1 and found.shared_factor:
            statistics[f"sectors.{observed}.r2_unit"] = found.r2
        rows.append({"observed": observed, "eps_m": value, **row})
    counts = ["first_year", "last_year", "own_leads", "recessions"]
    data = pd.DataFrame(rows, columns=["observed", "eps_m", *_BAND, *_LABELS, *counts])
    note = (
        "Not in the paper. R² is the share of the variance of the aggregate's growth that is due "
        f"to the industries' own shocks. {notes.AGGREGATES} Measured productivity is taken for the "
        f"shocks as it is, with the model's GDP. {notes.SHARED_FACTOR} The paper's R² is the one "
        f"from the textbook start. The {settings.level:.0%} band resamples the years' shocks "
        f"{settings.draws} times. The shocks' correlation and volatility are medians over the "
        "industries. Value added and productivity come from one account, which raises their "
        f"correlation. {notes.gaps(readings)}{notes.method(economy, model)} "
        + notes.credit(economy, measures, gdp)
    )
    table = Table("Sectoral shocks, by what is observed", data, note, 2, _display(data))
    figure = _figure(data, model.parameters.eps_m, notes.credit(economy, measures))
    return {"table": table, "figure": figure, "statistics": statistics}


def _figure(data: pd.DataFrame, main: float, credit: str) -> Figure:
    note = (
        "Each line infers the shocks from one measure, and takes out a shock common to all "
        "industries as the paper does. A ring shows the share under a common shock that fits "
        f"better, where that differs. The labelled points are at our main elasticity. {credit}"
    )
    with draw("How much of growth's variance comes from single industries", note) as figure:
        (axes,) = figure.axes
        for index, (observed, rows) in enumerate(data.groupby("observed", sort=False), 1):
            rows, style = rows.sort_values("eps_m"), line_style(index)
            at, share, best = rows["eps_m"], 100 * rows["r2_from_textbook_start"], 100 * rows["r2"]
            axes.plot(at, share, marker="o", markersize=4, label=_MEASURES[str(observed)], **style)
            apart = (best - share).abs() >= 1
            axes.scatter(
                at[apart], best[apart], facecolors="none", edgecolors=style["color"], clip_on=False
            )
            for y in share[at == main]:
                axes.annotate(
                    f"{y:.0f}%",
                    (main, y),
                    (-6, 0),
                    textcoords="offset points",
                    ha="right",
                    va="center",
                    weight="bold",
                )
        axes.set(xscale="log", xmargin=0.1, ylim=(0, 100), ylabel="Share of the variance, %")
        ticks = sorted(set(data["eps_m"]))
        axes.set_xticks(ticks, [f"{x:.3g}" for x in ticks])
        axes.minorticks_off()
        axes.set_xlabel("How easily firms switch between inputs (the elasticity ε_M, log scale)")
        figure.legend(3)
    return figure


def _results(
    found: Importance, productivity: Importance | None, gdp: pd.Series
) -> dict[str, float]:
    shocks = found.counted
    row = {
        "r2_from_textbook_start": found.r2_at(found.maxima[0]),
        "gdp_correlation": found.gdp_growth[shocks.index].corr(gdp),
        "first_year": shocks.index[0],
        "last_year": shocks.index[-1],
    }
    if found.shared_factor:
        parts = recession_parts(found).reindex(columns=["own", "common"])
        leads = parts["own"] < np.minimum(parts["common"], 0)
        row |= {"r2": found.r2, "own_leads": leads.sum(), "recessions": len(leads)}
    if productivity:
        shocks, measured = shocks.align(productivity.counted, join="inner")
        row["productivity_correlation"] = shocks.corrwith(measured).median()
        row["relative_sd"] = (shocks.std() / measured.std()).median()
    return row


def _display(data: pd.DataFrame) -> pd.DataFrame:
    rows = list(data.itertuples())
    columns = {
        "Observed": data["observed"].map(OBSERVED).str.capitalize(),
        "ε_M": data["eps_m"].map("{:.3g}".format),
        "Shocks of": [f"{row.first_year}-{row.last_year}" for row in rows],
        "R²": with_bands(data[_BAND], 2),
        **{label: data[name] for name, label in _LABELS.items()},
        "Recessions that own shocks lead": [
            f"{row.own_leads:.0f} of {row.recessions:.0f}" if row.recessions > 0 else ""
            for row in rows
        ],
    }
    return pd.DataFrame(columns)
