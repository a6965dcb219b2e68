"""Figure 3, R² over a grid of two elasticities, and the heat map of the network."""

import itertools
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from cyclework.errors import ModelError
from cyclework.exhibits.figures import Figure, draw
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.calibration import calibration
from cyclework.studies.sectors.estimate.sensitivity import trace
from cyclework.studies.sectors.exhibits import notes
from cyclework.studies.sectors.model.as_in_paper import solve_as_in_paper
from cyclework.studies.sectors.model.filter import GrowthModel
from cyclework.studies.sectors.settings import GridSettings, Specification
from cyclework.style import COLORS

_MOST_LABELS = 75


def grid_exhibits(economy: Economy, model: Specification, grids: GridSettings) -> dict[str, object]:
    """Workflow step."""
    unit = model.changed(eps_m=1, eps_d=1, eps_q=1)
    lines = {
        name: trace(economy, unit, ({name: value} for value in getattr(grids, name).values))
        for name in ("eps_m", "eps_q")
    }
    pairs = itertools.product(grids.eps_d.values, grids.eps_m.values)
    plane = trace(economy, model, ({"eps_m": m, "eps_d": d} for d, m in pairs))
    points = pd.concat({"figure3a": lines["eps_m"], "figure3b": lines["eps_q"], "r2_grid": plane})
    low, high = lines["eps_q"]["r2"].agg(["min", "max"])
    statistics = {"sectors.figure3.eps_q.r2_low": low, "sectors.figure3.eps_q.r2_high": high}
    for eps_m in (0.25, 0.2):
        given = calibration(economy, unit.changed(eps_m=eps_m, eps_d=0.15))
        key = f"sectors.footnote24.eps_m_{eps_m}"
        statistics[key] = GrowthModel.solve(given).smallest_eigenvalue
        with suppress(ModelError):  # a check must not cost a user's economy its figures
            statistics[key + notes.AS_IN_PAPER] = solve_as_in_paper(given).smallest_eigenvalue
    return {
        "figure3": _figure3(lines, economy, model),
        "grid": _plane(plane, economy, model),
        "points": points.rename_axis(["figure", None]).reset_index("figure"),
        "network": _heat_map(economy),
        "statistics": statistics,
    }


def mark_filters(axes: Axes, x: pd.Series, y: pd.Series, points: pd.DataFrame, color: str) -> None:
    """Circles for the recursion and plus signs for the Kalman filter, as in the paper."""
    kalman, singular = points["filter"] == "kalman", points["near_singular"]
    kinds = {
        "Recursion": (~kalman, "o"),
        "Kalman filter": (kalman & ~singular, "+"),
        "Kalman filter, nearly singular": (singular, "x"),
    }
    for label, (chosen, marker) in kinds.items():
        if chosen.any():
            style = {"marker": marker, "markersize": 4.5, "fillstyle": "none", "linestyle": "none"}
            axes.plot(x[chosen], y[chosen], color=color, label=label, **style)  # type: ignore[arg-type]


def _figure3(lines: Mapping[str, pd.DataFrame], economy: Economy, model: Specification) -> Figure:
    note = (
        f"After Atalay (2017), Figure 3. ε_D = 1. {notes.R2} {notes.CORRELATION} "
        f"{notes.singular(model)} {notes.method(economy, model, ['eps_m', 'eps_d', 'eps_q'])} "
        + economy.credit
    )
    panels = {
        "eps_m": ("A. ε_Q = 1", "ε_M, elasticity among intermediate inputs"),
        "eps_q": ("B. ε_M = 1", "ε_Q, elasticity between inputs and value added"),
    }
    title = "The importance of sectoral shocks, by elasticity of substitution"
    with draw(title, note, columns=2, sharey=True) as figure:
        for axes, (name, points) in zip(figure.axes, lines.items(), strict=True):
            x = points[name]
            axes.plot(x, points["r2"], linewidth=1, label="R² of sectoral shocks")
            axes.plot(x, points["mean_correlation"], linewidth=1, label="Mean correlation")
            mark_filters(axes, x, points["mean_correlation"], points, COLORS[1])
            mark_filters(axes, x, points["r2"], points, COLORS[0])
            axes.set(title=panels[name][0], xlabel=panels[name][1], ylim=(0, 1.03))
        figure.axes[0].set_ylabel("Share of variance; correlation")
        figure.legend(3)
    return figure


def _plane(points: pd.DataFrame, economy: Economy, model: Specification) -> Figure:
    note = (
        f"{notes.R2} Unmarked cells use the recursion. {notes.singular(model)} "
        f"{notes.method(economy, model)} {economy.credit}"
    )
    r2 = points.pivot(index="eps_d", columns="eps_m", values="r2")
    with draw("R² of sectoral shocks over two elasticities", note, size=(7, 4.8)) as figure:
        (axes,) = figure.axes
        cells = axes.pcolormesh(r2.columns, r2.index, r2, cmap="cividis", vmin=0, vmax=1)
        figure.canvas.colorbar(cells, label="R², share of the variance of weighted output's growth")
        if r2.min(axis=None) < 0.5 < r2.max(axis=None):
            axes.contour(r2.columns, r2.index, r2, [0.5], colors="black", linewidths=1)
            axes.plot([], [], color="black", linewidth=1, label="R² = 0.5")
        kalman = points[points["filter"] == "kalman"]
        mark_filters(axes, kalman["eps_m"], kalman["eps_d"], kalman, "black")
        here = model.parameters.eps_m, model.parameters.eps_d
        axes.plot(*here, "*", color="white", mec="black", markersize=11, label="Main case")
        axes.set_xlabel("ε_M, elasticity among intermediate inputs")
        axes.set_ylabel("ε_D, elasticity among consumption goods")
        figure.legend()
    return figure


def _heat_map(economy: Economy) -> Figure:
    note = (
        "Each column sums to 100. Buyers are numbered as the suppliers are. Investment includes "
        f"the maintenance that an industry supplies to itself. {economy.credit}"
    )
    n = len(economy.industries)
    ticks, size = np.arange(0, n, 1 + n // _MOST_LABELS), min(7.0, 200 / min(n, _MOST_LABELS))
    panels = {"Intermediate inputs": economy.materials, "Investment": economy.investment}
    scale = PowerNorm(0.5, 0, 100 * max(each.max(axis=None) for each in panels.values()))
    with draw("Who buys from whom", note, columns=2, size=(10, 4.9), sharey=True) as figure:
        for axes, (name, shares) in zip(figure.axes, panels.items(), strict=True):
            cells = axes.imshow(100 * shares.clip(lower=0), cmap="Blues", norm=scale, aspect="auto")
            axes.set_xticks(ticks, map(str, ticks + 1), size=size, rotation=90)
            axes.set(title=name, xlabel="Buyer")
        names = [f"{economy.industries[i]}  {i + 1}" for i in ticks]
        figure.axes[0].set_yticks(ticks, names, size=size)
        figure.axes[0].set_ylabel("Supplier")
        figure.canvas.colorbar(cells, ax=figure.axes, label="Percent of the buyer's purchases")
    return figure
