"""Input-output tables as users and publishers lay them out."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_networks import NAMES, square, with_imports

import cyclework as cw

TABLE, N = square(), len(NAMES)
OUTPUT = TABLE.loc[NAMES].sum(axis=1)
ADDED, FINAL = TABLE.loc["value_added"], TABLE["final_demand"]


def effects(table, **options):
    ranked = cw.industry_shock(table, rank=-30, labor="fixed", elasticities="atalay", **options)
    return list(ranked.ranking["atalay_fixed"])


def same(table, like=TABLE, **options):
    return effects(table, **options) == pytest.approx(effects(like), abs=1e-10)


def rows(table, **more):
    return pd.concat([table, pd.DataFrame(more).T])


def changed(row, column, value):
    table = TABLE.copy()
    table.loc[row, column] = value
    return table


WITHOUT_ADDED, WITHOUT_FINAL = TABLE.drop("value_added"), TABLE.drop(columns="final_demand")
NUMBERED = dict(zip(NAMES, range(1, 6), strict=True))
PARTS = rows(WITHOUT_ADDED, wages=0.6 * ADDED, profits=0.4 * ADDED).drop(columns="final_demand")


def with_sum(name, parts=None):
    """With a row and a column that sum these industries, or else all lines."""
    table = TABLE.assign(**{name: TABLE[parts or TABLE.columns].sum(axis=1)})
    return rows(table, **{name: table.loc[parts or table.index].sum()})


FRAMES = {
    "labels as a column": TABLE.reset_index(),
    "labels last": TABLE.assign(industry=TABLE.index).reset_index(drop=True),
    "codes that are numbers": TABLE.rename(index=NUMBERED, columns=NUMBERED),
    "numbers, and no value added": WITHOUT_ADDED.rename(index=NUMBERED, columns=NUMBERED),
    "other spellings": TABLE.rename(columns=str.title, index={"value_added": "Gross Value-Added"}),
    "empty for zero": TABLE.replace(0, np.nan),
    "totals": rows(TABLE, Total=TABLE.sum()).assign(Total=OUTPUT),
    "output": rows(TABLE, output=OUTPUT).assign(output=OUTPUT),
    "output alone": TABLE.loc[NAMES, NAMES].assign(output=OUTPUT),
    "no final demand": WITHOUT_FINAL,
    "parts of value added": rows(WITHOUT_ADDED, Löhne=ADDED / 2, K=ADDED / 4, taxes=ADDED / 4),
    "parts and their sum": rows(TABLE, wages=0.9 * ADDED, taxes=0.1 * ADDED, jobs=ADDED + ADDED),
    "taxes apart": rows(WITHOUT_ADDED, value_added=0.9 * ADDED, taxes=0.1 * ADDED),
    "parts of final demand": WITHOUT_FINAL.assign(C=FINAL / 2, I=FINAL / 4, exports=FINAL / 4),
    "those and their sum": TABLE.assign(C=FINAL / 2, I=FINAL / 2),
    "exports apart": TABLE.assign(final_demand=FINAL / 2, exports=FINAL / 2),
    "wages and profits alone": PARTS,
    "value added in two rows": rows(
        WITHOUT_ADDED, value_added_1=ADDED / 2, value_added_2=ADDED / 2
    ),
    "sums of the flows": rows(PARTS, intermediate_inputs=OUTPUT - ADDED).assign(
        intermediate_demand=OUTPUT - FINAL, households=FINAL
    ),
    "a subtotal": with_sum("Total energy", ["oil and gas", "power"]),
    "totals in another language": with_sum("Gesamt"),
    "an empty industry": rows(TABLE, coal=0 * ADDED).assign(coal=0.0),
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_plain_square_is_read_in_any_usual_form(name, tmp_path):
    frame = FRAMES[name]
    frame.to_csv(file := tmp_path / "t.csv", index=not name.startswith("labels"))
    assert same(frame) and same(file)


@pytest.mark.parametrize(
    "text",
    [
        "My table\nMillions\n\n" + TABLE.to_csv() + "\nSource: mine\n",
        (TABLE * 1.25).to_csv(sep=";", decimal=","),
        TABLE.to_csv(index_label=False),  # as R writes it
        TABLE.replace(0, "-").to_csv(sep="\t"),
    ],
)
def test_a_file_is_read_as_it_was_saved(text, tmp_path):
    (file := tmp_path / "t.txt").write_text(text)
    assert same(file)


@pytest.mark.parametrize("seed", range(6))
def test_an_industry_may_be_named_like_an_account(seed):
    names = "Imports of gas,Total logistics,Tax advice,Value-added resellers,Sum insurance,X,GO"
    names += ",Output devices,Production,Wage consulting,Export finance,Final demand research,Year"
    chosen = np.random.default_rng(seed).permutation(names.split(","))[:9].tolist()
    table, plain = square(seed, chosen), square(seed, list("abcdefghi"))
    assert same(table, plain) and same(table.drop(columns="final_demand"), plain)


@given(st.integers(0, 10**6), st.integers(2, 5), st.booleans(), st.sampled_from(["output", "sum"]))
def test_a_textbooks_whole_numbers_are_not_taken_for_codes(seed, n, numbered, last):
    """In a symmetric table each row's numbers recur in a column, as labels do."""
    rng, names = np.random.default_rng(seed), range(1, n + 1) if numbered else "abcde"[:n]
    flows, added = rng.integers(1, 9, (n, n)), rng.integers(9, 40, n)
    table = pd.DataFrame(flows + flows.T, list(names), list(names))
    output = table.sum() + added
    table = rows(table.assign(final_demand=added, total=output), value_added=output - table.sum())
    table = rows(table, **{last: output})
    found = cw.industry_shock(table, {str(names[0]): -10}, labor="fixed", elasticities="atalay")
    assert found.first_order == pytest.approx(output.iloc[0] / added.sum() * np.log(0.9))  # Hulten
    if n > 2:
        with pytest.raises(cw.CycleworkError, match="in one way"):
            cw.industry_shock(table.rename(index={names[-1]: "misspelled"}), rank=-10)


TURNED = TABLE.copy()
TURNED.loc[NAMES, NAMES] = TABLE.loc[NAMES, NAMES].T.to_numpy()
LOSS = changed("value_added", "power", -50)
LOSS.loc["imports"] = ADDED - LOSS.loc["value_added"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE.T, "transposed"),
        (TURNED, "transposed"),
        (PARTS.assign(households=FINAL / 2, exports=FINAL / 2).T, "transposed"),
        (TABLE[NAMES] / OUTPUT, "as coefficients do"),
        (rows(PARTS, jobs=ADDED[NAMES] / 9), "does not show what 'jobs' is"),
        (WITHOUT_FINAL.drop(columns="power"), "does not show what 'power' is"),
        (WITHOUT_ADDED.drop("power"), "does not show what 'power' is"),
        (changed("farms", "final_demand", FINAL["farms"] + 40), "does not balance.*'farms'"),
        (with_imports(TABLE).drop("imports"), "does not balance.*row `imports`"),
        (rows(TABLE, output=1.1 * OUTPUT), "does not balance.*output is given as"),
        (LOSS, "negative value added in power,"),
        (changed("value_added", "power", -50), "negative value added in power,"),
        (TABLE.rename({"power tools": "power tols"}), "'power tols' has no column.*'power tools'"),
        (TABLE.rename({"power tools": "power"}), "more than one row for 'power'"),
        (changed("power", "power", np.nan), "column 'power' has no number"),
        (TABLE.astype(object).replace(TABLE.iloc[0, 1], "n/a"), "has no number"),
        (TABLE.loc[NAMES, NAMES], "neither value added"),
        (TABLE.rename(columns=lambda name: name[::-1]), "no square"),
        (pd.DataFrame(), "no square"),
        (0 * TABLE, "any output"),
        (TABLE.to_numpy(), "as a DataFrame"),
    ],
)
def test_a_faulty_table_is_refused_with_the_cause(table, words):
    with pytest.raises(cw.CycleworkError, match=words):
        effects(table)


@pytest.mark.parametrize("sign", [1, -1])
def test_imports_within_the_flows_are_taken_out_in_proportion(sign):
    domestic = TABLE.copy()
    domestic.loc["power", NAMES] *= 0.8
    lost = TABLE.loc["power"] - domestic.loc["power"]
    domestic.loc["power", "final_demand"] += lost.sum()
    total = changed("power", "final_demand", FINAL["power"] + OUTPUT["power"] / 4)
    total["imports"] = sign * OUTPUT.where(OUTPUT.index == "power", 0) / 4
    assert same(total, rows(domestic, imports=lost))


def test_what_calibration_changes_is_reported():
    table = rows(TABLE, coal=0 * ADDED).assign(coal=0.0)
    shift = table.loc["farms", "power"] + 7
    table.loc[["farms", "value_added"], "power"] += [-shift, shift]
    table.loc["farms", "final_demand"] += shift
    notes = " ".join(cw.industry_shock(table, rank=-30).notes)
    assert "no output: coal." in notes and "set to zero: 1," in notes and "added was cut" in notes
    assert "zero" not in " ".join(cw.industry_shock(TABLE, rank=-30).notes)


def test_a_concordance_sums_industries(tmp_path):
    groups = dict(zip(NAMES, ["food", "energy", "energy", "energy", "tools"], strict=True))
    summed = TABLE.rename(index=groups, columns=groups).groupby(level=0).sum().T.groupby(level=0)
    pd.Series(groups, name="industry").rename_axis("code").to_csv(file := tmp_path / "mine.csv")
    assert all(same(TABLE, summed.sum().T, concordance=each) for each in (groups, file))
    with pytest.raises(cw.CycleworkError, match="no industry for oil and gas"):
        effects(TABLE, concordance={"farms": "food"})


@pytest.mark.parametrize(
    ("row", "column"), [("TTL_{}", "D{}"), ("DOM_{}", "D{}"), ("TTL_C{}", "C{}")]
)
def test_the_oecds_editions(row, column, tmp_path):
    codes = dict(zip(NAMES, ["10T12", "19", "20", "24A", "29"], strict=True))
    taxes = {"TXS_IMP_FNL": ADDED / 5, "TXS_INT_FNL": ADDED / 10, "TTL_INT_FNL": OUTPUT - ADDED}
    table = rows(WITHOUT_ADDED, **taxes, VALU=0.7 * ADDED, OUTPUT=OUTPUT).assign(IMPO=0)
    table = table.rename({name: row.format(code) for name, code in codes.items()})
    table = table.rename(columns={name: column.format(code) for name, code in codes.items()})
    table.rename(columns={"final_demand": "HFCE"}).to_csv(file := tmp_path / "XYZ2015ttl.csv")
    assert same(file, with_imports(TABLE), year=2015)
    hit = cw.industry_shock(file, {"steel": -30}).industries.query("shock_percent < 0")
    assert list(hit.index) == [column.format("24A")]
    with pytest.raises(cw.CycleworkError, match="is for 2015, not 2016"):
        effects(file, year=2016)


def test_the_oecds_domestic_table_leaves_its_imported_rows_out():
    codes = dict(zip(NAMES, ["A01_02", "B05_06", "C19", "D", "T"], strict=True))
    imported = pd.DataFrame(dict.fromkeys(codes.values(), ADDED / 25)).T.add_prefix("IMP_", axis=0)
    table = WITHOUT_ADDED.rename({name: f"DOM_{code}" for name, code in codes.items()})
    table = pd.concat([table.assign(IMPO=0), imported.assign(IMPO=-imported.sum(axis=1))])
    table = rows(table, TXS_INT_FNL=ADDED / 10, VALU=0.7 * ADDED, OUTPUT=OUTPUT)
    table = table.assign(TOTAL=table.sum(axis=1)).rename(columns=codes | {"final_demand": "HFCE"})
    assert same(table, with_imports(TABLE))
    assert cw.industry_shock(table, {"electricity": -30}).industries.loc["D", "shock_percent"] < 0


def test_the_oecds_older_codes_get_no_names_of_the_newer():
    """C20 was wood, and is now chemicals."""
    codes = dict(zip(NAMES, ["C01T05", "C20", "C23", "C24", "C29"], strict=True))
    table = rows(WITHOUT_ADDED, VALU=ADDED, OUTPUT=OUTPUT).rename(index=codes, columns=codes)
    assert same(table)
    with pytest.raises(cw.CycleworkError, match="No industry has the code 'chemicals'"):
        cw.industry_shock(table, {"chemicals": -30})


def test_a_product_is_found_without_the_onss_prefix():
    table = square(names=["CPA_A01", "CPA_D351", "CPA_D352"])
    assert cw.industry_shock(table, {"D351": -30}).industries.loc["CPA_D351", "shock_percent"] < 0


def test_year_picks_among_stacked_tables_and_among_sheets(tmp_path):
    years = {2001: with_imports(square(1)), 2002: with_imports(square(2))}
    with pd.ExcelWriter(book := tmp_path / "book.xlsx") as writer:
        for year, table in years.items():
            table.to_excel(writer, sheet_name=str(year))
    stacked = pd.concat(years, names=["Year", "Code"]).reset_index()
    stacked.insert(2, "Origin", np.where(stacked["Code"] == "imports", "Imports", "Domestic"))
    stacked = stacked.replace({"Code": {"imports": "farms"}})
    for source in (book, stacked):
        assert same(source, years[2002]) and same(source, years[2001], year=2001)
        with pytest.raises(cw.CycleworkError, match=r"for 1999\. Choose from 2001"):
            effects(source, year=1999)
