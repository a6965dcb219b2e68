"""What the regressions say of the paper's conclusion, in plain words, for the report."""

from fnmatch import fnmatchcase

from cyclework.exhibits.findings import NotComputed, Statistics, listed

_CLAIMED_SHARE = 0.5  # "at least half of aggregate volatility", in the paper's abstract


def _departures(s: Statistics) -> str:
    def described(recipe: str) -> str:
        case = f"departures.iv_year.{recipe}.robust"
        strength = "weak" if s[f"{case}.weak"] else "strong"
        return f"{_with_error(s, f'{case}.eps_m')}, with {strength} instruments"

    return (
        "By the recipe inferred from the printed tables, 2SLS with year effects puts the "
        f"elasticity among inputs at {described('inferred')}. With the recipe's two departures "
        f"from the paper's text undone it is {described('both_undone')}. Standard errors are "
        "robust; strength is by the Cragg-Donald test, which assumes plain ones."
    )


def _conclusion(s: Statistics) -> str:
    shares = [s[f"{case}.r2"] for case in _cases(s, "departures.*.plain")]
    holds = sum(share >= _CLAIMED_SHARE for share in shares)
    plain = {case: _holds_over_set(s, case) for case in _cases(s, "departures.*.plain")}
    others = [_holds_over_set(s, case) for case in _cases(s, "departures.*") if case not in plain]
    if holds < len(shares):
        verdict = "depends on the regression" if holds else "does not survive"
    elif all([*plain.values(), *others]):
        verdict = "survives"
    else:
        verdict = "survives at the point estimates, but the regressions do not establish it"
    moved = sum(s[f"{case}.r2_at_bound"] for case in plain)
    return (
        "Read from gross output, the paper's conclusion, that single industries explain at least "
        f"half of the variance of the model's GDP growth, {verdict}. It holds at {holds} of "
        f"{len(shares)} pairs of 2SLS estimates (each recipe, with and without year effects), "
        f"whose shares run from {min(shares):.0%} to {max(shares):.0%}"
        + f"; {moved:.0f} of them had to be moved into the model's range"
        * (moved > 0)
        + f". It holds throughout {sum(plain.values())} of {len(plain)} confidence sets with plain "
        f"errors, and {sum(others)} of {len(others)} with robust or clustered errors."
    )


def _later_years(s: Statistics) -> str:
    first, last = (f"{s[f'later.{end}_year']:.0f}" for end in ("first", "last"))
    skipped = listed([f"{s[key]:.0f}" for key in s if key.startswith("later.left_out.")])

    def both(sample: str, name: str) -> str:
        key = "later.iv_year.inferred.{}.robust." + name
        said, shorter = _with_error(s, key.format(sample)), key.format(f"{sample}_without")
        return f"{said}, or {_with_error(s, shorter)} without {skipped}" if shorter in s else said

    fits, sets = _cases(s, "later.*.after*.plain"), _cases(s, "later.*.after*")
    weak = sum(s[f"{case}.weak"] for case in fits)
    rejecting = sum(not s[f"{case}.accepts_main_eps_m"] for case in sets)
    pooled = [s[f"{case}.r2"] >= _CLAIMED_SHARE for case in _cases(s, "later.*.all*.plain")]
    if weak == len(fits) or rejecting == len(sets):
        verdict = "the instruments give that value no support"
    else:
        verdict = "the evidence is mixed" if rejecting else "they do not contradict that value"
    return (
        f"On {first} to {last} alone, by the inferred recipe with year effects and robust errors, "
        f"OLS puts the elasticity among inputs at {both('after', 'ols_eps_m')}; 2SLS at "
        f"{both('after', 'eps_m')}. The instruments are weak in {weak:.0f} of the {len(fits)} "
        f"regressions on those years, and {rejecting} of {len(sets)} confidence sets exclude the "
        f"main case's {s['later.main_eps_m']:.3g}, so {verdict}. With the "
        f"earlier years added, 2SLS gives {both('all', 'eps_m')}, and the paper's conclusion "
        f"holds at {sum(pooled)} of {len(pooled)} pairs of estimates."
    )


def _cases(s: Statistics, pattern: str) -> list[str]:
    """The rows of a comparison whose keys fit a pattern."""
    rows = (key.removesuffix(".eps_m") for key in s if key.endswith(".eps_m"))
    if cases := [row for row in rows if fnmatchcase(row, pattern)]:
        return cases
    raise NotComputed(pattern)


def _holds_over_set(s: Statistics, case: str) -> bool:
    """A set with no elasticity that the model takes has no range, and supports nothing."""
    return s.get(f"{case}.r2_low", 0.0) >= _CLAIMED_SHARE


def _with_error(s: Statistics, key: str) -> str:
    return f"{s[key]:z.2f} ({s[f'{key}_se']:.2f})".replace("-", "−")


FINDINGS = (_departures, _conclusion, _later_years)
