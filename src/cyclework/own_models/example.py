"""A model and data for a user who brings none."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from cyclework.files import ResultsFolder
from cyclework.project import PACKAGE
from cyclework.sources.macrodata import read_macrodata

MODEL = PACKAGE / "examples/nk.mod"
_DATA = "nk.csv"  # as the model's file names it
_SAMPLE = slice("1966Q1", "2007Q4")  # the model has no lower bound on the interest rate


def write_example(folder: Path) -> Path:
    """Gives the model's file. The data are those that come with statsmodels."""
    series = read_macrodata()
    observed = {
        "dy": 100 * np.log(series["gdp"] / series["population"]).diff(),
        "infl": 100 * np.log(series["consumer_prices"]).diff(),
        "rate": series["bill_rate"] / 4,
    }
    with ResultsFolder(folder, [MODEL.name, _DATA]).writing() as scratch:
        shutil.copyfile(MODEL, scratch / MODEL.name)
        pd.DataFrame(observed)[_SAMPLE].rename_axis("date").round(6).to_csv(scratch / _DATA)
    return folder / MODEL.name
