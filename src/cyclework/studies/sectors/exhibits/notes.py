"""Words and keys that several exhibits share."""

from collections.abc import Collection

import pandas as pd

from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.settings import Specification

SYMBOLS = {"eps_m": "ε_M", "eps_d": "ε_D", "eps_q": "ε_Q", "eps_x": "ε_X", "eps_ls": "ε_LS"}
# Ends the key of a statistic as it is at the factor likelihood's maximum nearest the print.
AT_NEAREST_MAXIMUM = "_at_nearest_maximum"
R2 = (
    "R² is the share of the variance of GDP growth that is due to the industries' own shocks, once "
    "one common factor is taken out by maximum likelihood from the textbook start."
)
CORRELATION = "The mean correlation of the N shocks counts the diagonal, which adds about 1/N."


def method(economy: Economy, model: Specification, varied: Collection[str] = ()) -> str:
    """The sample, and the settings that an exhibit holds fixed."""
    years, given = economy.output.index, model.parameters
    fixed = [
        f"{s} = {getattr(given, name):.3g}" for name, s in SYMBOLS.items() if name not in varied
    ]
    unusual = {
        f"{model.shocks.replace('_', ' ')} shocks": model.shocks != "neutral",
        f"detrending '{model.detrending.method}'": model.detrending.method != "linear",
        f"{model.years_per_period}-year periods": model.years_per_period > 1,
        f"durables that depreciate by {given.delta_c:g}": given.delta_c < 1,
    }
    parts = [
        f"{len(economy.industries)} US industries",
        f"{years[0]}-{years[-1]}",
        *fixed,
        *(words for words, holds in unusual.items() if holds),
    ]
    skipped = ", ".join(str(year) for year in model.left_out if year in years)
    gap = f" Trends and the common factor are estimated without {skipped}." if skipped else ""
    return f"The main case has {', '.join(parts)}.{gap}"


def singular(model: Specification) -> str:
    bound = model.filter.singular_below
    return f"Nearly singular: Π_3 has an eigenvalue below {bound:g} in modulus."


def source(*tables: pd.DataFrame) -> str:
    return f"Source: {'; '.join(credits_of(*tables))}."


def keyed(name: str, table: pd.DataFrame) -> dict[str, float]:
    """Each number of a table as a statistic, keyed `sectors.<name>.<row>.<column>`."""
    cells = table.stack().dropna()
    return {f"sectors.{name}.{row}.{column}": value for (row, column), value in cells.items()}


def key_part(name: str) -> str:
    """A name as it stands in a statistic's key: "F.I.R.E." gives "fire"."""
    letters = (c if c.isalnum() else " " for c in name.lower().replace(".", ""))
    return "_".join("".join(letters).split())
