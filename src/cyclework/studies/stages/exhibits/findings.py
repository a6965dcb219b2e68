"""The stages study in plain words, for the report."""

from cyclework.exhibits.findings import (
    Statistics,
    after_break,
    checks_finding,
    how_many,
    how_much,
    moved,
    signed,
)
from cyclework.studies.stages.settings import COMOVEMENT, EXTENDED, MAIN_CASE, PREFIXES

_HARD, _EASY = 1, 5  # elasticities of substitution
_WELL, _CHANCE = 0.5, 0.05  # a correlation that counts as good; a p-value that rules out chance
_EXPLAINED = 0.5  # the share of a change that must go with the wedge
_SUBJECTS = {MAIN_CASE: "the paper's model", EXTENDED: "our extension"}
_PARTS = {
    "technology": "productivity",
    "labor": "the labor wedge",
    "investment": "the investment wedge",
    "initial": "conditions at the peak",
}


def _moderation(s: Statistics) -> str:
    pre, post, shocks, stages = (
        s[f"moderation.joint.gdp_growth.{x}"] for x in ("pre", "post", "shocks", "technology")
    )
    change, what = shocks + stages, f"the volatility of GDP growth {after_break(s)}"
    if round(pre, 2) == round(post, 2) or not round(change, 1):
        return f"The estimated model finds no change in {what}."
    return (
        f"In the estimated model, {'larger' if shocks > 0 else 'smaller'} shocks explain "
        f"{how_much(shocks / change)} of the {'fall' if change < 0 else 'rise'} in {what}, and "
        f"changes in how firms manage inventories explain {how_much(stages / change)}."
    )


def _substitution(s: Statistics) -> str:
    varrho = round(s["calibration.varrho"], 1)
    ease = "easy" if varrho > _EASY else "hard" if varrho < _HARD else "neither easy nor hard"
    return (
        f"Firms find it {ease} to replace goods made earlier by goods made now: the elasticity of "
        f"substitution between stages of production is {varrho:.1f}, where below {_HARD} counts "
        f"as hard and above {_EASY} as easy."
    )


def _credit(s: Statistics) -> str:
    said, sizes = [], []
    for case, subject in _SUBJECTS.items():
        key = f"{PREFIXES[case]}credit.full.cycle"
        r, p = round(s[f"{key}.correlation"], 2), round(s[f"{key}.p_value"], 3)
        verdict = "holds" if r >= _WELL else "holds only weakly"
        said.append(f"{verdict if r > 0 and p < _CHANCE else 'does not hold'} in {subject}")
        sizes.append(signed(r))
    return (
        f"The claim that the investment wedge moves with credit frictions {said[0]}, and "
        f"{said[1]}. Over the cycle, its correlation with the spread of corporate over government "
        f"bond yields is {sizes[0]} in the first and {sizes[1]} in the second."
    )


def _comovement(s: Statistics) -> str:
    def part(prefix: str, fact: str) -> float:
        """Of the data's change, since a model may produce little of a change in its stocks."""
        change = s[f"{prefix}comovement.model.{fact}"]
        left = s[f"{prefix}comovement.without_investment.{fact}"]
        data = s[f"comovement.data.{fact}"]
        return (change - left) / data if change * data > 0 else 0

    def judged(case: str) -> tuple[str, str]:
        count = sum(part(PREFIXES[case], fact) >= _EXPLAINED for fact in COMOVEMENT)
        verdict = "holds" if 2 * count > len(COMOVEMENT) else "holds in part"
        return verdict if count else "fails", how_many(count, len(COMOVEMENT))

    main, ours = _SUBJECTS.values()
    (verdict, driven), (our_verdict, our_driven) = map(judged, _SUBJECTS)
    where = f"in {main}, where it drives {driven} changes, and {our_verdict} in {ours}"
    where += f" ({our_driven})"
    if driven == our_driven:
        where = f"in both {main} and {ours}: it drives {driven} changes"
    return (
        "The claim that the investment wedge changed how productivity, hours, output and "
        f"inventories move together {verdict} {where}."
    )


def _inventory_cycle(s: Statistics) -> str:
    def value(key: str) -> float:
        return s[f"{PREFIXES[EXTENDED]}cycle.{key}"]

    def quarter(key: str) -> str:
        return f"{int(value(key))}Q{1 + round(4 * (value(key) % 1))}"

    def change(phase: str, until: str) -> str:
        """The measured change, and the part that pushed furthest in its direction."""
        total = value(f"{phase}.measured")
        part = max(_PARTS, key=lambda x: total * value(f"{phase}.{x}"))
        error = abs(round(value(f"{phase}.error"), 1))
        return f"{moved(total)} by {quarter(until)}, with {_PARTS[part]} the largest cause" + (
            f" and {error:.1f} points put down to measurement error" if error else ""
        )

    phases = [("fall", "peak", "lowest"), ("rebuilding", "lowest", "last")]
    stocks = [change(phase, end) for phase, start, end in phases if value(start) < value(end)]
    course = ". They then ".join(stocks) or "did not move"
    return (
        f"In our extension, and relative to trend, GDP after the peak of {quarter('peak')} "
        f"{change('recession', 'trough')}. Inventories {course}."
    )


ANSWER = (_moderation, _comovement, checks_finding("our estimate of the paper's model"))
_EXTENSION = checks_finding("our extension of the model", PREFIXES[EXTENDED])
FINDINGS = (*ANSWER, _EXTENSION, _credit, _inventory_cycle, _substitution)
