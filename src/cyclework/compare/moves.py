"""The settings, statistics and findings that differ between two builds."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclework.archive.verify import ABSOLUTE_TOLERANCE
from cyclework.compare.results import Results
from cyclework.exhibits.findings import Finding, Statistics, Watched, said, sentences
from cyclework.exhibits.scorecard import read_published
from cyclework.study import published_files, studies

SAME, MOVED, NOISE, UNCLEAR = "same", "moved", "Monte Carlo error", "cannot tell"
LONE = "in one build only"
ERRORS = 3  # a statistic has moved if it is further off than this many standard errors

# The settings that choose random numbers and how many there are.
_OF_THE_DRAWS = re.compile(r"seed|quick|.*\.(draws|replications|starts|sampler\..*)")


class Difference(NamedTuple):
    subject: str
    before: str
    after: str
    is_noise: bool = False


@dataclass(frozen=True)
class Moves:
    before: Results
    after: Results

    @cached_property
    def settings(self) -> list[Difference]:
        sides = self.before, self.after
        if not all(side.runs for side in sides):
            return []
        keys = dict.fromkeys(key for side in sides for run in side.runs for key in run.settings)
        every = {key: [" and ".join(side.values_of(key)) for side in sides] for key in keys}
        return [Difference(key, old, new) for key, (old, new) in every.items() if old != new]

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """Each statistic of either build with its `verdict`, those in findings first."""
        old, new = self.before.statistics.align(self.after.statistics)
        table = pd.DataFrame({"before": old["value"], "after": new["value"]})
        table["change"] = table["after"] - table["before"]
        printed = {row.key: float(row.tolerance or 0) for row in read_published(published_files())}
        table["tolerance"] = pd.Series(printed).replace(0, np.nan)
        table["tolerances_moved"] = table["change"].abs() / table["tolerance"]
        # Earlier releases kept no errors. A statistic with draws in one build had them in both.
        errors = [x["error"].mask(x["error"] == 0, y["error"]) for x, y in ((old, new), (new, old))]
        table["monte_carlo_error"] = error = np.hypot(*errors)
        by_chance = table.index.str.split(".").str[0].isin(self._only_draws_differ())
        verdicts = {
            LONE: table["before"].isna() | table["after"].isna(),
            SAME: np.isclose(table["before"], table["after"], rtol=1e-6, atol=ABSOLUTE_TOLERANCE),
            NOISE: (table["change"].abs() <= ERRORS * error) | (by_chance & ~(error > 0)),
            UNCLEAR: error.isna(),
        }
        table["verdict"] = np.select(list(verdicts.values()), list(verdicts), MOVED)
        size = table["change"].abs() / table[["before", "after"]].abs().max(axis=1)
        cited = pd.Series({key: -at for at, key in enumerate(_cited(new["value"].dropna()))})
        ranked = table.assign(cited=cited, size=size).rename_axis("key").sort_index()
        order = ["cited", "tolerances_moved", "size"]
        return ranked.sort_values(order, ascending=False).drop(columns=["cited", "size"])

    def with_verdict(self, verdict: str) -> pd.DataFrame:
        return self.statistics[self.statistics["verdict"] == verdict]

    @cached_property
    def findings(self) -> list[Difference]:
        """Those that both builds have the statistics for, and word differently."""
        old, new = (side.statistics["value"].to_dict() for side in (self.before, self.after))
        sides = old, new, new | self.with_verdict(NOISE)["before"].to_dict()
        found = []
        for name, study in studies().items():
            own = [Statistics.of(name, side) for side in sides]
            # In a partial build, a finding may be silent only for want of its statistics.
            whole = all(f"{name}/statistics.csv" in x.files for x in (self.before, self.after))
            for finding in (None, *study.findings):
                before, after, quiet = (_said(finding, each) for each in own)
                both = None not in (before, after) if whole else before and after
                if both and before != after:
                    found.append(Difference(name, before or "", after or "", quiet == before))
        return found

    def _only_draws_differ(self) -> list[str]:
        """The studies for which some setting of the draws differs, and no other."""
        if self.before.unrecorded or self.after.unrecorded:
            return []
        found = []
        for name, study in studies().items():
            others = studies().keys() - {name} if study.paper else set()  # else it rests on them
            keys = [x.subject for x in self.settings if x.subject.split(".")[0] not in others]
            if keys and all(map(_OF_THE_DRAWS.fullmatch, keys)):
                found.append(name)
        return found


def _cited(values: pd.Series) -> list[str]:
    """The keys that the findings read, in their order."""
    keys, every = [], values.to_dict()

    for name, study in studies().items():
        watched = Watched.of(name, every)
        for finding in study.findings:
            with suppress(KeyError):
                finding(watched)
        keys += [f"{name}.{key}" for key in watched.read]
    return list(dict.fromkeys(keys))


def _said(finding: Finding | None, statistics: Statistics) -> str | None:
    """None if the statistics do not reach. With no finding, the warning on the chains."""
    return said(finding, statistics) if finding else " ".join(sentences((), statistics))
