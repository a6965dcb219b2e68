"""A wedge has one colour in every figure."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from cyclework.exhibits.recessions import KINDS
from cyclework.studies.accounting.exhibits.figures import STYLES
from cyclework.style import COLORS, line_style

ALL = set(STYLES)
# The wedges that a figure draws, by a pattern of its path.
FIGURES = {
    "overview/recessions": ALL,
    "accounting/recession_paths": ALL,
    "accounting/*/*decomposition": ALL,
    "accounting/figure_a[78]_*": {"investment"},
    "accounting/depression/adjustment_costs": {"investment"},
    "accounting/depression/figure_a5_*": {"investment"},
    "accounting/**/figure_a[34]_government": {"government"},
    "stages/wedges": ALL - {"government"},
    "stages/*recession*": ALL - {"government"},
}


def wedges_in(file: Path):
    with Image.open(file) as image:
        counts = {color: n for n, color in image.convert("RGB").getcolors(1 << 24)}
    colors = {x: tuple(np.rint(255 * np.array(to_rgb(KINDS[x].color))).astype(int)) for x in ALL}
    return {wedge for wedge, color in colors.items() if counts.get(color, 0) > 20}


def test_the_accounts_lines_have_the_colours_of_the_shared_causes():
    assert all(line_style(style)["color"] == KINDS[x].color for x, style in STYLES.items())
    colors = [kind.color for kind in KINDS.values()]
    assert len({*colors}) == len(colors)
    assert all(color in COLORS or len({*to_rgb(color)}) == 1 for color in colors)  # or grey


@pytest.mark.slow
def test_a_figure_has_the_colours_of_its_wedges_and_of_no_other(quick_build, mirror):
    for pattern, wedges in FIGURES.items():
        files = list(quick_build.results.glob(f"{pattern}.png"))
        assert files and all(wedges_in(file) == wedges for file in files), pattern
