"""The chapter's figures draw the numbers of their tables."""

import numpy as np
import pandas as pd
import pytest


def bars(build, name):
    points = pd.read_csv(build.results / f"stages/{name}.points.csv").query("mark == 'bar'")
    return points.set_index(["panel", "series", "y"])["x_end"].astype(float)


def test_volatility_changes_by_the_percentages_of_the_tables_logs(quick_build, mirror):
    logs = pd.read_csv(quick_build.results / "stages/moderation.csv", index_col=["measure", "part"])
    drawn = bars(quick_build, "volatility")
    for series, part in {
        "Due to shocks": "shocks",
        "Due to inventory management": "technology",
    }.items():
        ratio = np.exp(logs["value"]["sales_growth", part] / 100)
        assert drawn[1, series, "Growth of final sales"] == pytest.approx(100 * (ratio - 1))


def test_each_bar_of_comovement_stands_by_its_own_fact_and_model(quick_build, mirror):
    table = pd.read_csv(quick_build.results / "stages/comovement.csv", index_col=[0, 1, 2])
    drawn, fact = bars(quick_build, "comovement"), "S.d. of hours over GDP's"
    for panel, case in enumerate(("benchmark", "extended"), 1):
        row = table.loc[case, "investment", "relative_sd_hours"]
        assert drawn[panel, "Data", fact] == pytest.approx(row["data_change"])
        assert drawn[panel, "Without investment wedge", fact] == pytest.approx(row["median"])
