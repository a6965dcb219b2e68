"""Words and keys that several exhibits share."""

from collections.abc import Collection

import pandas as pd

from cyclework.exhibits.findings import listed
from cyclework.exhibits.tables import format_cell
from cyclework.sources.tidy import credits_of
from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.estimate.importance import Importance, is_one_industry
from cyclework.studies.sectors.estimate.readings import Readings
from cyclework.studies.sectors.settings import OBSERVED, Specification

SYMBOLS = {"eps_m": "ε_M", "eps_d": "ε_D", "eps_q": "ε_Q", "eps_x": "ε_X", "eps_ls": "ε_LS"}
# Ends the key of a statistic as it is at the factor likelihood's maximum nearest the print.
AT_NEAREST_MAXIMUM = "_at_nearest_maximum"
# And as it is with the steady state and the durable goods of the paper's appendix F.
AS_IN_PAPER = "_solved_as_in_paper"
R2 = (
    "R² is the share of the variance of the growth of weighted output (the model's GDP, not the "
    "measured one) that is due to the industries' own shocks, once one common factor is taken out "
    "by maximum likelihood from the textbook start."
)
OUTPUT = "Weighted output"
OUTPUT_AND_GDP = (
    "Weighted output is the paper's aggregate: each industry's value added over the price of its "
    "gross output, at fixed value-added weights. At ε_Q = 1 that is a weighted mean of gross "
    "output, which is not GDP. Measured GDP is BEA's real GDP, less a trend found in the same way."
)
FACTOR = (
    "The common factor is its expectation given each year's shocks, and the rest of each shock is "
    "the industry's own."
)
SHARED_FACTOR = (
    "A reading takes the highest maximum of the factor likelihood at which the factor is not one "
    "industry's shock."
)
AGGREGATES = (
    "From gross output the aggregate is the paper's weighted output; from value added it is the "
    "model's GDP, output less inputs at fixed prices."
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


def decomposition(economy: Economy, model: Specification) -> str:
    return f"{FACTOR} {OUTPUT_AND_GDP} {method(economy, model)}"


def carried_on(
    economy: Economy, extended: Economy, model: Specification, *tables: pd.DataFrame
) -> str:
    """The note of a decomposition that runs on through any years after the sample."""
    last, end = economy.output.index[-1], extended.output.index[-1]
    later = (
        f"From {last + 1} to {end} output grows as in a later release, and is filtered with the "
        "trends and the factor of that sample. "
    ) * bool(end > last)
    return f"{decomposition(economy, model)} {later}{credit(extended, *tables)}"


def over(readings: Readings) -> str:
    """What a range is over."""
    values = sorted({eps_m for _, eps_m in (*readings.found, *readings.faults)})
    return (
        "Ranges are over the readings from gross output and from value added, each at ε_M = "
        f"{listed([f'{value:.3g}' for value in values])}. {AGGREGATES} {SHARED_FACTOR} "
        + gaps(readings)
    )


def gaps(readings: Readings) -> str:
    """Each reading that gives no split, and why."""
    one = "Every maximum's factor is one industry's shock."
    reasons = readings.faults | {k: one for k, x in readings.found.items() if not x.shared_factor}
    places: dict[tuple[str, str], list[str]] = {}
    for (observed, eps_m), reason in reasons.items():
        places.setdefault((OBSERVED[observed], reason), []).append(f"{eps_m:.3g}")
    return "".join(
        f"No split from {observed} at ε_M = {listed(values)}: {reason} "
        for (observed, reason), values in places.items()
    )


def spans(ranges: pd.DataFrame, side: str) -> pd.Series:
    """The range of own or of common shocks, as it is printed."""
    ends = ranges[[f"{side}_low", f"{side}_high"]].dropna()
    words = [" to ".join(format_cell(end, 1) for end in row) for row in ends.to_numpy()]
    return pd.Series(words, ends.index, dtype=object).reindex(ranges.index, fill_value="")


def one_industry(found: Importance, where: str) -> str:
    """A caution, if the factor of a split that is shown is one industry's shock."""
    return (
        f"{where} the factor is in effect the shock of one industry, {found.closest_industry}, so "
        "that split names no cause. "
    ) * is_one_industry(found.factor)


def singular(model: Specification) -> str:
    bound = model.filter.singular_below
    return f"Nearly singular: Π_3 has an eigenvalue below {bound:g} in modulus."


def kalman(model: Specification) -> str:
    return (
        "Shocks are the Kalman filter's, as the recursion is not invertible or output's loading on "
        f"capital has an eigenvalue below {model.filter.capital_loading_below:g} in modulus."
    )


def source(*tables: pd.DataFrame) -> str:
    return f"Source: {'; '.join(credits_of(*tables))}."


def credit(economy: Economy, *tables: pd.DataFrame) -> str:
    return f"Source: {'; '.join(dict.fromkeys([*economy.sources, *credits_of(*tables)]))}."


def keyed(name: str, table: pd.DataFrame) -> dict[str, float]:
    """Each number of a table as a statistic, keyed `sectors.<name>.<row>.<column>`."""
    cells = table.stack().dropna()
    return {f"sectors.{name}.{row}.{column}": value for (row, column), value in cells.items()}


def key_part(name: str) -> str:
    """A name as it stands in a statistic's key: "F.I.R.E." gives "fire"."""
    letters = (c if c.isalnum() else " " for c in name.lower().replace(".", ""))
    return "_".join("".join(letters).split())
