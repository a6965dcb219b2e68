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
        f"The chains have not converged: largest R-hat {rhat:.3f} (should be at most {MAX_RHAT}), "
        f"smallest effective sample {ess:.0f} (at least {MIN_ESS}); take more draws."
    )


def gates(rhat: float, ess: float, divergent: float) -> dict[str, Verdict]:
    """They judge the very draws at hand, so neither is ever borderline."""
    mixing, astray = (
        f"R-hat {rhat:.3f}, effective sample {ess:.0f}",
        f"{divergent:.1%} of trajectories",
    )
    too_many = (
        f"{astray} diverged (should be at most {MAX_DIVERGENT:.0%}), so the chains may have missed "
        "part of the posterior; raise the sampler's `acceptance`."
    )
    return {
        "convergence": Verdict("passes", mixing, f"The chains have converged: {mixing}.")
        if converged(rhat, ess)
        else Verdict("fails", mixing, convergence_caution(rhat, ess)),
        "divergences": Verdict("passes", astray, f"{astray} diverged, which is few enough.")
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
    worst: str


_COUNTS = {
    "facts": _Count(
        "predictive",
        "rejected",
        ("fits", "rejected"),
        "It can be used to describe {} facts checked.",
        "Do not use it to explain {} facts checked, which it cannot produce.",
        "The worst miss is {:.1f} standard deviations",
    ),
    "innovations": _Count(
        "innovations",
        "rejected",
        ("fits", "rejected"),
        "Its shocks can be read as surprises: its forecast errors pass for noise in {} series.",
        "Do not read its shocks as surprises: its forecast errors persist in {} series.",
        "The worst miss is {:.1f} standard deviations",
    ),
    "priors": _Count(
        "prior",
        "sensitive",
        ("robust", "sensitive"),
        "It can be cited for what the data say on {} results checked.",
        "Do not cite {} results checked as what the data say: the priors move or narrow them.",
        "Doubling the priors' weight moves no center by more than {:.2f} standard deviations",
    ),
}


def verdicts(
    s: Mapping[str, float], prefix: str = "", worst: Mapping[str, str] | None = None
) -> dict[str, Verdict]:
    """Of each check that was made. `s` are statistics; `worst` names each check's worst miss."""
    chains = (s[f"{prefix}posterior.{x}"] for x in ("max_rhat", "min_ess", "divergent_share"))
    found = gates(*chains)
    if f"{prefix}forecast.gap_ar2" in s:
        found["forecasts"] = _forecasts(*(s[f"{prefix}forecast.{x}_ar2"] for x in ("gap", "se")))
    for check, count in _COUNTS.items():
        if f"{prefix}{count.group}.count" in s:
            found[check] = _counted(count, s, prefix, (worst or {}).get(check, ""))
    return found


def _forecasts(gap: float, error: float) -> Verdict:
    found = f"log score {gap:+z.2f} a period against the better AR(2), standard error {error:.2f}"
    if gap > ERRORS * error:
        return Verdict("better", found, f"It can be used to forecast: {found}.")
    if gap < -ERRORS * error:
        return Verdict("worse", found, f"Do not use it to forecast: {found}.")
    use = "The sample cannot tell whether it forecasts better than an AR(2)"
    return Verdict("cannot tell", found, f"{use}: {found}.")


def _counted(count: _Count, s: Mapping[str, float], prefix: str, worst: str) -> Verdict:
    def value(key: str) -> float:
        return s[f"{prefix}{count.group}.{key}"]

    total, firm, near = value("count"), value(f"firmly_{count.failing}"), value(BORDERLINE)
    size = count.worst.format(value("largest_shift" if count.group == "prior" else "largest_miss"))
    found = f"{firm:.0f} of {total:.0f} {count.failing}" + f", {near:.0f} {BORDERLINE}" * (near > 0)
    size += f" ({worst})." if worst else "."
    if firm:
        label, use = count.labels[1], count.bad.format(f"{firm:.0f} of the {total:.0f}")
    elif near:
        label, use = BORDERLINE, count.good.format(f"{total - near:.0f} of the {total:.0f}")
    else:
        label, use = count.labels[0], count.good.format(f"all {total:.0f}")
    doubt = f"With other draws, {near:.0f} {'more ' * (0 < near < total)}could fall either way."
    return Verdict(label, found, " ".join([use] * (near < total) + [doubt] * (near > 0) + [size]))
