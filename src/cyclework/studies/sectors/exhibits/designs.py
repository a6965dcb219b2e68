"""The rows and columns of the paper's tables of R² and mean correlations."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from cyclework.studies.sectors.data.economy import Economy
from cyclework.studies.sectors.settings import COUNTRIES, MAIN_CASE, Detrending


class Row(NamedTuple):
    eps_m: float
    eps_d: float
    eps_q: float

    @property
    def label(self) -> str:
        return ", ".join(_number(value) for value in self)

    @property
    def key(self) -> str:
        return "m{}_d{}_q{}".format(*(_number(value).replace("/", "over") for value in self))


class Column(NamedTuple):
    """How it departs from the main case."""

    key: str
    label: str
    changes: Mapping[str, Any] = {}
    economy: str = MAIN_CASE
    years: tuple[int | None, int | None] = (None, None)


class Design(NamedTuple):
    title: str
    rows: Sequence[Row]
    columns: Sequence[Column]
    note: str


MAIN = Column(MAIN_CASE, "Main case")
UNIT, LOW = Row(1, 1, 1), Row(0.1, 1, 1)
SIX_ROWS = [UNIT, Row(1, 1, 0.8), Row(0.1, 1, 0.8), Row(0.1, 2 / 3, 1), LOW, Row(0.1, 4 / 3, 1)]


def designs(trend: Detrending, delta_c: float, abroad: Mapping[str, Economy]) -> dict[str, Design]:
    pairs = [(1, 2), (1, 0.5), (1, 1), (1, 4), (0.6, 2), (0.8, 2), (1.2, 2)]
    plain = {"shocks": "neutral", "delta_c": 1}  # no government or durables are marked abroad
    samples = ", ".join(
        f"{COUNTRIES[code]} {e.output.index[0]}-{e.output.index[-1]} ({len(e.industries)})"
        for code, e in abroad.items()
    )
    spans = [(1960, 1983), (1984, 2012), (1960, 2007)]
    methods = {
        "none": "None",
        "hp": "Hodrick-Prescott",
        "break": f"Break in {trend.break_year}",
        "censored": "Outliers censored",
    }
    trends = [Column(key, name, {"detrending": {"method": key}}) for key, name in methods.items()]
    return {
        "table2": Design(
            "The importance of sectoral shocks",
            [*SIX_ROWS[:2], *(Row(0.1, eps_d, 1) for eps_d in (0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8))],
            [MAIN],
            "After Atalay (2017), Table 2.",
        ),
        "table4": Design(
            "Sectoral shocks: kinds of shock, industries and shares",
            SIX_ROWS,
            [
                MAIN,
                Column("labor_augmenting", "Labor-augmenting", {"shocks": "labor_augmenting"}),
                Column("nine_industries", "9 industries", economy="nine"),
                Column("io_1972", "1972 table", economy="early"),
                Column("government_demand", "Government demand", {"shocks": "government_demand"}),
            ],
            "After Atalay (2017), Table 4. The 1972 column has the paper's 30 industries. It takes "
            "labor's part of value added, the self-employed included, from the BEA-BLS account. "
            "Its consumption counts the part of private structures that housing has in the main "
            "case's Use table. In the last column government's productivity shock gives way to a "
            "demand shock.",
        ),
        "table5": Design(
            "Sectoral shocks: elasticities of investment and labor supply",
            [UNIT, *SIX_ROWS[3:]],
            [Column(f"x{x}_ls{ls}", f"{x}, {ls}", {"eps_x": x, "eps_ls": ls}) for x, ls in pairs],
            "After Atalay (2017), Table 5. Columns give ε_X and ε_LS.",
        ),
        "table6": Design(
            "Sectoral shocks in other countries",
            [UNIT, *(Row(1 / 3, eps_d, 1) for eps_d in (2 / 3, 1, 4 / 3))],
            [Column(code.lower(), COUNTRIES[code], plain, code) for code in abroad],
            f"After Atalay (2017), Table 6. Years (and industries): {samples or 'none'}. "
            "Every input has its industries in one order, which the paper's appear not to have. "
            "Investment flows are imputed from the US. The fewer the periods for each industry, "
            "the less well the factor is determined.",
        ),
        "table15": Design(
            "Sectoral shocks: samples, period length and durability",
            SIX_ROWS,
            [
                MAIN,
                *(Column(f"{a}_{b}", f"{a}-{b}", years=(a, b)) for a, b in spans),
                Column("two_years", "Two-year periods", {"years_per_period": 2}),
                Column("durables", "Durable goods", {"delta_c": delta_c}),
            ],
            "After Atalay (2017), Table 15. Each subsample is detrended and filtered by itself, as "
            "far as the configured sample covers it. Two-year periods compound the rates of "
            f"discount and depreciation. Durable goods depreciate by {delta_c:g} a year, and their "
            "stocks are states of the model.",
        ),
        "table16": Design(
            "Sectoral shocks: methods of detrending",
            SIX_ROWS,
            [MAIN, *trends],
            "After Atalay (2017), Table 16. The Hodrick-Prescott trend is that of log output, with "
            f"a smoothing parameter of {trend.hp_smoothing:g}. Censoring pulls in the highest and "
            f"lowest {100 * trend.censored_share:g}% of all growth rates.",
        ),
        "klems": Design(
            "Sectoral shocks with each KLEMS account",
            SIX_ROWS,
            [
                Column("jorgenson30", "Jorgenson, 30 sums", economy="jorgenson30"),
                Column("jorgenson88", "Jorgenson, 88 sectors", economy="jorgenson88"),
                Column("bea_bls", "BEA-BLS", economy="bea_bls"),
            ],
            "Not in the paper. Each account is merged to the paper's 30 industries, and gives "
            "output up to the splice with BEA's indexes.",
        ),
    }


def _number(value: float) -> str:
    return f"{value:g}" if round(value, 2) == value else str(Fraction(value).limit_denominator(99))
