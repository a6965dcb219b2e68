"""A user's plant records, checked and turned into the variables of equations 22-24."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from cyclework.errors import DataError
from cyclework.userfiles.options import FileOptions
from cyclework.userfiles.tables import read_table

LABELS = ["industry", "plant"]
AMOUNTS = ["output", "revenue", "materials", "materials_cost", "other_cost", "income"]
PLACE = {"latitude": 90, "longitude": 180}  # with the largest absolute value of each

_EARTH_RADIUS_MILES = 3958.8


def read_plants(
    source: Path | str | pd.DataFrame, options: FileOptions | None = None
) -> pd.DataFrame:
    """One row for each industry, plant and year, indexed by its line in the file.

    Nothing is dropped silently: a gap is an error, except in the coordinates.
    """
    records = read_table(
        source,
        text=LABELS,
        numbers=["year", *AMOUNTS, *PLACE],
        optional=list(PLACE),
        groups=["industry"],
        options=options,
    )
    where = "the plant table" if isinstance(source, pd.DataFrame) else source
    if len(absent := PLACE.keys() - records.keys()) == 1:
        raise DataError(f"In {where}, the column {absent.pop()} is missing. Give both coordinates.")
    records = records.reindex(columns=[*LABELS, "year", *AMOUNTS, *PLACE])
    faults = {
        **{f"{name} is blank": records[name] == "" for name in LABELS},
        "year is not a whole number": records["year"] % 1 != 0,
        **{
            f"{name} is not a positive number": ~records[name].between(0, np.inf, "neither")
            for name in AMOUNTS
        },
        **{
            f"{name} is beyond ±{top} degrees": records[name].abs() > top
            for name, top in PLACE.items()
        },
        "only one coordinate is given": records["latitude"].isna() != records["longitude"].isna(),
        "an industry, plant and year are repeated": records.duplicated([*LABELS, "year"]),
    }
    for cause, faulty in faults.items():
        if faulty.any():
            others = f" (and on {faulty.sum() - 1} more)" * int(faulty.sum() > 1)
            raise DataError(
                f"In {where}, {cause} on line {faulty.idxmax()}{others}. Mend or drop such rows."
            )
    return records.astype({"year": int})


def plant_variables(records: pd.DataFrame, radius_miles: float) -> pd.DataFrame:
    """Lower-case letters are logs, as in the paper, but are not yet demeaned.

    Prices are unit values. With constant returns, marginal cost is average cost.
    """
    logs, cost = np.log(records[AMOUNTS]), records["materials_cost"] + records["other_cost"]
    variables = records[[*LABELS, "year"]].assign(
        q=logs["output"],
        n=logs["materials"],
        p=logs["revenue"] - logs["output"],
        p_mat=logs["materials_cost"] - logs["materials"],
        marginal_cost=np.log(cost) - logs["output"],
        income=logs["income"],
        cost=cost,
        materials_share=records["materials_cost"] / cost,
        nearby_p=np.nan,
        nearby_p_mat=np.nan,
    )
    for _, market in records.dropna(subset=list(PLACE)).groupby(["industry", "year"]):
        prices = variables.loc[market.index, ["p", "p_mat"]].to_numpy()
        nearby = mean_of_neighbours(prices, market[list(PLACE)].to_numpy(), radius_miles)
        variables.loc[market.index, ["nearby_p", "nearby_p_mat"]] = nearby
    return variables


def mean_of_neighbours(values: np.ndarray, places: np.ndarray, radius_miles: float) -> np.ndarray:
    """For each row, the mean of the other rows within a great-circle distance.

    It is NaN if none is that near, and also if all are: the mean of all the others, once demeaned,
    is only a multiple of the row's own value, and as an instrument would give back OLS.
    """
    latitude, longitude = np.radians(places).T
    points = np.column_stack(
        [
            np.cos(latitude) * np.cos(longitude),
            np.cos(latitude) * np.sin(longitude),
            np.sin(latitude),
        ]
    )
    chord = 2 * np.sin(min(radius_miles / _EARTH_RADIUS_MILES, np.pi) / 2)
    means = np.full(values.shape, np.nan)
    for own, near in enumerate(KDTree(points).query_ball_point(points, chord)):
        near.remove(own)
        if 0 < len(near) < len(points) - 1:
            means[own] = values[near].mean(axis=0)
    return means
