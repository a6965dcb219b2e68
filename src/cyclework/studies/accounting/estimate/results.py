"""A fit on its sample, with its bootstrap bands and all else that its exhibits draw on."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Self

import numpy as np
import pandas as pd

from cyclework.errors import DataError, EstimationError, ModelError
from cyclework.estimate.classical.bootstrap import percentile_band
from cyclework.measure.left_out import blanked, hp_cycle_around
from cyclework.measure.recessions import recessions_within
from cyclework.studies.accounting.estimate.parameters import ENTRIES, Process, WedgeFit
from cyclework.studies.accounting.estimate.wedges import (
    SHOWN,
    Accounting,
    Decomposition,
    PathBands,
    phi,
)
from cyclework.studies.accounting.settings import MAIN_CASE, OBSERVED, RECOVERY, WEDGES, Episode

Jobs = list[pd.DataFrame]  # the bootstrap's files; there may be none

RECOVERY_LABEL = f"{RECOVERY.first}-{RECOVERY.last}"
BIAS = "They are not corrected for bias, and need not be centred on the estimate."

# Failures are not random, so a band that leaves out more of them would mislead.
_LEAST_USABLE = 0.9

# Each column holds corr(x_t, y_(t−k)) for its k.
SHIFTS = {"lead2": -2, "lead1": -1, "lag0": 0, "lag1": 1, "lag2": 2}


@dataclass(frozen=True, kw_only=True)
class _End(Decomposition):
    """One end of the bands. Its φ is the end of φ's own band, not that of its paths."""

    shares: pd.DataFrame

    @property
    def phi(self) -> pd.DataFrame:
        return self.shares


@dataclass(frozen=True)
class Bootstrap:
    """The replications of one estimate, as `replicate` returns them."""

    accounts: Accounting
    replications: pd.DataFrame
    coverage: float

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

    def around(self, parts: Decomposition) -> Decomposition:
        """`parts` with bands: the actual data, decomposed under each replication's process."""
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

        def end(side: np.ndarray, share: np.ndarray) -> _End:
            frames = {n: pd.DataFrame(side[i], parts.periods, SHOWN) for i, n in enumerate(names)}
            table = pd.DataFrame(share, pd.Index(SHOWN, name="variable"), list(WEDGES))
            return _End(parts.wedges, frames, parts.trough, shares=table)

        low, high = map(end, *(percentile_band(each, self.coverage) for each in (paths, shares)))
        return replace(parts, bands=PathBands(low, high, self.note(len(draws))))

    def convergence(self, entries: list[str]) -> dict[str, float]:
        """How the searches went, and how far the odd and the even replications' bands differ."""
        every, draws = self.replications, self.draws[entries].to_numpy()
        even, odd = (percentile_band(draws[start::2], self.coverage) for start in (0, 1))
        whole = percentile_band(draws, self.coverage)
        return {
            "replications": len(every),
            "converged": len(draws),
            "restarted": int((every["searches"] > 1).sum()),
            "largest_residual": every.loc[every["converged"], "optimality"].max(),
            "halves_gap": np.median(np.abs(np.subtract(even, odd)) / (whole.high - whole.low)),
        }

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


@dataclass(frozen=True)
class Result:
    """`name` is a case's, with `PUBLISHED` added at the authors' parameters."""

    name: str
    fit: WedgeFit
    accounts: Accounting
    bootstrap: Bootstrap | None
    basis: str  # on the parameters and the sample, for notes
    must_be_linear: bool  # true of our own sample: a paper's is reproduced as it is

    @classmethod
    def of(
        cls, name: str, sample: pd.DataFrame, fit: WedgeFit, jobs: Jobs, coverage: float
    ) -> Self:
        sample = sample.loc[: fit.last]
        first, last = sample.index[[0, -1]]
        basis = f"At {fit.whose}. Sample: {first} to {last}, {sample.attrs['description']}."
        if fit.left_out:
            periods = ", ".join(fit.left_out)
            basis += f" Any fitted trend, the likelihood and the moments leave out {periods}."
        accounts = Accounting(sample, fit.economy, fit.process)
        rows = pd.concat(jobs).query("case == @name").sort_values("replication") if jobs else ()
        bootstrap = Bootstrap(accounts, rows, coverage) if len(rows) else None
        return cls(name, fit, accounts, bootstrap, basis, sample.attrs.get("must_be_linear", False))

    @property
    def prefix(self) -> str:
        """Of its statistics' keys. The main case has the short ones."""
        return "accounting" if self.name == MAIN_CASE else f"accounting.{self.name}"

    def decompose(self, episode: Episode) -> Decomposition:
        parts = Decomposition.of(self.accounts, episode)
        if self.must_be_linear and (miss := self.accounts.linear_miss(parts.periods)).rough:
            raise EstimationError(
                f"In case `{self.name}`, the log-linear model misses the labor wedge's move of "
                f"{miss.move:.1%} from {episode.first} by up to {miss.error:.1%}, so its account "
                "of that episode would mislead. Start the sample nearer the episode "
                "(`accounting.samples.nipa.first`), or shorten the episode."
            )
        return self.bootstrap.around(parts) if self.bootstrap else parts

    @property
    def recessions(self) -> dict[str, Episode]:
        if not (found := nber_episodes(self.accounts.data.index)):
            raise DataError(
                f"The sample of case `{self.name}` holds no NBER recession. Lengthen it, or set "
                "the case's `folder` to false."
            )
        return found

    def causes(self, episodes: dict[str, Episode]) -> pd.DataFrame:
        """`Accounting.causes` in percent, a row an episode."""
        parts = {label: self.accounts.causes(x.first, x.trough) for label, x in episodes.items()}
        return 100 * pd.DataFrame(parts).T

    def moments(self, series: pd.DataFrame, smoothing: float) -> pd.DataFrame:
        """Of logged and HP-filtered series: against output first, then against each other.

        Rows are pairs (x, y). `sd` is that of x relative to output's, where y is output.
        """
        logs = np.log(series.assign(output=self.accounts.data["output"]))
        left_out = self.fit.left_out
        cycles = blanked(logs.apply(hp_cycle_around, args=(smoothing, left_out)), left_out)
        pairs = [*((name, "output") for name in series), *combinations(series, 2)]
        rows = [
            {
                "sd": cycles[x].std() / cycles[y].std() if y == "output" else np.nan,
                **{name: cycles[x].corr(cycles[y].shift(k)) for name, k in SHIFTS.items()},
            }
            for x, y in pairs
        ]
        return pd.DataFrame(rows, pd.MultiIndex.from_tuples(pairs, names=["x", "y"]))


def nber_episodes(periods: pd.PeriodIndex) -> dict[str, Episode]:
    """By label. An annual sample takes the years of the peak and the trough, if they differ."""
    found = {}
    for recession in recessions_within(periods):
        peak, trough = (str(quarter.asfreq(periods.freq)) for quarter in recession)
        if peak != trough:
            found[recession.label] = Episode(first=peak, trough=trough, last=trough)
    return found


def judged_episodes(periods: pd.PeriodIndex) -> dict[str, Episode]:
    """Those that get a verdict: the recessions, and that of 2008 again with its slow recovery."""
    covered = {RECOVERY.first, RECOVERY.last} <= set(periods.astype(str))
    found = nber_episodes(periods) | ({RECOVERY_LABEL: RECOVERY} if covered else {})
    return {label: found[label] for label in sorted(found)}


def keyed(prefix: str, values: dict[str, float]) -> dict[str, float]:
    return {f"{prefix}.{key}": value for key, value in values.items()}
