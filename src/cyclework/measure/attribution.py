"""The one way in which a recession is split among its causes."""

from collections.abc import Callable, Collection, Iterable

import numpy as np

from cyclework.errors import EstimationError

INITIAL, TOTAL = "initial", "total"
METHOD = (
    "A cause's part is the effect of its departure, after the peak, from the course that was "
    "expected of it at the peak. The part of conditions at the peak is what would have followed "
    "with no such surprise. The parts sum to the total."
)


def attributed(
    outcome: Callable[[Collection[str]], np.ndarray], causes: Iterable[str], total: np.ndarray
) -> dict[str, np.ndarray]:
    """The part of each cause, then INITIAL and TOTAL, as METHOD says.

    `outcome` gives what follows if only the named causes leave their expected course. `total` is
    what did follow; it must be found without `outcome`, since the sum is checked against it.
    """
    expected = outcome(())
    parts = {cause: outcome((cause,)) - expected for cause in causes} | {INITIAL: expected}
    gap = np.abs(sum(parts.values()) - total).max()
    if not gap <= 1e-6 * max(np.abs(part).max() for part in parts.values()) + 1e-12:
        raise EstimationError(
            f"The parts of {', '.join(parts)} miss their total by {gap:.2g}. "
            "Name every cause, and use a linear model."
        )
    return parts | {TOTAL: total}
