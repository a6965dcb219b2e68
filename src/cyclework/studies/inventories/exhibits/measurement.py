"""Exhibits of appendix B's data, and of appendix C's shopping cost."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cyclework.exhibits.figures import Figure, draw, in_years, time_axis
from cyclework.exhibits.tables import Table
from cyclework.measure.inventory_stocks import GROUPS
from cyclework.studies.inventories.data import series as data
from cyclework.studies.inventories.data.samples import cycles, data_ratios, mean_ratio, split
from cyclework.studies.inventories.exhibits import labels
from cyclework.studies.inventories.model import shopping
from cyclework.studies.inventories.settings import FULL, MAIN_CASE, SAMPLES, SampleSettings

_KEYS = {"f": "output_stocks", "m": "input_stocks", "y_s": "services", "c_g": "consumption"}
_KEYS |= {"k_g": "goods_capital", "k_s": "services_capital"}


def data_exhibits(
    series: pd.DataFrame,
    capital: pd.DataFrame | None,
    sections: list[pd.DataFrame],
    sample: SampleSettings,
    calibration: dict[str, float],
) -> dict[str, object]:
    """Workflow step."""
    parts = split(series, sample)
    ratios = {
        f"{part.index[0]}-{part.index[-1]}": data_ratios(part, calibration, capital)
        | {"c_g": mean_ratio(part, "C"), "goods_share": part["goods_share"].mean()}
        for part in (parts[case] for case in (*SAMPLES, MAIN_CASE))
    }
    span, main = next(iter(ratios.items()))
    cost = shopping.shopping_cost(
        main["c_g"], main["f"], shopping.PRINTED_ALPHA, shopping.PRINTED_MU
    )
    return {
        "sources": source_table(pd.concat(sections)),
        "ratios": _ratio_table(pd.DataFrame(ratios), measured=capital is not None),
        "series": _series_figure(cycles(parts[FULL], sample.trend), sample),
        "shopping": shopping_figure(main["c_g"], main["f"], f"the data's means for {span}"),
        "statistics": {f"inventories.ratio.{key}": main[name] for name, key in _KEYS.items()}
        | {"inventories.shopping_cost": 100 * cost},
    }


def source_table(accounts: pd.DataFrame) -> Table:
    """Each series' recipe, with the line numbers that its codes have in this vintage."""
    quarterly = accounts[accounts["frequency"] == "Q"].drop_duplicates(["table", "code"])
    numbers = quarterly.set_index(["table", "code"])["line"].to_dict()

    def line(table: str, code: str) -> str:
        return f"Table {table} line {numbers[table, code]} ({code})"

    def flows(*names: str) -> str:
        return "; ".join(line(*data.FLOWS[name]) for name in names)

    def stocks(names: Sequence[str]) -> str:
        groups = [GROUPS[name] for name in names]
        naics = [stem for group in groups for stem in (group.naics, group.plus) if stem]
        stems = [*(("5.8.5A", group.sic) for group in groups), *(("5.8.5B", x) for x in naics)]
        return "; ".join(line(table, f"{stem}RC") for table, stem in stems)

    investment = flows("nonresidential", "exports", "imports")
    rows = {
        "C_sg": ("Household electricity and gas: energy less fuel", flows("energy", "fuel")),
        "C": ("Durables + nondurables + C_sg", flows("durables", "nondurables")),
        "Ys": ("Services less C_sg", flows("services")),
        "I_n + NX": ("Nonresidential investment + exports less imports", investment),
        "Ig": ("ω (I_n + NX)", "as above"),
        "Is": ("(1 − ω) (I_n + NX) + residential investment", flows("residential")),
        "I": ("Ig + Is", "as above"),
        "Yg": ("C + I + change in private inventories", line(*data.INVENTORY_CHANGE)),
        "F": ("Retail stocks", stocks(data.OUTPUT_STOCKS)),
        "M": ("Farm, manufacturing, wholesale and other stocks", stocks(data.INPUT_STOCKS)),
        "price": ("Deflator of C over deflator of Ys", "as above"),
        "population": ("Divides every quantity", line(*data.POPULATION)),
    }
    table = pd.DataFrame(rows, ["Definition", "NIPA lines and codes"]).T.rename_axis("Series")
    note = (
        "Sums and differences are chained Tornqvist indexes. Real inventory change is that of "
        "the total real stock. Quantities come from the matching "
        "tables 1.1.3, 2.3.3, 5.8.6A and 5.8.6B. ω is the share in nonresidential investment of "
        "agriculture, mining, utilities, construction, manufacturing and trade, from BEA's annual "
        "data by industry, with real estate split as the other industries are, interpolated to "
        "quarters. Stocks are spliced from SIC (A tables) to NAICS (B tables)."
    )
    return Table("The model's series in the national accounts", table, note)


def shopping_figure(c: float, f: float, origin: str) -> Figure:
    """`c` and `f` are goods consumption and output inventories over goods output."""
    note = (
        f"Net consumption is held at {c:.2f} of quarterly goods output, and the vertical line "
        f"marks inventories of {f:.2f}; both are {origin}. The solid line has the paper's printed "
        "μ and α. For the others α is reset so that the same inventories are held."
    )
    stocks = f * np.linspace(0.55, 1.7, 100)
    with draw("The shopping cost that output inventories in utility stand for", note) as figure:
        (axes,) = figure.axes
        for mu in (shopping.PRINTED_MU, -0.9, 3):
            alpha = shopping.alpha_keeping_stocks(mu, c / f)
            label = f"μ = {mu:g}, α = {alpha:.4f}".replace("-", "−")
            axes.plot(stocks, 100 * shopping.shopping_cost(c, stocks, alpha, mu), label=label)
        axes.axvline(f, color="0.5", linewidth=0.8, linestyle="-")
        axes.set_xlabel("Output inventories over quarterly goods output")
        axes.set_ylabel("Shopping cost (percent of goods output)")
        axes.legend()
    return figure


def _ratio_table(ratios: pd.DataFrame, measured: bool) -> Table:
    names = labels.RATIOS | {
        "c_g": "Goods consumption (not matched)",
        "goods_share": "ω, goods industries' share of investment (not matched)",
    }
    capital = (
        "BEA's net stock at current cost"
        if measured
        else "the stock that the sector's investment would keep up at the model's depreciation rate"
    )
    note = (
        f"Means in current dollars. Capital is {capital}. The steady state matches every "
        "unmarked ratio at every parameter draw."
    )
    table = ratios.loc[list(names)].rename_axis("ratio")
    shown = table.rename(names).rename_axis("Ratio")
    return Table("Ratios to quarterly goods output", table, note, display=shown)


def _series_figure(detrended: pd.DataFrame, sample: SampleSettings) -> Figure:
    trend = {"hp": "Hodrick-Prescott"}.get(sample.trend, sample.trend)
    note = (
        f"Logs less a {trend} trend; quantities are per person. Investment includes net exports. "
        "NBER recessions are shaded."
    )
    names, periods = sample.observables, pd.PeriodIndex(detrended.index)
    with draw("The observed series, in levels", note, (len(names) + 1) // 2, 2) as figure:
        for axes, name in zip(figure.axes, names, strict=False):
            axes.plot(in_years(periods), 100 * detrended[name], linewidth=1.1)
            axes.axhline(0, color="0.5", linewidth=0.5)
            axes.set(title=labels.SERIES[name], ylabel="Percent from trend")
            time_axis(axes, periods)
        for axes in figure.axes[len(names) :]:
            axes.set_visible(False)
    return figure
