"""The rule that names a wedge, calls an episode shared, or finds no firm leader."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclework.measure.recessions import INITIAL, TOTAL
from cyclework.studies.accounting.settings import WEDGES
from cyclework.studies.accounting.verdict import leader, verdict


def shares(*values):
    return dict(zip(WEDGES, values, strict=True))


def split(*values, initial=0.0):
    return shares(*values) | {INITIAL: initial, TOTAL: sum(values) + initial}


EVEN = split(-1, -1, -1, -1)
LABOR, EFFICIENCY, INVESTMENT = shares(0, 1, 0, 0), shares(1, 0, 0, 0), shares(0, 0, 1, 0)


@pytest.mark.parametrize(
    ("phi", "kind", "label"),
    [
        ((0.25, 0.5, 0.125, 0.125), "wedge", "labor"),
        ((0.26, 0.5, 0.12, 0.12), "shared", "shared by labor and efficiency"),
        ((0.375, 0.125, 0.375, 0.125), "shared", "shared by efficiency and investment"),
        ((0.4, 0.3, 0.2, 0.1), "none", "no firm leader"),
    ],
)
def test_the_three_wordings_go_by_phi(phi, kind, label):
    found = verdict(shares(*phi), EVEN, {})
    assert (found.kind, found.label) == (kind, label)


def test_a_wedge_that_loses_under_one_change_is_not_named():
    found = verdict(LABOR, EVEN, {"a": LABOR, "b": INVESTMENT, "c": INVESTMENT})
    assert found.wedges == () and found.reason.endswith("but investment leads with b and c")


def test_two_that_share_may_trade_places_but_not_lose_to_a_third():
    phi = shares(0.45, 0.4, 0.1, 0.05)
    assert verdict(phi, EVEN, {"a": LABOR, "b": EFFICIENCY}).kind == "shared"
    assert verdict(phi, EVEN, {"a": INVESTMENT}).kind == "none"
    assert verdict(phi, split(-1, -1, -2, 0), {}).kind == "none"


@pytest.mark.parametrize(
    ("parts", "ending"),
    [
        (split(0, -0.91, -1, 0), "was tried"),
        (split(0, -0.89, -1, 0), "investment has the largest part of the fall"),
        (split(0, -1, 0, 0, initial=-2), "at the start have the largest part of the fall"),
        (split(-1, -1, -1, 2.5), "was tried"),
        (split(2, 1, 0, 0), "efficiency has the largest part of the rise"),
        (split(0, 2, -1, 0), "was tried"),
        (shares(0, -1, 0, 0) | {"capital": -2}, "capital has the largest part of the fall"),
        ({}, "was tried"),
    ],
)
def test_a_named_wedge_has_the_largest_part_or_nearly(parts, ending):
    found = verdict(LABOR, parts, {})
    assert found.reason.endswith(ending) and bool(found.wedges) == (ending == "was tried")


def test_a_change_without_an_answer_is_counted_in_the_reason():
    found = verdict(LABOR, EVEN, {"a": LABOR, "b": None, "c": LABOR})
    assert found.label == "labor"
    assert found.reason.endswith("both changes that gave an answer, of 3 tried")


four = st.lists(st.floats(0.01, 1), min_size=4, max_size=4)


@given(four, four, four)
def test_nothing_beside_a_verdict_contradicts_it(fits, falls, changed):
    phi, parts = shares(*(x / sum(fits) for x in fits)), split(*(-x for x in falls))
    if named := verdict(phi, parts, {"a": shares(*changed)}).wedges:
        assert leader(phi) == named[0] and leader(shares(*changed)) in named
        assert min(parts[wedge] for wedge in named) <= -0.9 * max(falls)
