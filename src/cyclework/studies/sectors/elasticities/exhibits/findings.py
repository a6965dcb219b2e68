"""What the regressions say of the paper's conclusion, in plain words, for the report."""

from fnmatch import fnmatchcase

from cyclework.exhibits.findings import NotComputed, Statistics, how_many, signed

_CLAIMED_SHARE = 0.5  # "at least half of aggregate volatility", in the paper's abstract


def _departures(s: Statistics) -> str:
    def described(recipe: str) -> str:
        case = f"departures.iv_year.{recipe}.robust"
        return (
            f"{signed(s[f'{case}.eps_m'])}, with a standard error of {s[f'{case}.eps_m_se']:.2f} "
            f"and {'weak' if s[f'{case}.weak'] else 'strong'} instruments"
        )

    return (
        "With the data built as the printed tables imply, the elasticity of substitution among "
        f"inputs is {described('inferred')}. Undoing two departures from the paper's text gives "
        f"{described('both_undone')}. The test of strength assumes independent errors of one size."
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
    bounded = f", though {how_many(moved, len(plain))} had to be moved into the model's range"
    return (
        "The paper's conclusion, that single industries explain at least half of the variance of "
        f"growth as measured by total sales, {verdict}. It holds at {how_many(holds, len(shares))} "
        f"estimates of the elasticities{bounded * (moved > 0)}. It holds throughout "
        f"{how_many(sum(plain.values()), len(plain))} conventional confidence sets, and "
        f"{how_many(sum(others), len(others))} with robust or clustered errors."
    )


def _later_years(s: Statistics) -> str:
    fits, sets = _cases(s, "later.*.after*.plain"), _cases(s, "later.*.after*")
    weak = sum(s[f"{case}.weak"] for case in fits)
    rejecting = sum(not s[f"{case}.accepts_main_eps_m"] for case in sets)
    pooled = [s[f"{case}.r2"] >= _CLAIMED_SHARE for case in _cases(s, "later.*.all*.plain")]
    if weak == len(fits) or rejecting == len(sets):
        verdict = "give no support to"
    else:
        verdict = "give mixed evidence on" if rejecting else "do not contradict"
    return (
        f"On {s['later.first_year']:.0f} to {s['later.last_year']:.0f} alone, the instrumented "
        f"regressions {verdict} the assumed elasticity of {s['later.main_eps_m']:.3g} among "
        f"inputs. The instruments are weak in {how_many(weak, len(fits))} regressions, and "
        f"{how_many(rejecting, len(sets))} confidence sets exclude that value. With the earlier "
        f"years added, the paper's conclusion holds at {how_many(sum(pooled), len(pooled))} "
        "estimates."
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


FINDINGS = (_departures, _conclusion, _later_years)
