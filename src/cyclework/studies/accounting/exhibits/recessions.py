"""The headline case's recessions. Each verdict is reached once, and every exhibit shows that."""

from dataclasses import replace

import pandas as pd

from cyclework.exhibits.recessions import NOT_JUDGED, Named
from cyclework.exhibits.tables import Table
from cyclework.studies.accounting.estimate.changes import UNCHANGED
from cyclework.studies.accounting.estimate.parameters import WedgeFit
from cyclework.studies.accounting.estimate.results import (
    RECOVERY_LABEL,
    Jobs,
    Result,
    judged_episodes,
    keyed,
)
from cyclework.studies.accounting.estimate.wedges import Decomposition
from cyclework.studies.accounting.exhibits import figures, tables
from cyclework.studies.accounting.exhibits.findings import DEMONSTRATION
from cyclework.studies.accounting.exhibits.fits import decomposed
from cyclework.studies.accounting.exhibits.tables import LINEAR_CHECK, METHOD, PHI
from cyclework.studies.accounting.exhibits.terms import CHANGES
from cyclework.studies.accounting.settings import WEDGES
from cyclework.studies.accounting.verdict import RULE, Verdict, leader, tally, verdict

_FALL_OF_2008 = "2007Q4-2009Q2"
_SHARES = {f"phi_{wedge}": wedge for wedge in WEDGES}


def recession_exhibits(
    name: str,
    sample: pd.DataFrame,
    fit: WedgeFit,
    replications: Jobs,
    coverage: float,
    changes: pd.DataFrame | None = None,
) -> dict[str, object]:
    """Workflow step. Without the table of `changed_accounts`, the build is a demonstration."""
    result = Result.of(name, sample, fit, replications, coverage)
    recessions, episodes = list(result.recessions), judged_episodes(result.accounts.data.index)
    found, basis = decomposed(result, episodes)
    causes, products = result.causes(episodes), {}
    mean_phi = pd.DataFrame(found[label].phi.loc["output"] for label in recessions).mean()
    statistics = {"count": len(recessions), **keyed("mean_phi", mean_phi.to_dict())}
    if changes is None:
        named, how = dict.fromkeys(found, Named((), NOT_JUDGED)), DEMONSTRATION
        statistics["demonstration"] = 1
    else:
        verdicts = {
            label: _verdict(parts, causes.loc[label], changes[changes["recession"] == label])
            for label, parts in found.items()
        }
        products["changes"] = tried = _change_table(changes, verdicts, result.basis)
        leaders, how = tried.data["leader"], RULE
        named = {at: Named(x.wedges, x.label, list(leaders[at])) for at, x in verdicts.items()}
        products["verdicts"] = _verdict_table(found, causes, verdicts, result.basis)
        statistics |= keyed("verdict", tally(verdicts[label] for label in recessions))
        statistics["changes"] = changes["case"].nunique() - 1
        for key, label in (("fall_of_2008", _FALL_OF_2008), ("recovery", RECOVERY_LABEL)):
            if label in found:
                statistics |= keyed(key, _episode_statistics(found[label], verdicts[label]))
    labels = {label: each.label for label, each in named.items()}
    table = tables.recession_table({x: found[x] for x in recessions}, f"{how} {basis}")
    return products | {
        "recessions": _with_verdicts(table, labels),
        "figure": figures.recession_figure(found, labels, f"{_window(found)}{how} {basis}"),
        "causes": tables.wedge_cause_table(causes.loc[recessions], named, f"{how} {result.basis}"),
        "statistics": keyed("accounting.recessions", statistics),
    }


def _verdict(parts: Decomposition, causes: pd.Series, changes: pd.DataFrame) -> Verdict:
    if parts.absurdity:
        return Verdict((), f"the paths are absurd, since {parts.absurdity}")
    rows = changes.set_index("case").drop(UNCHANGED).rename(columns=_SHARES)
    others = {CHANGES[case]: None if row["absurd"] else row for case, row in rows.iterrows()}
    return verdict(parts.phi.loc["output"], causes, others)


def _episode_statistics(parts: Decomposition, found: Verdict) -> dict[str, float]:
    return {
        "change": parts.at_trough.loc["data", "output"] - 100,
        **keyed("phi", parts.phi.loc["output"].to_dict()),
        **keyed("named", {wedge: int(wedge in found.wedges) for wedge in WEDGES}),
    }


def _window(found: dict[str, Decomposition]) -> str:
    remark = f"{RECOVERY_LABEL} is the 2016 paper's window: 2008 again, with the slow recovery. "
    return remark if RECOVERY_LABEL in found else ""


def _with_verdicts(table: Table, labels: dict[str, str]) -> Table:
    data = table.data.assign(verdict=table.data.index.map(labels))
    assert table.display is not None
    display = table.display.assign(Verdict=table.display["Recession"].map(labels).fillna(""))
    return replace(table, data=data, display=display)


def _verdict_table(
    found: dict[str, Decomposition], causes: pd.DataFrame, verdicts: dict[str, Verdict], basis: str
) -> Table:
    rows = {
        label: {
            "total": causes.loc[label, "total"],
            **parts.phi.loc["output"].add_prefix("phi_"),
            "verdict": verdicts[label].label,
            "reason": verdicts[label].reason,
        }
        for label, parts in found.items()
    }
    data = pd.DataFrame(rows.values(), pd.Index(rows, name="recession"))
    note = (
        "The total is the change in detrended output per person, in log points. "
        f"{_window(found)}{PHI} {RULE} {basis}"
    )
    return Table("The verdict on each recession, and why", data, note, 2, _headed(data))


def _change_table(changes: pd.DataFrame, verdicts: dict[str, Verdict], basis: str) -> Table:
    data = changes.set_index(["recession", "case", "method"])
    leaders = data.rename(columns=_SHARES).apply(leader, axis=1)
    data["leader"] = leaders.mask(data.pop("absurd"))
    data["verdict"] = [verdicts[label].label for label in changes["recession"]]
    first = changes["case"].to_numpy() == UNCHANGED
    shown = data.assign(verdict=data["verdict"].where(first)).droplevel("method")
    shown = shown.rename(index=CHANGES | {UNCHANGED: "no change"}, level="case")
    note = (
        "Each row is estimated afresh, and is left out where its sample does not cover the "
        f"episode. Data is detrended output per person at the end (the start = 100). {PHI} The "
        "leader has the highest φ, unless the paths are absurd; that alone is no verdict. "
        f"{RULE} {LINEAR_CHECK} {METHOD} {basis}"
    )
    title = "Each recession with one change of data or method at a time"
    return Table(title, data, note, 2, _headed(shown.rename_axis(["recession", "with"])))


def _headed(data: pd.DataFrame) -> pd.DataFrame:
    return data.reset_index().rename(
        columns=lambda name: name.capitalize().replace("Phi_", "φ ").replace("_", " ")
    )
