"""A fit with all that its exhibits draw on, and the naming of their statistics."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from cyclework.studies.accounting.bands import Bootstrap, DecompositionBands
from cyclework.studies.accounting.economy import Fit
from cyclework.studies.accounting.episodes import Decomposition
from cyclework.studies.accounting.settings import Episode
from cyclework.studies.accounting.wedges import Accounting

PUBLISHED = "_published"


@dataclass(frozen=True)
class Result:
    """`name` is a case's, with `PUBLISHED` added at the authors' parameters."""

    name: str
    fit: Fit
    accounts: Accounting
    bootstrap: Bootstrap | None
    sample_note: str

    @classmethod
    def of(
        cls, name: str, sample: pd.DataFrame, fit: Fit, jobs: list[pd.DataFrame], coverage: float
    ) -> Self:
        """`jobs` are the bootstrap's files; there may be none."""
        note = sample.attrs["description"]
        sample = sample.loc[: fit.last]
        note = f"Sample: {sample.index[0]} to {sample.index[-1]}, {note}."
        if fit.left_out:
            note += f" The likelihood and the moments leave out {', '.join(fit.left_out)}."
        accounts = Accounting(sample, fit.economy, fit.process)
        return cls(name, fit, accounts, Bootstrap.of_case(accounts, jobs, name, coverage), note)

    @property
    def basis(self) -> str:
        """Two sentences on the parameters and the sample."""
        ours = bool(self.fit.searches)
        whose = "our maximum likelihood estimate" if ours else "the authors' parameters"
        return f"At {whose}. {self.sample_note}"

    @property
    def prefix(self) -> str:
        """Of its statistics' keys. The paper's own results have the short ones."""
        return "accounting" if self.name == f"quarterly{PUBLISHED}" else f"accounting.{self.name}"

    def decompose(self, episode: Episode) -> tuple[Decomposition, DecompositionBands | None]:
        parts = Decomposition.of(self.accounts, episode)
        return parts, self.bootstrap.around(parts) if self.bootstrap else None


def keyed(prefix: str, values: dict[str, float]) -> dict[str, float]:
    return {f"{prefix}.{key}": value for key, value in values.items()}
