"""Appendix C's figure."""

import numpy as np

from cyclework.exhibits.figures import Figure, draw
from cyclework.studies.inventories.shopping import PRINTED_MU, alpha_keeping_stocks, shopping_cost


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
        for mu in (PRINTED_MU, -0.9, 3):
            alpha = alpha_keeping_stocks(mu, c / f)
            label = f"μ = {mu:g}, α = {alpha:.4f}".replace("-", "−")
            axes.plot(stocks, 100 * shopping_cost(c, stocks, alpha, mu), label=label)
        axes.axvline(f, color="0.5", linewidth=0.8, linestyle="-")
        axes.set_xlabel("Output inventories over quarterly goods output")
        axes.set_ylabel("Shopping cost (percent of goods output)")
        axes.legend()
    return figure
