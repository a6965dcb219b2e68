"""The study in a few plain sentences, for the report."""

from collections.abc import Mapping

_WEDGES = ("efficiency", "labor", "investment", "government")


def findings(statistics: Mapping[str, float]) -> list[str]:
    sentences = (_recessions, _paper, _later_data, _failures)
    return [text for sentence in sentences if (text := sentence(statistics))]


def _recessions(statistics: Mapping[str, float]) -> str:
    wins = _by_wedge(statistics, "accounting.recessions.best_fit.")
    if not wins:
        return ""
    ranked = [wedge for wedge in sorted(wins, key=lambda w: -wins[w]) if wins[wedge]]
    counts = ", ".join(f"the {wedge} wedge in {wins[wedge]:.0f}" for wedge in ranked)
    return (
        "A wedge is a gap between the data and a frictionless economy. Of "
        f"{sum(wins.values()):.0f} US recessions, the one that best tracks output is {counts}."
    )


def _paper(statistics: Mapping[str, float]) -> str:
    leader = _leader(statistics, "accounting.1982.")
    if not leader:
        return ""
    data, alone = (100 - statistics[f"accounting.1982.{name}"] for name in ("data", leader))
    text = (
        f"In the 1982 recession output fell {data:.1f}% below trend; at the authors' parameters "
        f"the {leader} wedge alone gives the largest fall, {alone:.1f}%."
    )
    others = [
        _leader(statistics, f"accounting.{case}.1982.") for case in ("quarterly", "corrected")
    ]
    if all(others):
        verdict = "still leads" if set(others) == {leader} else "does not always lead"
        text += f" It {verdict} at our own estimate and with an error in their data corrected."
    return text


def _later_data(statistics: Mapping[str, float]) -> str:
    own, one = (_leader(statistics, f"accounting.{c}.2008.") for c in ("nipa", "nipa_one_price"))
    if not own:
        return ""
    text = f"In the 2008 recession the {own} wedge gives the largest fall"
    if one and one != own:
        return f"{text}, but the {one} wedge does if all spending is deflated by one price."
    return f"{text}."


def _failures(statistics: Mapping[str, float]) -> str:
    run, converged = (
        sum(value for key, value in statistics.items() if key.endswith(f".bootstrap.{name}"))
        for name in ("replications", "converged")
    )
    if run == converged:
        return ""
    return f"The bands leave out {run - converged:.0f} of {run:.0f} searches that did not converge."


def _leader(statistics: Mapping[str, float], prefix: str) -> str:
    """The wedge that alone gives the lowest output at the trough."""
    output = _by_wedge(statistics, prefix)
    return min(output, key=output.__getitem__, default="")


def _by_wedge(statistics: Mapping[str, float], prefix: str) -> dict[str, float]:
    return {wedge: statistics[prefix + wedge] for wedge in _WEDGES if prefix + wedge in statistics}
