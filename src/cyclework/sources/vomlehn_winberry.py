"""Investment by industry, as vom Lehn and Winberry (2022) compiled it from BEA's accounts."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.io.matlab import MatReadError

from cyclework.sources.workbooks import unreadable

# The file has no labels. These are the years and sectors of the authors' paper.
YEARS = pd.period_range("1948", "2018", freq="Y", name="year")
SECTORS = (
    *("mining", "utilities", "construction", *["manufacturing"] * 19, "wholesale", "retail"),
    *("transport", "information", "finance", "real_estate", "professional", "management"),
    *("administrative", "education", "health", "arts", "accommodation", "food_services", "other"),
)


def read_investment(path: Path) -> pd.DataFrame:
    """Private fixed investment outside agriculture, years by sector, in millions of dollars.

    Manufacturing is added up. Real estate includes rental, leasing and residential investment.
    """
    try:
        billions = loadmat(path, variable_names=["Invn"])["Invn"]
    except (OSError, ValueError, KeyError, IndexError, MatReadError):
        raise unreadable(path, "it is no MATLAB file with a variable Invn") from None
    if billions.shape != (len(YEARS), len(SECTORS)) or not np.all(billions >= 0):
        raise unreadable(
            path, f"Invn is not {len(YEARS)} years of {len(SECTORS)} sectors' spending"
        )
    by_sector = pd.DataFrame(1000 * billions.T, list(SECTORS), YEARS)
    return by_sector.groupby(level=0, sort=False).sum().T
