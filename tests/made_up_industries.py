"""Simulated industry accounts in BEA's layouts, for tests."""

import numpy as np

NAMES = {
    "111CA": "Farms",
    "22": "Utilities",
    "GFGD": "Federal general government (defense)",
}
FINAL_USES = {"F010": "Personal consumption expenditures", "F06C": "National defense"}

# Rows: three commodities and scrap. Columns: three industries and two final uses.
SALES = np.array(
    [
        [1000, 2000, 0, 7000, 0],
        [3000, 4000, 1000, 12000, 0],
        [0, 0, 0, 0, 5000],
        [500, 0, 0, -500, 0],
    ]
)
OUTPUT = np.array([10000, 20000, 5000])
COMPENSATION = np.array([2000, 7000, 3000])


def use_sheet(names_first=False):
    """A Use table's cells, with a number for a code, padding, subtotals, dots and a footnote."""
    codes = ["111CA", 22, "GFGD", None, None, *FINAL_USES, None, None]
    names = [*NAMES.values(), "Sum of Intermediate Selected", "Total Intermediate"]
    names += [*FINAL_USES.values(), "Total Final Uses (GDP)", "Total Commodity Output"]
    headers = [[None, "Commodities/Industries", *codes], ["IOCode", "Name", *names]]
    cells = [
        ["The Use of Commodities by Industries, Before Redefinitions (Producers' Prices)"],
        ["(Millions of dollars)"],
        [],
        *(headers[::-1] if names_first else headers),
    ]
    for (code, name), row in zip([*NAMES.items(), ("Used", "Scrap")], SALES.tolist(), strict=True):
        inputs, final = row[:3], row[3:]
        values = [*inputs, sum(inputs), sum(inputs), *final, sum(final), sum(row)]
        cells.append([f"\xa0{code}", name, *(value or "..." for value in values)])
    inputs = SALES[:, :3].sum(axis=0)
    return [
        *cells,
        [None, "Sum of Intermediate Selected", *inputs.tolist()],
        [None, "Total Intermediate", *inputs.tolist()],
        ["V001", "Compensation of employees", *COMPENSATION.tolist()],
        [None, "Total Value Added", *(OUTPUT - inputs).tolist()],
        [None, "Total Industry Output", *OUTPUT.tolist()],
        ["Note. Detail may not add to total due to rounding."],
    ]
