"""Bootstrap bands: on the entries of a process, and on the decomposition of an episode."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cyclework.errors import EstimationError, ModelError
from cyclework.estimate.classical.bootstrap import percentile_band
from cyclework.studies.accounting.economy import ENTRIES, OBSERVED, WEDGES, Process
from cyclework.studies.accounting.episodes import SHOWN, Decomposition, phi
from cyclework.studies.accounting.wedges import Accounting

BIAS = "They are not corrected for bias, and need not be centred on the estimate."

# Failures are not random, so a band that leaves out more of them would mislead.
_LEAST_USABLE = 0.9


@dataclass(frozen=True)
class DecompositionBands:
    """The ends of the pointwise bands, laid out like the decomposition and its `phi`."""

    low: Decomposition
    high: Decomposition
    low_phi: pd.DataFrame
    high_phi: pd.DataFrame
    note: str


@dataclass(frozen=True)
class Bootstrap:
    """The replications of one estimate, as `replicate` returns them."""

    accounts: Accounting
    replications: pd.DataFrame
    coverage: float

    @classmethod
    def of_case(
        cls, accounts: Accounting, jobs: list[pd.DataFrame], case: str, coverage: float
    ) -> Self | None:
        """From the files of the workflow's jobs, if these hold the case."""
        rows = pd.concat(jobs).query("case == @case").sort_values("replication") if jobs else ()
        return cls(accounts, rows, coverage) if len(rows) else None

    @cached_property
    def draws(self) -> pd.DataFrame:
        """The entries of the replications that converged."""
        draws = self.replications.loc[self.replications["converged"], list(ENTRIES)]
        self._require_enough(len(draws), "converged")
        return draws

    @property
    def entry_bands(self) -> pd.DataFrame:
        """Columns `low` and `high`, and a row for each of `ENTRIES`."""
        band = percentile_band(self.draws.to_numpy(), self.coverage)
        return pd.DataFrame(band._asdict(), list(ENTRIES))

    def around(self, parts: Decomposition) -> DecompositionBands:
        """The same episode of the actual data, decomposed under each replication's process."""
        shown, draws = [OBSERVED.index(name) for name in SHOWN], []
        rows = self.accounts.data.index.get_indexer(parts.periods)
        for accounts in self._replicated:
            with suppress(ModelError):
                changes = accounts.log_changes(rows[0])
                draws.append([changes[name][rows][:, shown] for name in parts.paths])
        self._require_enough(len(draws), f"can decompose the episode from {parts.periods[0]}")
        paths, names = 100 * np.exp(draws), list(parts.paths)
        alone = [names.index(wedge) for wedge in WEDGES]
        shares = np.array([phi(each[names.index("data")], each[alone]).T for each in paths])

        def as_paths(end: np.ndarray) -> Decomposition:
            frames = (pd.DataFrame(path, parts.periods, SHOWN) for path in end)
            return replace(parts, paths=dict(zip(names, frames, strict=True)))

        low, high = map(as_paths, percentile_band(paths, self.coverage))
        like = parts.phi
        low_phi, high_phi = (
            pd.DataFrame(end, like.index, like.columns)
            for end in percentile_band(shares, self.coverage)
        )
        return DecompositionBands(low, high, low_phi, high_phi, self.note(len(draws)))

    def note(self, used: int) -> str:
        total = len(self.replications)
        count = f"{total}" if used == total else f"the {used} usable of {total}"
        return f"Bands hold {100 * self.coverage:g}% of {count} bootstrap replications. {BIAS}"

    @cached_property
    def _replicated(self) -> list[Accounting]:
        replicated = []
        for entries in self.draws.to_numpy():
            with suppress(ModelError):
                replicated.append(self.accounts.under(Process.of_entries(entries)))
        return replicated

    def _require_enough(self, usable: int, did: str) -> None:
        if usable < _LEAST_USABLE * len(self.replications):
            raise EstimationError(
                f"Only {usable} of {len(self.replications)} bootstrap replications {did}, too few "
                "for a band. Use a longer sample, or set the case's `bands` to false."
            )
