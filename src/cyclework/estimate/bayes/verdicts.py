"""Whether an estimate can be trusted, and what its model should be used for. Light to import."""

from collections.abc import Mapping
from typing import NamedTuple

MAX_RHAT, MIN_ESS = 1.01, 400  # Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)
MAX_DIVERGENT = 0.01
ERRORS = 2  # standard errors within which a result is not told from its limit

GATES = {
    "convergence": f"R-hat at most {MAX_RHAT}, effective sample at least {MIN_ESS}",
    "divergences": f"At most {MAX_DIVERGENT:.0%} of trajectories",
}
USES = {
    "forecasts": f"Log score against the better AR(2), at {ERRORS} standard errors",
    "facts": "None rejected",
    "innovations": "No autocorrelation rejected",
    "priors": "No result sensitive to them",
}
BORDERLINE = "borderline"


class Verdict(NamedTuple):
    label: str  # in a word or two
    found: str
    statement: str  # what follows for a user

    @property
    def adverse(self) -> bool:
        return self.label in ("fails", "worse", "rejected", "sensitive")


def converged(rhat: float, ess: float) -> bool:
    """By the largest R-hat and the smallest effective sample. An undefined one fails."""
    return rhat <= MAX_RHAT and ess >= MIN_ESS


def convergence_caution(rhat: float, ess: float) -> str:
    return (
        f"The chains have not converged: R-hat, which compares them, is {rhat:.3f} (should be at "
        f"most {MAX_RHAT}), and they are worth {ess:.0f} independent draws (at least {MIN_ESS}); "
        "take more draws."
    )


def gates(rhat: float, ess: float, divergent: float) -> dict[str, Verdict]:
    """They judge the very draws at hand, so neither is ever borderline."""
    mixing = f"R-hat {rhat:.3f}, effective sample {ess:.0f}"
    astray = f"{divergent:.1%} of trajectories"
    agree = f"The chains have converged: they agree, and are worth {ess:.0f} independent draws."
    few = f"The sampler seldom or never lost its way: {astray} diverged."
    too_many = (
        f"The sampler may have missed plausible values: {astray} diverged (should be at most "
        f"{MAX_DIVERGENT:.0%}); raise its `acceptance`."
    )
    return {
        "convergence": Verdict("passes", mixing, agree)
        if converged(rhat, ess)
        else Verdict("fails", mixing, convergence_caution(rhat, ess)),
        "divergences": Verdict("passes", astray, few)
        if divergent <= MAX_DIVERGENT
        else Verdict("fails", astray, too_many),
    }


def gate_caution(rhat: float, ess: float, divergent: float) -> str:
    """Why an estimate's findings are withheld. Empty if they are not."""
    return " ".join(x.statement for x in gates(rhat, ess, divergent).values() if x.adverse)


def chains_by_case(s: Mapping[str, float]) -> dict[str, tuple[float, float, float]]:
    """The arguments of `gates` for each estimate among a study's statistics. The main one is ""."""
    prefixes = [key.removesuffix("max_rhat") for key in s if key.endswith(".max_rhat")]
    return {
        x.removesuffix("posterior.").removesuffix("."): (
            s[f"{x}max_rhat"],
            s[f"{x}min_ess"],
            s.get(f"{x}divergent_share", 0.0),
        )
        for x in prefixes
    }


class _Count(NamedTuple):
    """How a check of many things is worded. `{}` stands for so many of them."""

    group: str
    failing: str  # the statistic that counts those beyond the limit
    labels: tuple[str, str]
    good: str
    bad: str
    fault: str  # `bad` as a clause


_COUNTS = {
    "facts": _Count(
        "predictive",
        "rejected",
        ("fits", "rejected"),
        "It can be used to describe {} facts checked.",
        "Do not use it to explain {} facts checked, which it cannot produce.",
        "misses {} facts checked",
    ),
    "innovations": _Count(
        "innovations",
        "rejected",
        ("fits", "rejected"),
        "Its shocks can be read as surprises: its forecast errors look random in {} series.",
        "Do not read its shocks as surprises: its forecast errors are predictable in {} series.",
        "makes forecast errors that could be predicted",
    ),
    "priors": _Count(
        "prior",
        "sensitive",
        ("robust", "sensitive"),
        "It can be cited for what the data say on {} results checked.",
        "Do not cite {} results checked as what the data say: the priors weigh too much.",
        "leans on prior assumptions for {} results",
    ),
}


def verdicts(
    s: Mapping[str, float], prefix: str = "", worst: Mapping[str, str] | None = None
) -> dict[str, Verdict]:
    """Of each check that was made. `s` are statistics; `worst` says each check's worst case."""
    chains = (s[f"{prefix}posterior.{x}"] for x in ("max_rhat", "min_ess", "divergent_share"))
    found = gates(*chains)
    if f"{prefix}forecast.gap_ar2" in s:
        found["forecasts"] = _forecasts(*(s[f"{prefix}forecast.{x}_ar2"] for x in ("gap", "se")))
    for check, count in _COUNTS.items():
        if f"{prefix}{count.group}.count" in s:
            found[check] = _counted(count, s, prefix, (worst or {}).get(check, ""))
    return found


def faults(s: Mapping[str, float], prefix: str = "") -> list[str]:
    """A clause, to follow "it", for each of `USES` that is clearly against the estimate."""
    against = [check for check, each in verdicts(s, prefix).items() if each.adverse]
    clauses = ["forecasts worse than a simple rule"] * ("forecasts" in against)
    for count in (count for check, count in _COUNTS.items() if check in against):
        total, firm, near = _tally(count, s, prefix)
        clauses.append(count.fault.format(f"{'at least ' * (near > 0)}{firm:.0f} of {total:.0f}"))
    return clauses


def _forecasts(gap: float, error: float) -> Verdict:
    found = f"log score {gap:+z.2f} a period against the better AR(2), standard error {error:.2f}"
    rule = "a simple rule that predicts each series from its own recent past"
    label, use = "cannot tell", f"The sample cannot tell whether it forecasts better than {rule}."
    if gap > ERRORS * error:
        label, use = "better", f"It can be used to forecast: it beats {rule}."
    elif gap < -ERRORS * error:
        label, use = "worse", f"Do not use it to forecast: it does worse than {rule}."
    size = f"{abs(gap):.2f} a period {'below' if gap < 0 else 'above'} the rule's"
    return Verdict(label, found, f"{use} Its log score, a measure of accuracy, is {size}.")


def _tally(count: _Count, s: Mapping[str, float], prefix: str) -> list[float]:
    names = "count", f"firmly_{count.failing}", BORDERLINE
    return [float(s[f"{prefix}{count.group}.{name}"]) for name in names]


def _counted(count: _Count, s: Mapping[str, float], prefix: str, worst: str) -> Verdict:
    total, firm, near = _tally(count, s, prefix)
    found = f"{firm:.0f} of {total:.0f} {count.failing}" + f", {near:.0f} {BORDERLINE}" * (near > 0)
    if firm:
        label, use = count.labels[1], count.bad.format(f"{firm:.0f} of the {total:.0f}")
    elif near:
        label, use = BORDERLINE, count.good.format(f"{total - near:.0f} of the {total:.0f}")
    else:
        label, use = count.labels[0], count.good.format(f"all {total:.0f}")
    some = f"Another {near:.0f}" if near < total else f"The {total:.0f} checked"
    doubt = f"{some} {'is' if near == 1 else 'are'} too close to call."
    said = [use * (near < total), doubt * (near > 0), worst]
    return Verdict(label, found, " ".join(filter(None, said)))
