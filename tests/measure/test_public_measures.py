"""Index numbers, splices and consolidation, whatever the number type, the order and the units."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cyclework as cw
from cyclework.errors import DataError

QUARTERS = pd.period_range("1999Q1", periods=8, freq="Q")
TYPES = ["uint8", "int8", "UInt8", "Int64", "float32", "Float32", object, "uint8[pyarrow]"]
INDEXES = {
    "tornqvist": lambda a, b: cw.tornqvist([a, b]),
    "by prices": lambda a, b: cw.tornqvist_by_prices([a, -b]),
    "fisher": lambda a, b: cw.fisher([a, a, -b], base=2000),
    "tornqvist without": cw.tornqvist_without,
    "fisher without": cw.fisher_without,
}


def draw(rng, low=100, high=128):
    return pd.Series(rng.integers(low, high, len(QUARTERS)), QUARTERS, float)


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_an_index_depends_on_neither_number_type_nor_units(index):
    rng = np.random.default_rng(0)
    series = draw(rng), draw(rng), draw(rng, 10, 40), draw(rng)

    def real(v, p, w, q):
        return index(cw.Component(v, p), cw.Component(w, q)).real

    for dtype in TYPES:
        assert real(*(each.astype(dtype) for each in series)).equals(real(*series)), dtype
    for value, p, q in 10.0 ** rng.integers(-12, 13, (3, 3)):
        scaled = map(np.multiply, series, (value, p, value, q))
        assert_allclose(real(*scaled) / value, real(*series), rtol=1e-11)


def test_the_parts_may_come_in_any_order_and_from_a_generator():
    rng = np.random.default_rng(1)
    parts = [cw.Component(draw(rng), draw(rng)) for _ in range(4)]
    for index in (cw.tornqvist, cw.tornqvist_by_prices, cw.fisher):
        assert_allclose(index(reversed(parts)).real, index(parts).real)


def test_faulty_components_are_named():
    one = pd.Series(1.0, QUARTERS)
    part = cw.Component(one, one)
    for call, message in (
        (lambda: cw.Component(one, 1.0), "`price` as one pandas Series"),
        (lambda: cw.Component(one.astype(str), one), "'1.0' in `nominal`"),
        (lambda: cw.Component(one.astype("Int8").shift(), one), "no value in 1999Q1"),
        (lambda: cw.Component.from_real(one, one.astype(object).shift()), "no value in 1999Q1"),
        (lambda: cw.Component(one, one[::-1]), "sorted PeriodIndex"),
        (lambda: cw.fisher([one, one]), r"Component\(nominal, price\)"),
        (lambda: cw.tornqvist(part), "as a list"),
        (lambda: cw.fisher_without(part, [part]), r"Component\(nominal, price\)"),
        (lambda: cw.fisher(cw.Component(x * one, one) for x in (0.1, 0.2, -0.3)), "positive total"),
    ):
        with pytest.raises(DataError, match=message):
            call()


@pytest.mark.parametrize("dtype", TYPES)
def test_a_splice_depends_on_neither_order_nor_type_nor_the_units_it_drops(dtype):
    rng = np.random.default_rng(2)
    old, new = draw(rng)[:5], draw(rng)[3:]
    usual = cw.splice(old, new, "1999Q4")
    shuffled = (each.astype(dtype).sample(frac=1, random_state=rng) for each in (old, new))
    assert cw.splice(*shuffled, "1999Q4").equals(usual)
    assert_allclose(cw.splice(1e12 * old, new, "1999Q4"), usual)


def test_faulty_splices_are_named():
    one = pd.Series(1.0, QUARTERS)
    for old, message in (
        (pd.concat([one, one[:1]]), "1999Q1 is repeated"),
        (one.drop(QUARTERS[1]), "no value in 1999Q2"),
        (one.astype("Float64").mask(QUARTERS == "1999Q2"), "no value in 1999Q2"),
        (one.to_timestamp(), "PeriodIndex"),
        (one.to_numpy(), "Series"),
    ):
        with pytest.raises(DataError, match=message):
            cw.splice(old, one, "1999Q4")


@pytest.mark.parametrize("dtype", TYPES)
def test_consolidation_depends_on_neither_order_nor_type(dtype):
    rng, codes = np.random.default_rng(3), list("abcde")
    flows = pd.DataFrame(rng.integers(100, 128, (5, 5)), codes, codes)
    concordance = dict(zip(codes, "XYXYX", strict=True))
    expected = flows.groupby(concordance).sum().T.groupby(concordance).sum().T
    shuffled = flows.loc[rng.permutation(codes), rng.permutation(codes)].astype(dtype)
    assert cw.consolidate(shuffled, concordance).equals(expected.astype(float))


def test_faulty_tables_are_named():
    flows = pd.DataFrame([[1, 2], [3, 4]], [11, 21], [11, 21])
    concordance = pd.Series({11: "Farms", 21: "Mines"})
    for arguments, message in (
        ((flows.astype(object).mask(flows == 2, pd.NA), concordance), "row 11, column 21"),
        ((flows.astype(object).mask(flows == 2, "..."), concordance), "'...' in the table"),
        ((flows, concordance.rename(str)), "as text, not as numbers"),
        ((flows, concordance.reset_index()), "Series or a dict"),
    ):
        with pytest.raises(DataError, match=message):
            cw.consolidate(*arguments)
