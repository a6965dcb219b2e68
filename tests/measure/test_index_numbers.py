import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from national_files import real_section
from numpy.testing import assert_allclose

from cyclework.errors import DataError
from cyclework.measure.accounts import Accounts
from cyclework.measure.index_numbers import (
    Component,
    fisher,
    fisher_without,
    tornqvist,
    tornqvist_by_prices,
    tornqvist_without,
)

INDEXES = [tornqvist, tornqvist_by_prices, fisher]
PERIODS, GOODS = 5, 3
positive = arrays(float, (GOODS, PERIODS), elements=st.floats(0.5, 2), fill=st.nothing())
signed = arrays(float, PERIODS, elements=st.floats(-0.1, 0.1) | st.just(0.0))


def dated(values, start="2000Q1"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq="Q"), dtype=float)


def goods(prices, quantities):
    pairs = zip(prices, quantities, strict=True)
    return [Component(dated(np.multiply(p, q)), dated(p)) for p, q in pairs]


def relative(values):
    return np.asarray(values) / np.asarray(values)[0]


def test_two_goods_worked_by_hand():
    parts = goods([[1, 2], [1, 1]], [[10, 5], [10, 30]])  # shares go from 1/2 to 1/4 and 3/4
    assert relative(fisher(parts).real)[1] == pytest.approx(np.sqrt(35 / 20 * 40 / 30))
    assert relative(tornqvist(parts).real)[1] == pytest.approx(0.5 ** (3 / 8) * 3 ** (5 / 8))
    assert relative(tornqvist_by_prices(parts).price)[1] == pytest.approx(2 ** (3 / 8))


@given(q=positive)
def test_tornqvist_is_exact_for_a_translog_aggregator(q):
    """Diewert (1976): buyers who minimise cost have shares equal to the elasticities."""
    a, B = np.array([0.3, 0.3, 0.4]), 0.05 * (np.ones((3, 3)) - 3 * np.eye(3))
    x = np.log(q)
    aggregate, shares = np.exp(a @ x + (x * (B @ x)).sum(axis=0) / 2), a[:, None] + B @ x
    assert_allclose(relative(tornqvist(goods(shares / q, q)).real), relative(aggregate))


@given(q=positive)
def test_fisher_is_exact_for_a_quadratic_aggregator(q):
    A = np.array([[1.0, 3, 2], [3, 1, 4], [2, 4, 1]])
    aggregate = np.sqrt((q * (A @ q)).sum(axis=0))
    assert_allclose(relative(fisher(goods(A @ q, q)).real), relative(aggregate))


@pytest.mark.parametrize("index", INDEXES)
@given(p=positive, q=positive)
def test_units_order_and_direction_of_time_do_not_matter(index, p, q):
    total = index(goods(p, q))
    units = np.array([[1000], [1], [0.01]])
    assert_allclose(total.price * total.real, (p * q).sum(axis=0))
    assert_allclose(index(goods(p * units, q / units)[::-1]).real, total.real)
    assert_allclose(relative(index(goods(p[:, ::-1], q[:, ::-1])).real[::-1]), relative(total.real))


@given(p=positive, q=positive)
def test_fisher_treats_prices_and_quantities_alike(p, q):
    assert_allclose(relative(fisher(goods(p, q)).price), relative(fisher(goods(q, p)).real))


@pytest.mark.parametrize("index", [fisher, tornqvist_by_prices])
@given(p=positive, q=positive, change=signed)
def test_parts_of_any_sign_simply_add_up_at_a_common_price(index, p, q, change):
    total = index(goods([p[0]] * 3, [q[0] + 2, -q[1], change]))
    assert_allclose(total.real, p[0, 0] * (q[0] + 2 - q[1] + change))


@pytest.mark.parametrize(
    ("index", "without"), [(tornqvist, tornqvist_without), (fisher, fisher_without)]
)
@given(p=positive, q=positive)
def test_taking_out_undoes_adding(index, without, p, q):
    rest, part, _ = goods(p, q)
    found = without(index([rest, part]), part)
    assert_allclose(found.nominal, rest.nominal)
    assert_allclose(relative(found.real), relative(rest.real))


@given(p=positive, q=positive, change=signed)
def test_a_part_that_changes_sign_can_be_taken_out(p, q, change):
    sales, stockbuilding = goods(p[:2], [q[0], change])
    found = fisher_without(fisher([sales, stockbuilding]), stockbuilding)
    assert_allclose(relative(found.real), relative(sales.real))


@pytest.mark.parametrize("index", INDEXES)
@given(p=positive, q=positive)
def test_real_equals_nominal_in_the_base_year(index, p, q):
    total = index(goods(p, q), base=2000)
    assert total.real["2000"].sum() == pytest.approx(total.nominal["2000"].sum())


ONE = Component(dated([1, 1]), dated([1, 1]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tornqvist([]), "at least one"),
        (lambda: tornqvist([ONE, ONE, -ONE]), "use fisher or tornqvist_by_prices"),
        (lambda: fisher([ONE, -ONE]), "positive total"),
        (lambda: fisher(goods([[1, 1], [1, 0.1]], [[1, 1], [-0.5, -5]])), "neighbouring"),
        (lambda: fisher([ONE, ONE.between("2000Q2")]), "different periods"),
        (lambda: fisher([ONE], base=2000), "does not cover 2000Q1 to 2000Q4"),
        (lambda: fisher_without(ONE, ONE), "positive total"),
        (lambda: tornqvist_without(ONE, -ONE), "Use fisher_without"),
        (lambda: Component(dated([1, np.nan]), dated([1, 1])), "no value in 2000Q2"),
        (lambda: Component(dated([1, 1]), dated([1, 0])), "must be positive"),
        (lambda: Component(ONE.nominal[::-1], ONE.price[::-1]), "consecutive periods"),
        (lambda: Component.from_real(dated([1, -1]), dated([1, -1])), "a price of its own"),
    ],
)
def test_what_has_no_index_is_refused(call, message):
    with pytest.raises(DataError, match=message):
        call()


def growth_gap(ours, theirs):
    """The largest gap in growth, in percent a period."""
    return 100 * np.log(ours / theirs).diff().abs().max()


@pytest.mark.parametrize("index", INDEXES)
def test_consumption_matches_beas_index(mirror, index):
    nipa = Accounts(real_section(mirror, 1))
    parts = [nipa.component("1.1.5", code) for code in ("DDURRC", "DNDGRC", "DSERRC")]
    assert growth_gap(index(parts).real, nipa.series("1.1.3", "DPCERA")) < 0.02


@pytest.mark.parametrize("without", [tornqvist_without, fisher_without])
def test_goods_without_durables_match_beas_annual_nondurables(mirror, without):
    nipa = Accounts(real_section(mirror, 1))
    parts = (nipa.component("1.1.5", code, "A").between(1947) for code in ("DGDSRC", "DDURRC"))
    assert growth_gap(without(*parts).real, nipa.series("1.1.3", "DNDGRA", "A")) < 0.02


@pytest.mark.parametrize("index", [fisher, tornqvist_by_prices])
def test_purchases_and_net_exports_match_beas_annual_gdp(mirror, index):
    nipa = Accounts(real_section(mirror, 1))
    purchases, exports, imports = (
        nipa.component("1.4.5", code, "A").between(1947) for code in ("A712RC", "B020RC", "B021RC")
    )
    gdp = index([purchases, exports, -imports])
    assert growth_gap(gdp.real, nipa.series("1.1.6", "A191RX", "A")) < 0.02
