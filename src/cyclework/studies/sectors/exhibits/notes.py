"""Words and marks that several exhibits share."""

from collections.abc import Collection

from cyclework.studies.sectors.model.settings import Specification
from cyclework.studies.sectors.network.economy import Economy

SYMBOLS = {"eps_m": "ε_M", "eps_d": "ε_D", "eps_q": "ε_Q", "eps_x": "ε_X", "eps_ls": "ε_LS"}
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
    return f"The benchmark has {', '.join(parts)}.{gap}"


def singular(model: Specification) -> str:
    return f"Π_3 has an eigenvalue below {model.filter.singular_below:g} in modulus"


def key_part(name: str) -> str:
    """A name as it stands in a statistic's key: "F.I.R.E." gives "fire"."""
    letters = (c if c.isalnum() else " " for c in name.lower().replace(".", ""))
    return "_".join("".join(letters).split())
