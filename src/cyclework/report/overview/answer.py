"""What drove the recessions, how firm that is, and whether the other models agree."""

from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from cyclework.exhibits.findings import capitalized, how_many, listed
from cyclework.exhibits.recessions import KINDS
from cyclework.report.overview.accounts import FIRST_YEAR, SHOWN, Account, years
from cyclework.report.trust import WITHHELD

DEMONSTRATION = (
    "This build is a demonstration, and names no cause of any recession: its data take the "
    "employment rate for hours, which distorts every account. For results to cite, build the "
    "pinned vintage."
)


def headlines(lead: Account | None, others: Sequence[Account]) -> list[str]:
    """`lead` is the account that splits each recession by wedge."""
    if lead is None:
        return ["Business cycle accounting covers no recession in this build."]
    return list(filter(None, [_verdicts(lead), _firmness(lead), _agreement(lead, others)]))


def main_point(lead: Account | None) -> str:
    """The opening figure's title."""
    alone = [(x[0], len(y)) for x, y in _by_verdict(lead).items() if len(x) == 1] if lead else []
    if lead is None or not alone:
        return "The fall in output in each US recession, split by wedge"
    clauses = [f"{KINDS[kind].words} led {count}" for kind, count in alone]
    return f"Of {_recessions(len(lead.parts))}, {listed(clauses)}"


def _by_verdict(lead: Account) -> dict[tuple[str, ...], list[str]]:
    """The recessions' years, by what is named: single causes first, and the commonest of them."""
    found = defaultdict(list)
    for recession in lead.parts.index:
        found[lead.blamed(recession)].append(years(SHOWN[recession]))
    return dict(sorted(found.items(), key=lambda x: (not x[0], len(x[0]), -len(x[1]))))


def _verdicts(lead: Account) -> str:
    said = []
    for kinds, dates in _by_verdict(lead).items():
        who = capitalized(listed([KINDS[kind].words for kind in kinds]))
        if not kinds:
            said.append(f"No wedge is a firm leader in {listed(dates)}.")
        else:
            said.append(f"{who} {'shared the lead' if kinds[1:] else 'led'} in {listed(dates)}.")
    return " ".join([f"We cover {_recessions(len(lead.parts))} since {FIRST_YEAR}.", *said])


def _firmness(lead: Account) -> str:
    tried = lead.leads.sum(axis=1)
    if not tried.any():
        return ""
    said = [
        "We say that a wedge led only if it has about the largest part of the fall, and "
        f"tracks output best under every choice of data and method ({_span(tried)} were tried)."
    ]
    for recession, leads in lead.leads.iterrows():
        best, largest = leads.idxmax(), lead.parts.loc[recession].idxmin()
        if not lead.blamed(recession) and leads.any():
            rival = f", but the largest part belongs to {KINDS[largest].words}" * (largest != best)
            said.append(
                f"In {years(SHOWN[recession])} {KINDS[best].words} tracks output best under "
                f"{leads[best]} of {leads.sum()} choices{rival}."
            )
    return " ".join(said)


def _agreement(lead: Account, others: Sequence[Account]) -> str:
    """Of the models that have a wedge to blame. Two agree if they name a cause in common."""
    wedges = lead.kinds.keys() - {"initial", "other"}
    rivals = [x for x in others if x.trust.score != WITHHELD and wedges & x.kinds.keys()]
    pairs = [
        (recession, not {*other.blamed(recession)}.isdisjoint(lead.blamed(recession)))
        for other in rivals
        for recession in other.parts.index.intersection(lead.parts.index)
        if lead.blamed(recession) and not other.is_withheld(recession)
    ]
    covered = {recession for recession, _ in pairs}
    disputed = sorted({recession for recession, agrees in pairs if not agrees})
    if not covered:
        return "No other model in this build can confirm a verdict."
    who = "The other models all agree" if rivals[1:] else "The other model agrees"
    agreed = how_many(len(covered) - len(disputed), len(covered))
    said = f"{who} with {agreed} verdicts that can be compared."
    if not disputed:
        return said
    dates = listed([years(SHOWN[each]) for each in disputed])
    # A model cannot blame what it lacks, so that disagreement is no evidence.
    blamed = {kind for recession in disputed for kind in lead.blamed(recession)}
    lacking = any(blamed - each.kinds.keys() for each in rivals)
    excuse = (
        f", though {'not every model has' if rivals[1:] else 'it lacks'} the wedge that we name"
    )
    return f"{said} {'At least one' if rivals[1:] else 'It'} differs on {dates}{excuse * lacking}."


def _recessions(count: int) -> str:
    return f"{count} US recession{'s' * (count != 1)}"


def _span(counts: pd.Series) -> str:
    return " to ".join(map(str, sorted({counts.min(), counts.max()})))
