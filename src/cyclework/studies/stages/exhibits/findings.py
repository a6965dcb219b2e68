"""The stages study in plain words, for the report."""

from cyclework.exhibits.findings import Statistics, checks_finding
from cyclework.studies.stages.settings import COMOVEMENT, EXTENDED, MAIN_CASE, PREFIXES

_HARD, _EASY = 1, 5  # elasticities of substitution
_WELL, _CHANCE = 0.5, 0.05  # a correlation that counts as good; a p-value that rules out chance
_EXPLAINED = 0.5  # the share of a change that must go with the wedge
_SUBJECTS = {MAIN_CASE: "the paper's model", EXTENDED: "our extension"}
_PARTS = {
    "technology": "technology",
    "labor": "the labor wedge",
    "investment": "the investment wedge",
    "initial": "conditions at the peak",
}


def _moderation(s: Statistics) -> str:
    """Words go by the figures as they are printed."""
    pre, post = (round(s[f"moderation.joint.gdp_growth.{x}"], 2) for x in ("pre", "post"))
    shocks, stages = (
        round(s[f"moderation.joint.gdp_growth.{x}"], 1) for x in ("shocks", "technology")
    )
    moved = f"{'fell' if post < pre else 'rose'} from {pre:.2f} to" if pre != post else "stayed at"
    return (
        f"In the model, the standard deviation of quarterly GDP growth {moved} {post:.2f} "
        "percentage points at the break. In hundredths of its log, the shocks that hit the economy "
        f"changed it by {shocks:+z.1f} and the way firms hold inventories by {stages:+z.1f}"
        f"{', so the two worked against each other' if shocks * stages < 0 else ''}."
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
    said = []
    for case, subject in _SUBJECTS.items():
        key = f"{PREFIXES[case]}credit.full.cycle"
        r, p = round(s[f"{key}.correlation"], 2), round(s[f"{key}.p_value"], 3)
        if not (r > 0 and p < _CHANCE):
            verdict = "does not hold"
        else:
            verdict = "holds" if r >= _WELL else "holds only weakly"
        said.append(f"{verdict} in {subject} (correlation {r:z.2f}, p = {p:.3f})")
    return (
        "The paper says that the investment wedge moves with credit frictions. Against the cycles "
        f"of the Baa spread over the whole sample, that {said[0]}; it {said[1]}."
    )


def _comovement(s: Statistics) -> str:
    def explained(prefix: str, fact: str) -> bool:
        change = s[f"{prefix}comovement.model.{fact}"]
        left = s[f"{prefix}comovement.without_investment.{fact}"]
        return change * s[f"comovement.data.{fact}"] > 0 and left / change <= 1 - _EXPLAINED

    said = []
    for case, subject in _SUBJECTS.items():
        count = sum(explained(PREFIXES[case], fact) for fact in COMOVEMENT)
        verdict = "holds" if 2 * count > len(COMOVEMENT) else "holds in part"
        said.append(f"{count} in {subject}, where the claim {verdict if count else 'fails'}")
    return (
        "The paper says that the investment wedge is central to how productivity, hours, output "
        f"and inventories have moved together since the break. Of {len(COMOVEMENT)} changes in "
        f"their comovement, those that the wedge explains by half or more number {said[0]}, and "
        f"{said[1]}."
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
        error = round(value(f"{phase}.error"), 1)
        return (
            f"{'fell' if total < 0 else 'rose'} {abs(total):.1f}% by {quarter(until)}, with the "
            f"largest part from {_PARTS[part]} ({value(f'{phase}.{part}'):+z.1f})"
            + (f" and {error:+.1f} left unexplained, as measurement error" if error else "")
        )

    phases = [("fall", "peak", "lowest"), ("rebuilding", "lowest", "last")]
    stocks = [change(phase, end) for phase, start, end in phases if value(start) < value(end)]
    return (
        f"In our extension, and relative to trend, GDP after the peak of {quarter('peak')} "
        f"{change('recession', 'trough')}. Inventories {'. They then '.join(stocks)}."
    )


FINDINGS = (
    checks_finding("The paper's model, with our observables and priors,"),
    checks_finding("Our extension of it", PREFIXES[EXTENDED]),
    _credit,
    _comovement,
    _moderation,
    _inventory_cycle,
    _substitution,
)
ANSWER = (_moderation, _comovement)
